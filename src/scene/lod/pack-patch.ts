import { MAX_CLUSTER_VERTICES, NORMAL_LENGTH_BITS } from '../clustered-mesh.ts';
import type { ClusteredGeometry } from './geometry.ts';
import { dotAt, unpackNormals, writeFaceNormal } from './normals.ts';
import type { Patch } from './patches.ts';

/** Clamping N·L at each vertex already brightens a curved triangle, so only this share of the correction is applied. */
const CORRECTION_SHARE = 0.6;
const LENGTH_STEP = 1 / 64;
const MAX_LENGTH_STEPS = 15;

// A large mesh has tens of thousands of patches, and new arrays for each would take as long as the work.
const directions = new Float32Array(3 * MAX_CLUSTER_VERTICES);
/** For each vertex, the area around it, and the sum of that times the length of the normal. */
const sums = new Float64Array(2 * MAX_CLUSTER_VERTICES);
const faceNormal = new Float32Array(3);

/** The patches' words for the GPU, end to end, with what lighting at a vertex needs to know about the triangles around it. */
export function packPatches(patches: readonly Patch[]): Pick<ClusteredGeometry, 'normals' | 'triangles'> {
  const normals = new Uint32Array(patches.reduce((sum, patch) => sum + patch.normals.length, 0));
  const triangles = new Uint32Array(patches.reduce((sum, patch) => sum + patch.corners.length / 3, 0));
  let [vertex, triangle] = [0, 0];
  for (const patch of patches) {
    unpackNormals(patch.normals, directions);
    sums.fill(0, 0, 2 * patch.normals.length);
    for (let first = 0; first < patch.corners.length; first += 3)
      triangles[triangle++] = packTriangle(patch, first);
    for (let i = 0; i < patch.normals.length; i++)
      normals[vertex++] = withLength(patch.normals[i], sums[2 * i] / sums[2 * i + 1] || 1);
  }
  return { normals, triangles };
}

/** It also adds the triangle to the sums of its corners. */
function packTriangle({ corners, positions }: Patch, first: number): number {
  const a = corners[first];
  const b = corners[first + 1];
  const c = corners[first + 2];
  const area = writeFaceNormal(faceNormal, 0, positions, 3 * a, 3 * b, 3 * c);
  const agreement =
    dotAt(faceNormal, 0, directions, 3 * a) +
    dotAt(faceNormal, 0, directions, 3 * b) +
    dotAt(faceNormal, 0, directions, 3 * c);
  const cosines =
    dotAt(directions, 3 * a, directions, 3 * b) +
    dotAt(directions, 3 * b, directions, 3 * c) +
    dotAt(directions, 3 * c, directions, 3 * a);
  // The root of the mean square, over the triangle, of the interpolated normal's length.
  const length = Math.sqrt(0.5 + cosines / 6);
  for (let corner = first; corner < first + 3; corner++) {
    sums[2 * corners[corner]] += area;
    sums[2 * corners[corner] + 1] += area * length;
  }
  return a | (b << 8) | (c << 16) | (Number(area > 0 && agreement < 0) << 24);
}

function withLength(word: number, length: number): number {
  const steps = Math.min(Math.round((CORRECTION_SHARE * (length - 1)) / LENGTH_STEP), MAX_LENGTH_STEPS);
  return (word & ~NORMAL_LENGTH_BITS) | (steps & 3) | ((steps & 12) << 14);
}
