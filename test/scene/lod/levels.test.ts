import { Euler, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { sideChair, sofa } from '../../../src/scene/builtin/furniture/seating.ts';
import { NAVY } from '../../../src/scene/builtin/kit/palette.ts';
import type { ClusteredMesh } from '../../../src/scene/clustered-mesh.ts';
import { prepareMeshes } from '../../../src/scene/lod/prepare.ts';
import { createMesh, type MeshData } from '../../../src/scene/mesh.ts';
import { flatShaded, hausdorff, levelOf, normalOf, openEdges, prepare, TEXTURE, torus } from './support.ts';

const ring = torus(60, 24);
const SAMPLES: Record<string, MeshData> = {
  'a smooth ring': ring,
  'a flat-shaded, unwelded ring': flatShaded(ring),
  'a ring of two materials, one textured': {
    ...ring,
    parts: [{ triangles: 1000, material: { texture: TEXTURE } }, { triangles: 1880 }],
  },
  'a chair with thin legs': sideChair(2, NAVY),
  'a sofa': sofa(1, 3, NAVY),
};

/** The mean diffuse light on the faces that a distant eye sees, ignoring what hides what. */
function brightness(mesh: ClusteredMesh, level: number): number {
  const [view, light] = [new Vector3(0.5, 0.6, 1).normalize(), new Vector3(-0.3, 1, 0.5).normalize()];
  let [lit, seen] = [0, 0];
  for (const { triangle, vertices } of levelOf(mesh, level)) {
    const area = triangle.getArea() * Math.max(triangle.getNormal(new Vector3()).dot(view), 0);
    const normals = vertices.map((vertex) => normalOf(mesh, vertex));
    const sum = normals.reduce((total, normal) => total.add(normal), new Vector3());
    for (const normal of normals)
      lit += (area / 3) * Math.max(sum.clone().addScaledVector(normal, 3).normalize().dot(light), 0);
    seen += area;
  }
  return lit / seen;
}

describe.each(Object.entries(SAMPLES))('%s', (_, data) => {
  const prepared = prepare(data);

  test('comes down to a few triangles, and never to none', async () => {
    const counts = (await prepared).levels.map((level) => level.triangleCount);
    expect(counts[1] / counts[0]).toSatisfy((share: number) => share > 0.2 && share <= 0.5);
    expect(counts.at(-1)).toBeLessThan(25);
    expect(counts.at(-1)).toBeGreaterThanOrEqual(4);
  });

  test('states errors that are neither below the true distance nor far above it', async () => {
    const mesh = await prepared;
    const full = levelOf(mesh, 0);
    const ratios = mesh.levels
      .slice(1)
      .map((level, i) => hausdorff(full, levelOf(mesh, i + 1)) / level.error);
    expect(Math.max(...ratios)).toBeLessThan(1.25);
    expect(ratios.reduce((sum, ratio) => sum + ratio) / ratios.length).toBeGreaterThan(0.55);
  });

  test('stays shut and equally bright', async () => {
    const mesh = await prepared;
    mesh.levels.forEach((level, i) => {
      if (level.triangleCount < 150) return;
      expect(openEdges(levelOf(mesh, i))).toBe(0);
      expect(Math.abs(brightness(mesh, i) - brightness(mesh, 0))).toBeLessThan(0.025);
    });
  });
});

test('a texture stays where it was', async () => {
  const mesh = await prepare({ ...torus(60, 24, 0), material: { texture: TEXTURE } });
  mesh.levels.forEach((level, i) => {
    for (const { triangle, vertices } of level.triangleCount > 60 ? levelOf(mesh, i) : []) {
      const turns = vertices.reduce((sum, vertex) => sum + (mesh.uvs?.[2 * vertex] ?? Number.NaN), 0) / 3;
      const { x, z } = triangle.getMidpoint(new Vector3());
      const slip = Math.hypot(x, z) * Math.abs(Math.sin(Math.atan2(z, x) - 2 * Math.PI * turns));
      expect(slip).toBeLessThan(1.5 * level.error + 0.002);
    }
  });
});

describe('a flat grid with a pattern of squares, each 8 wide', () => {
  const cells = Array.from({ length: 32 * 32 }, (_, i) => ({
    x: i % 32,
    y: i >> 5,
    dark: ((i >> 3) ^ (i >> 8)) & 1,
  })).sort((a, b) => a.dark - b.dark);
  const positions = cells.flatMap(({ x, y }) => [
    x,
    y,
    0,
    x + 1,
    y,
    0,
    x + 1,
    y + 1,
    0,
    x,
    y,
    0,
    x + 1,
    y + 1,
    0,
    x,
    y + 1,
    0,
  ]);
  const colors = cells.flatMap(({ dark }) =>
    Array(6)
      .fill(dark ? [0, 0, 0, 255] : [255, 255, 255, 255])
      .flat(),
  );

  test.each<[string, MeshData]>([
    ['in colours', { positions, colors }],
    ['in materials', { positions, parts: [{ triangles: 1024 }, { triangles: 1024 }] }],
  ])('%s reduces for free, and then pays for losing the pattern', async (_, data) => {
    const { levels } = await prepare(data);
    expect(levels.findLast((level) => level.error < 0.05)?.triangleCount).toBeLessThanOrEqual(128);
    for (const level of levels) if (level.triangleCount <= 16) expect(level.error).toBeGreaterThan(1.5);
  });
});

test('a mesh with a seam around every face still reduces', async () => {
  const { positions } = flatShaded(ring);
  const uvs = Array.from({ length: (2 * positions.length) / 3 }, (_, i) => (i * 0.618) % 1);
  const { levels } = await prepare({ positions, uvs, material: { texture: TEXTURE } });
  expect(levels.at(-1)?.triangleCount).toBeLessThan(levels[0].triangleCount / 20);
});

test('a turned and scaled copy gets the same levels, and a changed one its own', async () => {
  const placed = (stretch: number): MeshData => ({
    ...ring,
    positions: ring.positions.flatMap((_, i) =>
      i % 3 > 0
        ? []
        : new Vector3()
            .fromArray(ring.positions, i)
            .multiply(new Vector3(3, 3 * stretch, 3))
            .applyEuler(new Euler(1, 2, 3))
            .addScalar(9)
            .toArray(),
    ),
  });
  const [model, copy, changed] = await prepareMeshes([ring, placed(1), placed(1.5)].map(createMesh));
  expect(copy.levels[4].error / model.levels[4].error).toBeCloseTo(3, 1);
  for (const mesh of [copy, changed]) {
    expect(hausdorff(levelOf(mesh, 0), levelOf(mesh, 4))).toBeLessThan(1.25 * mesh.levels[4].error);
    expect(brightness(mesh, 3)).toBeCloseTo(brightness(mesh, 0), 1);
  }
});
