/** Two ways to cut triangles into meshlets: a good one, and a quick one for the blocks of a large mesh. */
import { MeshoptClusterizer } from 'meshoptimizer/clusterizer';
import { MAX_CLUSTER_TRIANGLES, MAX_CLUSTER_VERTICES } from '../clustered-mesh.ts';
import { sequence } from './arrays.ts';
import { spatialOrder, tripledCenters } from './spatial-order.ts';

/** How much the clusterizer prefers faces that point one way to faces that lie close together. */
const CONE_WEIGHT = 0.35;
/** Growing a cluster by its neighbours takes time in the square of the triangles at a vertex. */
const MAX_VALENCE = 1000;
/** A compact meshlet has about 0.7. One with more than this is ragged, or holds several pieces of surface. */
const MAX_VERTICES_PER_TRIANGLE = 0.85;
/** A prime, so that it keeps step with no grid. */
const ORDER_SAMPLE_STEP = 97;
const ORDER_WINDOW = 8;

export interface Meshlet {
  readonly used: Uint32Array;
  /** Into `used`. */
  readonly corners: Uint8Array;
}

export type MeshletCutter = (indices: Uint32Array, positions: Float32Array) => Meshlet[];

/** Grows each meshlet by the neighbours that keep it compact, and its normal cone narrow. */
export const growMeshlets: MeshletCutter = (indices, positions) => {
  const vertexCount = positions.length / 3;
  if (vertexCount <= MAX_CLUSTER_VERTICES && indices.length <= 3 * MAX_CLUSTER_TRIANGLES)
    return [{ used: sequence(vertexCount), corners: new Uint8Array(indices) }];
  const valences = new Uint32Array(vertexCount);
  let maxValence = 0;
  for (let i = 0; i < indices.length; i++) maxValence = Math.max(maxValence, ++valences[indices[i]]);
  const input = [indices, positions, 3, MAX_CLUSTER_VERTICES] as const;
  const buffers =
    maxValence > MAX_VALENCE
      ? MeshoptClusterizer.buildMeshletsSpatial(...input, MAX_CLUSTER_TRIANGLES / 2, MAX_CLUSTER_TRIANGLES)
      : MeshoptClusterizer.buildMeshlets(...input, MAX_CLUSTER_TRIANGLES, CONE_WEIGHT);
  return Array.from({ length: buffers.meshletCount }, (_, i) => {
    const { vertices, triangles } = MeshoptClusterizer.extractMeshlet(buffers, i);
    return { used: vertices, corners: triangles };
  });
};

/**
 * Makes a meshlet of each cell of a k-d tree, with its triangles in the source's order. On the even triangles of a scan
 * those are nearly as good as grown ones, in half of the time. Where they are not, the meshlets are grown after all.
 */
export const sliceMeshlets: MeshletCutter = (indices, positions) => {
  if (!isInOrder(indices)) return growMeshlets(indices, positions);
  const order = spatialOrder(tripledCenters(positions, indices), MAX_CLUSTER_TRIANGLES, true);
  const used = new Uint32Array(Math.ceil(MAX_VERTICES_PER_TRIANGLE * order.length));
  const corners = new Uint8Array(indices.length);
  /** For each vertex, its last place in `used`. */
  const places = new Int32Array(positions.length / 3).fill(-1);
  const meshlets: Meshlet[] = [];
  for (let start = 0, usedCount = 0; start < order.length; start += MAX_CLUSTER_TRIANGLES) {
    const end = Math.min(start + MAX_CLUSTER_TRIANGLES, order.length);
    const firstUsed = usedCount;
    order.subarray(start, end).sort();
    for (let slot = start; slot < end; slot++) {
      for (let corner = 0; corner < 3; corner++) {
        const vertex = indices[3 * order[slot] + corner];
        if (places[vertex] < firstUsed) {
          places[vertex] = usedCount;
          used[usedCount++] = vertex;
        }
        corners[3 * slot + corner] = places[vertex] - firstUsed;
      }
    }
    if (usedCount > used.length || usedCount - firstUsed > MAX_CLUSTER_VERTICES)
      return growMeshlets(indices, positions);
    meshlets.push({
      used: used.subarray(firstUsed, usedCount),
      corners: corners.subarray(3 * start, 3 * end),
    });
  }
  return meshlets;
};

/** Whether most triangles touch one of the few before. The vertex cache and the pack's codecs count on that. */
function isInOrder(indices: Uint32Array): boolean {
  let lead = 0;
  for (let first = 3 * ORDER_WINDOW; first < indices.length; first += 3 * ORDER_SAMPLE_STEP) {
    const before = indices.subarray(first - 3 * ORDER_WINDOW, first);
    lead += indices.subarray(first, first + 3).some((vertex) => before.includes(vertex)) ? 1 : -1;
  }
  return lead > 0;
}
