import { NORMAL_LENGTH_BITS } from '../clustered-mesh.ts';
import type { ClusteredGeometry } from './geometry.ts';
import { facesOf, unpackNormals } from './normals.ts';
import type { Patch } from './patches.ts';

/** Clamping N·L at each vertex already brightens a curved triangle, so only this share of the correction is applied. */
const CORRECTION_SHARE = 0.6;
const LENGTH_STEP = 1 / 64;
const MAX_LENGTH_STEPS = 15;

/** A patch's words for the GPU, with what lighting at the vertices needs to know about the triangles around them. */
export function packPatch({
  corners,
  positions,
  normals,
}: Patch): Pick<ClusteredGeometry, 'normals' | 'triangles'> {
  const faces = facesOf(positions, new Uint32Array(corners));
  const directions = unpackNormals(normals);
  /** For each vertex, the area around it, and the sum of that times the length of the normal. */
  const sums = new Float64Array(2 * normals.length);
  const triangles = new Uint32Array(faces.areas.length);
  for (let triangle = 0, first = 0; triangle < triangles.length; triangle++, first += 3) {
    const a = corners[first];
    const b = corners[first + 1];
    const c = corners[first + 2];
    let agreement = 0;
    let cosines = 0;
    for (let axis = 0; axis < 3; axis++) {
      const atA = directions[3 * a + axis];
      const atB = directions[3 * b + axis];
      const atC = directions[3 * c + axis];
      agreement += faces.normals[first + axis] * (atA + atB + atC);
      cosines += atA * atB + atB * atC + atC * atA;
    }
    // The root of the mean square, over the triangle, of the interpolated normal's length.
    const length = Math.sqrt(0.5 + cosines / 6);
    for (let corner = first; corner < first + 3; corner++) {
      sums[2 * corners[corner]] += faces.areas[triangle];
      sums[2 * corners[corner] + 1] += faces.areas[triangle] * length;
    }
    triangles[triangle] = a | (b << 8) | (c << 16) | (Number(agreement < 0) << 24);
  }
  const packed = new Uint32Array(normals.length);
  for (let vertex = 0; vertex < packed.length; vertex++)
    packed[vertex] = withLength(normals[vertex], sums[2 * vertex] / sums[2 * vertex + 1] || 1);
  return { triangles, normals: packed };
}

function withLength(word: number, length: number): number {
  const steps = Math.min(Math.round((CORRECTION_SHARE * (length - 1)) / LENGTH_STEP), MAX_LENGTH_STEPS);
  return (word & ~NORMAL_LENGTH_BITS) | (steps & 3) | ((steps & 12) << 14);
}
