import { describe, expect, it } from 'vitest';
import { distance, type Vec3 } from '../../src/scene/vector.ts';
import {
  areasOf,
  concat,
  materialOf,
  meshOf,
  open,
  type PlyEncoding,
  ply,
  plyOf,
  png,
  refusal,
  trianglesOf,
} from './support.ts';

const SQUARE: Vec3[] = [
  [0, 0, 0],
  [1, 0, 0],
  [1, 1, 0],
  [0, 1, 0],
];
const XYZ = 'property float x\nproperty float y\nproperty float z';
const textPly = (faces: string, rows: string): string =>
  `ply\nformat ascii 1.0\nelement vertex 4\n${XYZ}\n${faces}\nend_header\n${SQUARE.map((p) => `${p.join(' ')}\n`).join('')}${rows}\n`;

describe.each<PlyEncoding>(['ascii', 'binary_little_endian', 'binary_big_endian'])('%s PLY', (encoding) => {
  it('reads a coloured point cloud past comments and properties that it does not know', async () => {
    const declarations = `comment 点群 © end_header\nelement vertex 1\n${XYZ}\nproperty list uchar int seen_by
${['red', 'green', 'blue', 'alpha'].map((name) => `property uchar ${name}`).join('\n')}`;
    const bytes = ply(encoding, declarations, [
      [
        ['Float32', 1],
        ['Float32', 2],
        ['Float32', 3],
        ['Uint8', 1],
        ['Int32', 7],
        ['Uint8', 1],
        ['Uint8', 0],
        ['Uint8', 1],
        ['Uint8', 0],
      ],
    ]);
    const scene = await open('a.ply', bytes);
    expect(meshOf(scene)).toMatchObject({ pointRadius: 0, colors: Uint8Array.of(1, 0, 1, 255) });
    expect([scene.bounds.min, scene.warnings]).toEqual([[1, 2, 3], []]);
  });

  it('splits a concave face', async () => {
    const dart: Vec3[] = [
      [0, 0, 0],
      [2, 1, 0],
      [4, 0, 0],
      [2, 3, 0],
    ];
    expect(areasOf(await open('a.ply', plyOf(encoding, dart, [[0, 1, 2, 3]])))).toEqual([2, 2]);
  });

  it('keeps millimetres far away', async () => {
    const far = SQUARE.map(([x, y]): Vec3 => [1842022.001 + x, 10 + y, -5173301.002]);
    const [[first]] = trianglesOf(await open('a.ply', plyOf(encoding, far, [[0, 1, 2]])));
    expect(distance(first, far[0])).toBeLessThan(1e-6);
  });

  it('refuses a bad index and a cut-off file', async () => {
    expect((await refusal(open('a.ply', plyOf(encoding, SQUARE, [[0, 1, 4]])))).reason).toContain('index 4');
    const cut = plyOf(encoding, SQUARE, [[0, 1, 2]]).subarray(0, -3);
    expect((await refusal(open('a.ply', cut))).reason).toContain('cut off');
  });

  it('refuses a count that the file has no room for', async () => {
    const error = await refusal(open('a.ply', ply(encoding, `element vertex 4000000000\n${XYZ}`, [])));
    expect(error.reason).toContain('promises 4,000,000,000');
  });
});

it('takes the byte after a CR-ended binary header as data', async () => {
  const header =
    'ply\rformat binary_big_endian 1.0\relement vertex 1\rproperty uchar x\rproperty uchar y\rproperty uchar z\rend_header\r';
  expect((await open('a.ply', concat(header, [10, 13, 1]))).bounds.min).toEqual([10, 13, 1]);
});

it('reads colours of faces, given as floats', async () => {
  const faces =
    'element face 2\nproperty list uchar int vertex_index\nproperty float r\nproperty float g\nproperty float b';
  const { colors = [], indices } = meshOf(
    await open('a.ply', textPly(faces, '3 0 1 2 1 0 0\n3 0 2 3 0.2 0 0')),
  );
  expect([...indices].map((vertex) => colors[4 * vertex])).toEqual([255, 255, 255, 51, 51, 51]);
});

it("reads MeshLab's textures", async () => {
  const faces =
    'comment TextureFile my skin.png\nelement face 1\nproperty list uchar int vertex_indices\nproperty list uchar float texcoord';
  const scene = await open('a.ply', textPly(faces, '3 0 1 2 6 0 0 1 0 1 0.25'), { 'my skin.png': png() });
  expect(materialOf(scene).texture?.image.name).toBe('my skin.png');
  expect([...(meshOf(scene).uvs ?? [])]).toEqual([0, 1, 1, 1, 1, 0.75]);
});

it('reads strips, and lists the elements that it skips', async () => {
  const faces = 'element tristrips 1\nproperty list int int vertex_indices\nelement edge 1\nproperty int a';
  const scene = await open('a.ply', textPly(faces, '8 0 1 3 2 -1 0 1 2\n0'));
  expect(areasOf(scene)).toEqual([0.5, 0.5, 0.5]);
  expect(scene.warnings).toEqual(['a.ply: Skipped 1 "edge" element.']);
});
