import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { PellucidError } from '../../src/errors.ts';
import { readImageHeader } from '../../src/formats/images/image-header.ts';
import { Scanner } from '../../src/formats/text/scanner.ts';
import type { Scene } from '../../src/scene/scene.ts';
import type { Vec3 } from '../../src/scene/vector.ts';
import {
  areasOf,
  binaryStl,
  bytesOf,
  type Content,
  concat,
  GltfWriter,
  open,
  plyOf,
  png,
  textStl,
  trianglesOf,
} from './support.ts';

const SCALE = Number(process.env.PELLUCID_FUZZ ?? 1);
const runs = (count: number): fc.Parameters<unknown> => ({ seed: 8, numRuns: count * SCALE });

interface Shape {
  readonly points: Vec3[];
  readonly faces: number[][];
}

// Sixty-fourths are exact as floats, around any origin that a reader may choose.
const coordinate = fc.integer({ min: -64_000, max: 64_000 }).map((value) => value / 64);
const shapes: fc.Arbitrary<Shape> = fc
  .array(fc.tuple(coordinate, coordinate, coordinate), { minLength: 1 })
  .chain((points) => {
    const index = fc.nat(points.length - 1);
    return fc.record({
      points: fc.constant(points),
      faces: fc.array(fc.tuple(index, index, index), { minLength: 1 }),
    });
  });
const cornersOf = ({ points, faces }: Shape): Vec3[][] =>
  faces.map((face) => face.map((index) => points[index]));

const toObj = ({ points, faces }: Shape): string =>
  [
    ...points.map((point) => `v ${point.join(' ')}`),
    'vt 0 1\nvn 0 1 0\ng a',
    ...faces.map(
      (face, i) => `f ${face.map((index) => (i % 2 ? index - points.length : `${index + 1}/1/1`)).join(' ')}`,
    ),
  ].join('\n');

function toGlb({ points, faces }: Shape): Uint8Array {
  const writer = new GltfWriter();
  const attributes = { POSITION: writer.accessor(points.flat(), 3) };
  return writer.glb([{ attributes, indices: writer.accessor(Uint16Array.from(faces.flat()), 1) }]);
}

const WRITERS: [name: string, write: (shape: Shape) => Content][] = [
  ['a.obj', toObj],
  ['text.stl', (shape) => textStl(cornersOf(shape))],
  ['binary.stl', (shape) => binaryStl(cornersOf(shape), 'solid')],
  ['text.ply', ({ points, faces }) => plyOf('ascii', points, faces)],
  ['little.ply', ({ points, faces }) => plyOf('binary_little_endian', points, faces)],
  ['big.ply', ({ points, faces }) => plyOf('binary_big_endian', points, faces)],
  ['a.glb', toGlb],
  ['a.zip', (shape) => zipSync({ 'a.obj': bytesOf(toObj(shape)) }, { mtime: '2000-01-01' })],
];

const insertion = fc.oneof(
  fc.uint8Array({ maxLength: 4 }),
  fc.constantFrom('-', '\\\n', '\n', '/', ',', '#', ' ', 'e99', 'nan', '9999999999', '\0').map(bytesOf),
);
/** Functions that overwrite, insert, delete and cut off. */
const damages = fc
  .array(
    fc.tuple(
      fc.noBias(fc.nat()),
      fc.constantFrom('overwrite', 'overwrite', 'insert', 0, 1, 9, Infinity),
      insertion,
    ),
    { minLength: 1, maxLength: 3 },
  )
  .map(
    (edits) => (content: Content) =>
      edits.reduce((bytes, [place, kind, added]) => {
        const at = place % (bytes.length + 1);
        if (typeof kind === 'number') return concat(bytes.subarray(0, at), bytes.subarray(at + kind + 1));
        return concat(
          bytes.subarray(0, at),
          added,
          bytes.subarray(kind === 'insert' ? at : at + added.length),
        );
      }, bytesOf(content)),
  );

/** An `invalid-argument` would mean that a reader let something bad through to the scene. */
async function expectSceneOrOwnError(load: Promise<Scene>): Promise<void> {
  const outcome = await load.catch((error: unknown) => {
    if (!(error instanceof PellucidError) || error.code === 'invalid-argument') throw error;
    return error;
  });
  if (outcome instanceof PellucidError) expect(outcome.file).toBeTruthy();
  else expect([...outcome.bounds.min, ...outcome.bounds.max].every(Number.isFinite)).toBe(true);
}

describe.each(WRITERS)('%s', (name, write) => {
  it('round-trips', () =>
    fc.assert(
      fc.asyncProperty(shapes, async (shape) => {
        const scene = await open(name, write(shape));
        expect([trianglesOf(scene), scene.warnings]).toEqual([cornersOf(shape), []]);
      }),
      runs(40),
    ));

  it('gives a scene or our own error when damaged', () =>
    fc.assert(
      fc.asyncProperty(shapes, damages, (shape, damage) =>
        expectSceneOrOwnError(open(name, damage(write(shape)))),
      ),
      runs(200),
    ));
});

it('loads a model whatever happens to its MTL and its texture', () => {
  const obj = 'mtllib a.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 1 1\nf 1/1 2/1 3/1';
  const mtl = 'newmtl a\nKd 0.5 1 0\nKe 0 0 0\nNs 10\nd 0.5\nTr 0\nPm 1\nmap_Kd -s 2 2 -o 1 1 t\n';
  const tga = concat([0, 0, 10], new Uint8Array(9), [2, 0, 1, 0, 24, 0, 0x81, 1, 2, 3]);
  return fc.assert(
    fc.asyncProperty(damages, fc.constantFrom(png(), tga), async (damage, image) => {
      for (const files of [
        { 'a.mtl': damage(mtl), t: image },
        { 'a.mtl': mtl, t: damage(image) },
      ])
        expect((await open('a.obj', obj, files)).triangleCount).toBe(1);
    }),
    runs(200),
  );
});

it('reads any image header without a stray exception', () => {
  const magic = fc.constantFrom(
    '\x89PNG',
    '\xff\xd8',
    'RIFF0000WEBPVP8X',
    'GIF8',
    'BM',
    '0000ftypavif0000ispe',
  );
  fc.assert(
    fc.property(magic, fc.uint8Array({ maxLength: 60, size: 'max' }), (start, rest) => {
      const header = readImageHeader(concat(Buffer.from(start, 'latin1'), rest));
      return header === undefined || header.width * header.height > 0;
    }),
    runs(500),
  );
});

it('gives a scene or our own error whatever value a glTF field has', () => {
  const writer = new GltfWriter();
  const [scalar, pairs, triples, quads] = ([1, 2, 3, 4] as const).map((size) =>
    writer.accessor(
      Uint8Array.from({ length: 3 * size }, (_, i) => i % 3),
      size,
    ),
  );
  const attributes = {
    NORMAL: triples,
    COLOR_0: quads,
    TEXCOORD_0: pairs,
    JOINTS_0: quads,
    WEIGHTS_0: quads,
  };
  const primitives = [4, 0].map((mode) =>
    writer.triangle(attributes, { mode, indices: scalar, material: 0, targets: [{ POSITION: triples }] }),
  );
  const matrices = writer.accessor(new Float32Array(16).fill(1), 16);
  const fields = {
    nodes: [
      { mesh: 0, skin: 0, weights: [1], children: [1], scale: [1, 2, 3] },
      {
        mesh: 1,
        rotation: [0, 0, 0, 1],
        extensions: { EXT_mesh_gpu_instancing: { attributes: { SCALE: triples } } },
      },
    ],
    meshes: [{ primitives }, { primitives: [writer.triangle({}, { mode: 2 })] }],
    skins: [{ joints: [1], inverseBindMatrices: matrices }],
    scenes: [{ nodes: [0] }],
    materials: [
      {
        emissiveFactor: [0, 1, 0],
        pbrMetallicRoughness: { baseColorTexture: { index: 0 }, roughnessFactor: 1 },
      },
    ],
    textures: [{ source: 0, sampler: 0 }],
    samplers: [{ wrapS: 10497 }],
    images: [{ bufferView: writer.view(png()) }],
  };
  const text = JSON.stringify(writer.json([], fields));
  const value = fc.constantFrom<unknown>(
    undefined,
    null,
    -1,
    0,
    1,
    2,
    3,
    5,
    0.5,
    1e10,
    1e300,
    5126,
    'VEC2',
    '',
    [],
    {},
    true,
  );
  return fc.assert(
    fc.asyncProperty(fc.noBias(fc.nat()), value, (place, replacement) => {
      const json = JSON.parse(text);
      const slots = (holder: Record<string, unknown>): [Record<string, unknown>, string][] =>
        Object.entries(holder).flatMap(([key, child]) => [
          [holder, key],
          ...(typeof child === 'object' ? slots(child as Record<string, unknown>) : []),
        ]);
      const all = slots(json);
      const [holder, key] = all[place % all.length];
      holder[key] = replacement;
      return expectSceneOrOwnError(open('a.glb', writer.glb([], json)));
    }),
    runs(500),
  );
});

it('parses numbers as JavaScript does', () => {
  const spelled = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
    fc
      .tuple(fc.noBias(fc.double({ min: -1e8, max: 1e8, noNaN: true })), fc.nat(20))
      .map(([value, digits]) => value.toFixed(digits)),
    fc.tuple(fc.integer(), fc.nat(16)).map(([value, digits]) => (value / 7e5).toExponential(digits)),
  );
  fc.assert(
    fc.property(spelled, (text) => {
      const scanner = new Scanner(bytesOf(`0.5 ${text}`), 'a');
      scanner.number();
      return Math.abs(scanner.number() - Number(text)) <= 4 * Number.EPSILON * Math.abs(Number(text));
    }),
    runs(1000),
  );
});

it('covers exactly the area of any star-shaped polygon', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 4, maxLength: 24 }),
      async (radii) => {
        const step = (2 * Math.PI) / radii.length;
        const points = radii.map(
          (radius, i) => `v ${radius * Math.cos(i * step)} ${radius * Math.sin(i * step)} 0\n`,
        );
        const areas = areasOf(
          await open('a.obj', `${points.join('')}f ${radii.map((_, i) => i + 1).join(' ')}`),
        );
        const expected = radii.reduce(
          (sum, radius, i) => sum + (radius * (radii.at(i - 1) ?? 0) * Math.sin(step)) / 2,
          0,
        );
        expect(areas).toHaveLength(radii.length - 2);
        expect(areas.reduce((sum, area) => sum + Math.abs(area), 0)).toBeCloseTo(expected, 2);
      },
    ),
    runs(200),
  ));
