import { Vector3 } from 'three';
import { expect, test } from 'vitest';
import { radiusOf } from '../../src/scene/bounds.ts';
import { prepareInBatches } from '../../src/scene/lod/prepare.ts';
import { createMesh } from '../../src/scene/mesh.ts';
import { Scene } from '../../src/scene/scene.ts';
import { planStandIns } from '../../src/scene/stand-in/plan.ts';
import { prominenceOfMeshes } from '../../src/scene/stand-in/prominence.ts';
import { makeStandIn } from '../../src/scene/stand-in/stand-in.ts';
import { flatShaded, hausdorff, levelOf, normalOf, openEdges, torus } from './lod/support.ts';

const ring = torus(120, 48);
const WHOLE = { triangles: 0 };

test.each([
  ['an indexed mesh', ring],
  ['a soup', flatShaded(ring)],
  ['a clockwise mesh', { ...ring, indices: ring.indices.toReversed(), front: 'clockwise' }],
])('a coarse stand-in of %s is small, shut, near it and faces outwards', async (_, data) => {
  const mesh = createMesh({ ...data, parts: [{ triangles: 5000 }, { triangles: 6520 }] });
  const [whole, coarse] = [await makeStandIn(mesh, WHOLE), await makeStandIn(mesh, { ...WHOLE, cells: 24 })];
  const faces = levelOf(coarse, 0);
  expect(whole.levels[0].triangleCount).toBe(11_520);
  expect(faces.length).toSatisfy((count: number) => count > 400 && count < 2000);
  expect(new Set(faces.map(({ cluster }) => cluster.material))).toEqual(new Set([0, 1]));
  expect(openEdges(faces)).toBe(0);
  expect(hausdorff(levelOf(whole, 0), faces, 40)).toBeLessThan((2 * radiusOf(mesh.bounds)) / 24 / 2);
  const outwards = faces.filter(({ triangle: { a }, vertices }) => {
    const fromCore = a.clone().sub(new Vector3(a.x, 0, a.z).normalize());
    return normalOf(coarse, vertices[0]).dot(fromCore.normalize()) > 0.7;
  });
  expect(outwards.length / faces.length).toBeGreaterThan(0.95);
});

test('a cloud keeps every so-manyth point, with its colour, as a larger disc', async () => {
  const positions = new Float32Array(3000).map((_, i) => Math.floor(i / 3));
  const colors = new Uint8Array(4000).map((_, i) => (i >> 2) % 256);
  const cloud = await makeStandIn(createMesh({ positions, colors, pointRadius: 1 }), { triangles: 500 });
  expect(cloud.clusters.map((cluster) => cluster.vertexCount)).toEqual([64, 64, 64, 58]);
  expect([cloud.clusters[0].pointRadius, cloud.positions[30], cloud.colors[10] & 255]).toEqual([2, 40, 40]);
});

test('a small scene is left whole, a large one shares its budget by size on the screen, and a crowd waits', () => {
  const mesh = createMesh(ring);
  expect(planStandIns([{ mesh, uses: 2, prominence: 0.01 }])).toEqual([{ triangles: 11_520 }]);
  const [near, far] = planStandIns([
    { mesh, uses: 5, prominence: 0.2 },
    { mesh, uses: 100, prominence: 0.02 },
  ]);
  expect(near.triangles).toBeGreaterThan(5 * far.triangles);
  expect(5 * near.triangles + 100 * far.triangles).toSatisfy((sum: number) => sum > 50_000 && sum <= 100_000);
  expect(planStandIns([{ mesh, uses: 100_000, prominence: 0.02 }])).toEqual([undefined]);
});

test('the mesh that looks largest is prepared first', async () => {
  const scene = new Scene();
  for (const [rings, z] of [
    [9, -50],
    [8, -5],
    [10, -20],
  ])
    scene.add({ mesh: torus(rings, 4), position: [0, 0, z] });
  const prominence = prominenceOfMeshes(scene, [0, 0, 0]);
  const order = [];
  for await (const batch of prepareInBatches(
    scene.meshes,
    {},
    (mesh) => prominence[scene.meshes.indexOf(mesh)],
  ))
    order.push(...batch.map((mesh) => scene.meshes.indexOf(mesh)));
  expect(order).toEqual([1, 2, 0]);
});
