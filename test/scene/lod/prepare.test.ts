import fc from 'fast-check';
import { Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { roundedBox } from '../../../src/scene/builtin/kit/shapes.ts';
import { prepareMeshes } from '../../../src/scene/lod/prepare.ts';
import { createMesh, type MeshData } from '../../../src/scene/mesh.ts';
import { levelOf, normalOf, prepare, TEXTURE, torus } from './support.ts';

const { points, indices: cubeIndices } = roundedBox([2, 2, 2], 0, 0, 1);
const cube = { positions: points.flat(), indices: [...cubeIndices] };

/** A triangle's corners in order, from the smallest on. */
const keyOf = (corners: number[][]): string =>
  [0, 1, 2].map((turn) => [...corners.slice(turn), ...corners.slice(0, turn)].join(' ')).sort()[0];

async function fullDetailKeys(data: MeshData): Promise<string[]> {
  const faces = levelOf(await prepare(data), 0);
  return faces.map(({ triangle: { a, b, c } }) => keyOf([a, b, c].map((point) => point.toArray()))).sort();
}

describe('full detail', () => {
  test('is the source, for any soup of triangles, degenerate ones too', async () => {
    const triangle = fc.array(fc.array(fc.integer({ min: 0, max: 3 }), { minLength: 3, maxLength: 3 }), {
      minLength: 3,
      maxLength: 3,
    });
    await fc.assert(
      fc.asyncProperty(fc.array(triangle, { maxLength: 400, size: 'max' }), async (triangles) => {
        const data = { positions: triangles.flat(2) };
        expect(await fullDetailKeys(data)).toEqual(triangles.map(keyOf).sort());
        const mesh = await prepare(data);
        expect(mesh.positions.every(Number.isFinite)).toBe(true);
        expect(
          mesh.levels.every(
            (level, i) => Number.isFinite(level.error) && (i === 0 || level.triangleCount > 0),
          ),
        ).toBe(true);
      }),
      { seed: 1, numRuns: 25 },
    );
  });

  test('keeps a large mesh whose triangles all lie in one point', async () => {
    const { levels } = await prepare({ positions: new Float32Array(9 * 31_000) });
    expect(levels.map((level) => level.triangleCount)).toEqual([31_000]);
  });

  test('turns a clockwise mesh round', async () => {
    const clockwise = { ...cube, indices: cube.indices.toReversed(), front: 'clockwise' } as const;
    expect(await fullDetailKeys(clockwise)).toEqual(await fullDetailKeys(cube));
    expect((await prepare(clockwise)).closed).toBe(true);
  });

  test('gets sharp normals on a box and smooth ones on a ring, also in place of zero ones', async () => {
    for (const data of [cube, { ...cube, normals: cube.positions.map(() => 0) }]) {
      const box = await prepare(data);
      for (const { triangle, vertices } of levelOf(box, 0))
        for (const vertex of vertices)
          expect(normalOf(box, vertex).dot(triangle.getNormal(new Vector3()))).toBeCloseTo(1, 5);
    }
    const ring = await prepare(torus(24, 12, 0));
    for (const { triangle, vertices } of levelOf(ring, 0)) {
      const outwards = triangle.a.clone().sub(triangle.a.clone().setY(0).normalize()).normalize();
      expect(normalOf(ring, vertices[0]).dot(outwards)).toBeGreaterThan(0.998);
    }
  });

  test('has full clusters whose cones never hide a face that shows', async () => {
    const mesh = await prepare(torus(120, 40));
    expect(mesh.levels[0].triangleCount / mesh.levels[0].clusterCount).toBeGreaterThan(115);
    const eye = new Vector3(4, 5, 1);
    const hidden = levelOf(mesh, 0).filter(({ cluster: { min, max, coneAxis, coneCutoff } }) => {
      const [low, high] = [new Vector3(...min), new Vector3(...max)];
      const toCenter = low.clone().lerp(high, 0.5).sub(eye);
      return (
        toCenter.dot(new Vector3(...coneAxis)) >= coneCutoff * toCenter.length() + low.distanceTo(high) / 2
      );
    });
    expect(hidden.length).toBeGreaterThan(0.1 * mesh.levels[0].triangleCount);
    expect(hidden.filter(({ triangle }) => triangle.isFrontFacing(triangle.a.clone().sub(eye)))).toEqual([]);
  });
});

describe('closed', () => {
  const withSecond = (offset: number[], indices: number[]): MeshData => ({
    positions: [...cube.positions, ...cube.positions.map((value, i) => 0.5 * value + offset[i % 3])],
    indices: [...cube.indices, ...indices.map((index) => index + 8)],
  });
  test.each<[string, MeshData, boolean]>([
    ['a box', cube, true],
    ['a box with a degenerate triangle', { ...cube, indices: [...cube.indices, 0, 0, 1] }, true],
    ['a box far from the origin', { ...cube, positions: cube.positions.map((value) => value + 1e6) }, true],
    ['a ring with a texture seam', { ...torus(12, 8), material: { texture: TEXTURE } }, true],
    ['two boxes', withSecond([5, 0, 0], cube.indices), true],
    ['a box with a hole', { ...cube, indices: cube.indices.slice(3) }, false],
    ['a box inside out', { ...cube, indices: cube.indices.toReversed() }, false],
    [
      'one face turned',
      { ...cube, indices: [...cube.indices.slice(0, 3).reverse(), ...cube.indices.slice(3)] },
      false,
    ],
    [
      'an inside-out box that touches a good one',
      withSecond([1.5, 1.5, 1.5], cube.indices.toReversed()),
      false,
    ],
    ['a sheet with two faces', { ...cube, indices: [0, 1, 6, 6, 1, 0] }, false],
    ['nothing', { positions: [] }, false],
  ])('%s', async (_, data, closed) => expect((await prepare(data)).closed).toBe(closed));
});

describe('supplied levels', () => {
  test('are used as they are, with their own materials, and measured where no error is given', async () => {
    const shrunk = {
      ...cube,
      positions: cube.positions.map((value) => 0.9 * value),
      material: { name: 'small' },
    };
    const mesh = await prepare({
      ...cube,
      levels: [{ mesh: shrunk }, { mesh: cube, error: 3 }, { mesh: cube, error: 1 }],
    });
    expect(mesh.levels.map((level) => level.error)).toEqual([0, expect.closeTo(0.1 * Math.sqrt(3), 4), 3, 3]);
    expect(mesh.materials[levelOf(mesh, 1)[0].cluster.material].name).toBe('small');
    expect(Math.abs(levelOf(mesh, 1)[0].triangle.a.x)).toBeCloseTo(0.9);
  });

  test('can be none', async () =>
    expect((await prepare({ ...torus(24, 12), levels: [] })).levels).toHaveLength(1));

  test('are refused when they make no sense', async () => {
    await expect(prepare({ ...cube, levels: [{ mesh: cube, error: -1 }] })).rejects.toThrow(
      '0 or more, not -1',
    );
    await expect(prepare({ ...cube, levels: Array(31).fill({ mesh: cube }) })).rejects.toThrow(
      'at most 30 levels',
    );
  });
});

describe('the job', () => {
  test("prepares a mesh once, keeps the caller's materials and arrays, and reports progress", async () => {
    const mesh = createMesh({ ...torus(48, 24), material: { texture: TEXTURE } });
    const before = mesh.positions.slice();
    const fractions: number[] = [];
    const [first, , again] = await prepareMeshes([mesh, createMesh(cube), mesh], {
      onProgress: ({ fraction }) => fractions.push(fraction),
    });
    expect(again).toBe(first);
    expect((await prepareMeshes([mesh]))[0]).toBe(first);
    expect(first.materials[0]).toBe(mesh.parts[0].material);
    expect(mesh.positions).toEqual(before);
    expect(fractions).toEqual(fractions.toSorted());
    expect(fractions.at(-1)).toBe(1);
  });

  test('can be cancelled, and then run again', async () => {
    const mesh = createMesh(cube);
    const controller = new AbortController();
    const cancelled = prepareMeshes([mesh], {
      signal: controller.signal,
      onProgress: () => controller.abort(),
    });
    await expect(cancelled).rejects.toMatchObject({ code: 'cancelled' });
    expect((await prepareMeshes([mesh]))[0].closed).toBe(true);
  });
});
