import { readFileSync } from 'node:fs';
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { beforeEach, describe, expect, it } from 'vitest';
import type { Scene } from '../../src/scene/scene.ts';
import {
  areasOf,
  GltfWriter,
  materialOf,
  meshOf,
  namesIn,
  open,
  png,
  refusal,
  solidKtx2,
  trianglesOf,
} from './support.ts';

const TRIANGLE = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
];
const SQUARE = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0];

let writer: GltfWriter;
beforeEach(() => {
  writer = new GltfWriter();
});
const load = (primitives: object[], fields?: object, files = {}): Promise<Scene> =>
  open('a.glb', writer.glb(primitives, fields), files);

describe('containers', () => {
  it('reads a buffer from a side file or a data URL, and refuses a missing or short one', async () => {
    const primitives = [writer.triangle()];
    const at = (uri: string): string =>
      `\uFEFF${JSON.stringify(writer.json(primitives, { buffers: [{ uri }] }))}`;
    const embedded = `data:application/octet-stream;base64,${Buffer.from(writer.binary).toString('base64')}`;
    expect(trianglesOf(await open('a.gltf', at(embedded)))).toEqual([TRIANGLE]);
    expect(trianglesOf(await open('a.gltf', at('a%20b.bin'), { 'a b.bin': writer.binary }))).toEqual([
      TRIANGLE,
    ]);
    expect((await refusal(open('a.gltf', at('a.bin')))).code).toBe('file-not-found');
    const short = { 'a.bin': writer.binary.subarray(4) };
    expect((await refusal(open('a.gltf', at('a.bin'), short))).reason).toContain('cut off');
  });

  it('loads a junk version with a warning, and refuses glTF 1', async () => {
    const scene = await load([writer.triangle()], { asset: { version: '-i' } });
    expect([scene.triangleCount, scene.warnings]).toEqual([
      1,
      ['a.glb: The version "-i" is read as glTF 2.0.'],
    ]);
    expect((await refusal(load([], { asset: { version: '1.0' }, meshes: {} }))).code).toBe(
      'unsupported-format',
    );
  });

  it('refuses an unknown required extension only if the shape may depend on it', async () => {
    const requiring = (name: string): Promise<Scene> =>
      load([writer.triangle()], { extensionsRequired: [name] });
    expect((await refusal(requiring('ACME_voxels'))).reason).toContain('"ACME_voxels"');
    expect((await requiring('KHR_materials_sheen')).warnings[0]).toContain('"KHR_materials_sheen"');
  });

  it('says where a file is broken', async () => {
    expect((await refusal(open('a.glb', writer.glb([writer.triangle()]).subarray(0, -8)))).reason).toContain(
      'cut off',
    );
    expect((await refusal(open('a.gltf', '{\n"asset": {},\n"nodes": [NaN],\n"meshes": []}'))).line).toBe(3);
    expect((await refusal(open('a.gltf', '{"name": "a package"}'))).reason).toContain('not glTF');
    expect((await refusal(load([{ attributes: { POSITION: 7 } }]))).reason).toBe(
      'meshes.0.primitives.0.attributes.POSITION: 7 is out of range: there are 1 accessors.',
    );
  });

  it('loads an empty scene with a warning', async () => {
    expect((await open('a.gltf', '{"asset":{"version":"2.0"}}')).warnings).toEqual([
      'a.gltf: The file holds nothing to draw.',
    ]);
  });
});

describe('nodes', () => {
  it('places shared meshes through the tree in file order, with shear and mirroring', async () => {
    const shear = [1, 0, 0, 0, 2, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
    const nodes = [
      { name: 'sheared', mesh: 0, matrix: shear },
      { name: 'mirrored', mesh: 0, scale: [-1, 1, 1], translation: [1842022.001, 0, 0], children: [0] },
      { name: 'in no scene', mesh: 0 },
    ];
    const scene = await load([writer.triangle()], { nodes, scenes: [{ nodes: [1] }] });
    expect(namesIn(scene)).toEqual(['sheared', 'mirrored']);
    expect(meshOf(scene, 0)).toBe(meshOf(scene, 1));
    expect(meshOf(scene).front).toBe('counter-clockwise');
    expect(trianglesOf(scene)[0][2]).toEqual([1842022.001 - 2, 1, 0]);
    expect(areasOf(scene)).toEqual([-0.5, -0.5]);
  });

  it('makes an object of each GPU instance', async () => {
    const attributes = {
      TRANSLATION: writer.accessor([1, 0, 0, 0, 5, 0], 3),
      ROTATION: writer.accessor([0, 0, 0, 1, 0, 0, 1, 0], 4),
    };
    const nodes = [{ mesh: 0, scale: [2, 2, 2], extensions: { EXT_mesh_gpu_instancing: { attributes } } }];
    const scene = await load([writer.triangle()], { nodes });
    expect(trianglesOf(scene).map((corners) => corners[1])).toEqual([
      [4, 0, 0],
      [-2, 10, 0],
    ]);
  });

  it('shows skins and morphs at rest, with a note', async () => {
    const primitive = writer.triangle(
      {
        JOINTS_0: writer.accessor(new Uint8Array(12), 4),
        WEIGHTS_0: writer.accessor([1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0], 4),
      },
      { targets: [{ POSITION: writer.accessor([2, 0, 0, 0, 0, 0, 0, 0, 0], 3) }] },
    );
    const inverseBindMatrices = writer.accessor([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, -1, 1], 16);
    const nodes = [
      { mesh: 0, skin: 0, weights: [0.25], translation: [99, 0, 0] },
      { translation: [0, 0, 3] },
    ];
    const scene = await load([primitive], { nodes, skins: [{ joints: [1], inverseBindMatrices }] });
    expect(trianglesOf(scene)[0][0]).toEqual([0.5, 0, 2]);
    expect(scene.warnings).toEqual([expect.stringContaining('at rest')]);
  });

  it('refuses loops, second parents and endless nesting', async () => {
    const reasonFor = async (nodes: object[]): Promise<string> => (await refusal(load([], { nodes }))).reason;
    expect(await reasonFor([{ children: [1] }, { children: [0] }])).toContain('loop');
    expect(await reasonFor([{ children: [1, 1] }, {}])).toContain('more than one parent');
    const chain = Array.from({ length: 1001 }, (_, i) => ({ children: i < 1000 ? [i + 1] : [] }));
    expect(await reasonFor(chain)).toContain('levels of nodes');
  });
});

describe('geometry', () => {
  it('reads interleaved, quantised and sparse accessors together', async () => {
    const bufferView = writer.view(Int16Array.of(9, 0, 0, 0, 9, 32767, 0, 0, 9, 7, 7, 7), { byteStride: 8 });
    const sparse = {
      count: 1,
      indices: { bufferView: writer.view(Uint8Array.of(2)), componentType: 5121 },
      values: { bufferView: writer.view(Int16Array.of(0, -32768, 0)) },
    };
    const POSITION = writer.accessor(new Int16Array(9), 3, {
      bufferView,
      byteOffset: 2,
      normalized: true,
      sparse,
    });
    expect(trianglesOf(await load([{ attributes: { POSITION } }]))).toEqual([
      [
        [0, 0, 0],
        [1, 0, 0],
        [0, -1, 0],
      ],
    ]);
  });

  it('unrolls strips and fans with their winding, as parts of one flat-shaded mesh', async () => {
    const attributes = { POSITION: writer.accessor(SQUARE, 3) };
    const strip = { attributes, mode: 5, indices: writer.accessor(Uint8Array.of(0, 1, 3, 2), 1) };
    const scene = await load([strip, { attributes, mode: 6 }]);
    expect(areasOf(scene)).toEqual([0.5, 0.5, 0.5, 0.5]);
    expect(meshOf(scene).parts.map((part) => part.triangles)).toEqual([2, 2]);
    expect([...(meshOf(scene).normals ?? [])]).toEqual(Array(12).fill([0, 0, 1]).flat());
  });

  it('keeps the shared vertices of a scan that has no normals', async () => {
    const attributes = { POSITION: writer.accessor(SQUARE, 3) };
    const corners = new Uint8Array(3 * 125_000).map((_, corner) => corner % 3);
    const half = { attributes, indices: writer.accessor(corners, 1) };
    expect(meshOf(await load([half])).normals).toHaveLength(9 * 125_000);
    const scan = meshOf(await load([half, half]));
    expect([scan.positions.length / 3, scan.indices.length / 3, scan.normals]).toEqual([
      6,
      250_000,
      undefined,
    ]);
  });

  it('draws points', async () => {
    const attributes = { POSITION: writer.accessor(SQUARE, 3) };
    expect(meshOf(await load([{ attributes, mode: 0 }]))).toMatchObject({
      pointRadius: 0,
      positions: Float32Array.from(SQUARE),
    });
  });

  it.each(['EXT', 'KHR'])('undoes %s_meshopt_compression', async (prefix) => {
    await MeshoptEncoder.ready;
    const plain = new Uint8Array(Float32Array.from(TRIANGLE.flat()).buffer);
    const packed =
      writer.bufferViews[writer.view(MeshoptEncoder.encodeGltfBuffer(plain, 3, 12, 'ATTRIBUTES'))];
    const extensions = {
      [`${prefix}_meshopt_compression`]: { ...packed, byteStride: 12, count: 3, mode: 'ATTRIBUTES' },
    };
    const bufferView = writer.bufferViews.push({ buffer: 1, byteLength: 36, extensions }) - 1;
    const POSITION = writer.accessor(new Float32Array(9), 3, { bufferView });
    const scene = await load([{ attributes: { POSITION } }], { buffers: [{}, { uri: 'unneeded.bin' }] });
    expect(trianglesOf(scene)).toEqual([TRIANGLE]);
  });

  it('undoes Draco compression, and refuses it when damaged', async () => {
    const bytes = readFileSync(new URL('./fixtures/draco-square.glb', import.meta.url));
    expect(areasOf(await open('a.glb', bytes))).toEqual([2, 2]);
    bytes.fill(255, bytes.lastIndexOf('DRACO') + 8);
    expect((await refusal(open('a.glb', bytes))).reason).toContain('damaged');
  });

  it('refuses indices and accessors that are out of range', async () => {
    const badIndex = writer.triangle({}, { indices: writer.accessor(Uint8Array.of(0, 1, 3), 1) });
    expect((await refusal(load([badIndex]))).reason).toContain('index 3 is out of range');
    const tooLong = { attributes: { POSITION: writer.accessor(SQUARE, 3, { count: 6 }) } };
    expect((await refusal(load([tooLong]))).reason).toContain('needs 72 bytes');
  });

  it('refuses a tiny file that asks for gigabytes', async () => {
    const POSITION = writer.accessor([], 3, { bufferView: undefined, count: 3e9 });
    expect((await refusal(load([{ attributes: { POSITION } }]))).code).toBe('limit-exceeded');
  });
});

describe('materials', () => {
  const withMaterial = (material: object, attributes = {}, fields = {}): Promise<Scene> =>
    load(
      [writer.triangle(attributes, { material: 0 })],
      { materials: [material], ...fields },
      { 't.png': png() },
    );

  it('turns linear factors and vertex colours into display colours', async () => {
    const COLOR_0 = writer.accessor(new Uint8Array(12).fill(128), 4, { normalized: true });
    const pbrMetallicRoughness = { baseColorFactor: [0.5, 0, 1, 1], metallicFactor: 0.25 };
    const scene = await withMaterial({ pbrMetallicRoughness, doubleSided: true }, { COLOR_0 });
    expect(materialOf(scene)).toMatchObject({
      color: [188, 0, 255],
      metallic: 0.25,
      roughness: 1,
      twoSided: true,
    });
    expect([...(meshOf(scene).colors ?? [])].slice(0, 4)).toEqual([188, 188, 188, 128]);
  });

  it.each([
    ['OPAQUE', 1],
    ['MASK', 0.5],
    ['BLEND', 0.5],
  ])('reads the alpha mode %s', async (alphaMode, opacity) => {
    const material = {
      alphaMode,
      alphaCutoff: 0.25,
      pbrMetallicRoughness: { baseColorFactor: [1, 1, 1, 0.5] },
    };
    expect(materialOf(await withMaterial(material))).toMatchObject({
      alphaMode: alphaMode.toLowerCase(),
      opacity,
      alphaCutoff: 0.25,
    });
  });

  it('bakes the choice and the transform of texture coordinates', async () => {
    const KHR_texture_transform = { offset: [0, 1], rotation: Math.PI / 2, scale: [0.5, 0.5], texCoord: 1 };
    const scene = await withMaterial(
      { pbrMetallicRoughness: { baseColorTexture: { index: 0, extensions: { KHR_texture_transform } } } },
      {
        TEXCOORD_0: writer.accessor(new Float32Array(6), 2),
        TEXCOORD_1: writer.accessor([0, 0, 1, 0, 0, 1], 2),
      },
      {
        images: [{ uri: 't.png' }],
        textures: [{ source: 0, sampler: 0 }],
        samplers: [{ wrapS: 33071, wrapT: 33648 }],
      },
    );
    // The example of the extension's specification: the lower left quarter, turned by a right angle.
    expect([...(meshOf(scene).uvs ?? [])]).toEqual(
      [0, 1, 0, 0.5, 0.5, 1].map((value) => expect.closeTo(value)),
    );
    expect(materialOf(scene).texture?.wrap).toEqual(['clamp', 'mirror']);
  });

  it('keeps the colour of light that is brighter than white', async () => {
    const extensions = { KHR_materials_emissive_strength: { emissiveStrength: 8 } };
    const scene = await withMaterial({ emissiveFactor: [0.5, 0.25, 0], extensions });
    expect(materialOf(scene)).toMatchObject({ emissive: [255, 188, 0], emissiveStrength: 4 });
    expect(scene.warnings).toEqual([]);
  });

  it('reads further maps, each with its own transform, and warns of those that it cannot show', async () => {
    const scaled = (scale: number[]) => ({ index: 0, extensions: { KHR_texture_transform: { scale } } });
    const scene = await withMaterial(
      {
        pbrMetallicRoughness: { baseColorTexture: scaled([2, 4]) },
        normalTexture: { ...scaled([6, 2]), scale: 0.5 },
        occlusionTexture: { index: 0, texCoord: 1 },
        emissiveFactor: [1, 1, 1],
        emissiveTexture: { index: 7 },
      },
      {
        TEXCOORD_0: writer.accessor(new Float32Array(6), 2),
        NORMAL: writer.accessor([0, 0, 1, 0, 0, 1, 0, 0, 1], 3),
        TANGENT: writer.accessor([1, 0, 0, -1, 1, 0, 0, -1, 1, 0, 0, -1], 4),
      },
      { images: [{ uri: 't.png' }], textures: [{ source: 0 }] },
    );
    const material = materialOf(scene);
    expect(material).toMatchObject({ normalScale: 0.5, emissive: [0, 0, 0], occlusionTexture: undefined });
    expect(material.normalTexture?.transform).toEqual(
      [3, 0, 0, 0.5, 0, 0].map((value) => expect.closeTo(value)),
    );
    expect([...(meshOf(scene).tangents ?? [])].slice(0, 4)).toEqual([1, 0, 0, -1]);
    expect(scene.warnings).toEqual([
      'a.glb: Skipped the emissive textures that are wrongly described.',
      'a.glb: Skipped the occlusion textures that need a second set of texture coordinates.',
    ]);
  });

  it('transcodes KTX2, and warns of a texture that is missing', async () => {
    const scene = await withMaterial(
      {
        emissiveFactor: [1, 1, 1],
        emissiveTexture: { index: 1 },
        pbrMetallicRoughness: { baseColorTexture: { index: 0 }, metallicRoughnessTexture: { index: 1 } },
      },
      { TEXCOORD_0: writer.accessor(new Float32Array(6), 2) },
      {
        images: [{ bufferView: writer.view(solidKtx2([1, 2, 3, 255])) }, { uri: 'gone.png' }],
        textures: [{ extensions: { KHR_texture_basisu: { source: 0 } } }, { source: 1 }],
      },
    );
    expect(materialOf(scene)).toMatchObject({
      emissive: [0, 0, 0],
      texture: { image: { width: 4, height: 4 } },
    });
    expect(scene.warnings).toEqual(['a.glb: The texture "gone.png" was not found.']);
  });
});

it('gives nodes as a tree, and extras as properties', async () => {
  const nodes = [
    { name: 'wheel', mesh: 0, extras: { side: 'left', tyre: { psi: 32 } } },
    { name: 'axle', children: [0, 3], extras: 'spare' },
    { name: 'car', mesh: 0, children: [1] },
    { name: 'hub', mesh: 0 },
    { name: 'other scene', mesh: 0 },
  ];
  const primitives = [writer.triangle()];
  const meshes = [{ primitives, extras: { side: 'any', maker: 'A' } }];
  const scene = await load(primitives, { nodes, meshes, scenes: [{ nodes: [2], extras: { year: 1999 } }] });
  const [model] = scene.models;
  expect([...model.walk()].map(({ name }) => name)).toEqual(['a.glb', 'car', 'axle']);
  expect([...scene.objects()].map(({ name, parent }) => `${name} in ${parent.name}`)).toEqual([
    'wheel in axle',
    'car in car',
    'hub in axle',
  ]);
  expect(scene.find('wheel')?.properties()).toEqual({ side: 'left', maker: 'A', tyre: { psi: 32 } });
  expect([model.properties(), scene.find('hub')?.parent.properties()]).toEqual([
    { year: 1999 },
    { extras: 'spare' },
  ]);
  expect(['node:axle', 'tyre.psi=32', 'side=any'].map((query) => scene.select(query).ids)).toEqual([
    [0, 2],
    [0],
    [1, 2],
  ]);
});
