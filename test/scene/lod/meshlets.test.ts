import { MeshoptClusterizer } from 'meshoptimizer/clusterizer';
import { beforeAll, expect, test } from 'vitest';
import { growMeshlets, sliceMeshlets } from '../../../src/scene/lod/meshlets.ts';
import { flatShaded, torus } from './support.ts';

beforeAll(() => MeshoptClusterizer.ready);

const ring = torus(180, 70);
const cutBy = (cutter, { indices, positions }) =>
  cutter(Uint32Array.from(indices ?? Array(positions.length / 3).keys()), new Float32Array(positions));
const trianglesOf = (indices) =>
  Array.from({ length: indices.length / 3 }, (_, i) => indices.slice(3 * i, 3 * i + 3));
const verticesIn = (meshlets) => meshlets.reduce((sum, { used }) => sum + used.length, 0);

test('sliced meshlets hold every triangle once, are full, and are nearly as compact as grown ones', () => {
  const [sliced, grown] = [sliceMeshlets, growMeshlets].map((cutter) => cutBy(cutter, ring));
  const indices = sliced.flatMap(({ used, corners }) => Array.from(corners, (corner) => used[corner]));
  expect(trianglesOf(indices).map(String).sort()).toEqual(trianglesOf(ring.indices).map(String).sort());
  expect(sliced).toHaveLength(Math.ceil(ring.indices.length / (3 * 128)));
  expect(verticesIn(sliced)).not.toBe(verticesIn(grown));
  expect(verticesIn(sliced)).toBeLessThan(1.15 * verticesIn(grown));
});

test.each([
  [
    'in no order',
    { ...ring, indices: trianglesOf(ring.indices).flatMap((_, i, all) => all[(i * 7919) % all.length]) },
  ],
  ['that share no vertex', flatShaded(ring)],
  [
    'that cross each other',
    { ...ring, positions: ring.positions.map((value, at) => (at % 3 === 0 ? Math.sin(at) : value / 100)) },
  ],
])('triangles %s are grown instead', (_, mesh) => {
  expect(cutBy(sliceMeshlets, mesh)).toEqual(cutBy(growMeshlets, mesh));
});
