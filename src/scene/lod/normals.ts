import { normalize, type Vec3 } from '../vector.ts';
import { bucket } from './arrays.ts';

/** Faces that meet at more than this keep a sharp edge. It lies below the 45 degrees of a chamfer. */
const CREASE_COSINE = Math.cos((42 * Math.PI) / 180);

export function unpackNormal(word: number): Vec3 {
  const [u, v] = [((word << 16) >> 16) / 32767, (word >> 16) / 32767];
  const y = 1 - Math.abs(u) - Math.abs(v);
  const fold = Math.max(-y, 0);
  return normalize([u - Math.sign(u) * fold, y, v - Math.sign(v) * fold]);
}

/** The unit xyz of each word. */
export function unpackNormals(
  words: Uint32Array,
  normals = new Float32Array(3 * words.length),
): Float32Array {
  for (let i = 0; i < words.length; i++) {
    const u = ((words[i] << 16) >> 16) / 32767;
    const v = (words[i] >> 16) / 32767;
    const y = 1 - Math.abs(u) - Math.abs(v);
    const fold = Math.max(-y, 0);
    normals[3 * i] = u - Math.sign(u) * fold;
    normals[3 * i + 1] = y;
    normals[3 * i + 2] = v - Math.sign(v) * fold;
    normalizeAt(normals, 3 * i);
  }
  return normals;
}

/** Scales the xyz at `at` to length 1, unless it is zero, and returns the length that it had. */
export function normalizeAt(vectors: Float32Array | Float64Array, at: number): number {
  const length = Math.sqrt(vectors[at] ** 2 + vectors[at + 1] ** 2 + vectors[at + 2] ** 2);
  if (length > 0) for (let axis = 0; axis < 3; axis++) vectors[at + axis] /= length;
  return length;
}

export const dotAt = (a: Float32Array, i: number, b: Float32Array, j: number): number =>
  a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2];

export const isEqualAt = (a: Float32Array, i: number, b: Float32Array, j: number): boolean =>
  a[i] === b[j] && a[i + 1] === b[j + 1] && a[i + 2] === b[j + 2];

export const spanAt = (a: ArrayLike<number>, i: number, b: ArrayLike<number>, j: number): number =>
  Math.sqrt((a[i] - b[j]) ** 2 + (a[i + 1] - b[j + 1]) ** 2 + (a[i + 2] - b[j + 2]) ** 2);

/** For each triangle, its unit normal (zero if it is degenerate) and its area. */
export interface Faces {
  readonly normals: Float32Array;
  readonly areas: Float64Array;
}

export function facesOf(positions: Float32Array, indices: Uint32Array): Faces {
  const normals = new Float32Array(indices.length);
  const areas = new Float64Array(indices.length / 3);
  for (let corner = 0; corner < indices.length; corner += 3)
    areas[corner / 3] = writeFaceNormal(
      normals,
      corner,
      positions,
      3 * indices[corner],
      3 * indices[corner + 1],
      3 * indices[corner + 2],
    );
  return { normals, areas };
}

/** Writes the unit normal of the triangle whose xyz start at `a`, `b` and `c`, unless it has no area. Returns the area. */
export function writeFaceNormal(
  normals: Float32Array,
  to: number,
  positions: Float32Array,
  a: number,
  b: number,
  c: number,
): number {
  const ux = positions[b] - positions[a];
  const uy = positions[b + 1] - positions[a + 1];
  const uz = positions[b + 2] - positions[a + 2];
  const vx = positions[c] - positions[a];
  const vy = positions[c + 1] - positions[a + 1];
  const vz = positions[c + 2] - positions[a + 2];
  const x = uy * vz - uz * vy;
  const y = uz * vx - ux * vz;
  const z = ux * vy - uy * vx;
  const length = Math.sqrt(x * x + y * y + z * z);
  if (length === 0) return 0;
  normals[to] = x / length;
  normals[to + 1] = y / length;
  normals[to + 2] = z / length;
  return length / 2;
}

/**
 * How much each corner counts towards the normal of its vertex: area, so that a large face is not
 * bent by a small one, times angle, so that it does not matter how a quad was split.
 */
export function cornerWeights(positions: Float32Array, indices: Uint32Array, faces: Faces): Float64Array {
  const weights = new Float64Array(indices.length);
  for (let corner = 0; corner < indices.length; corner++) {
    const area = faces.areas[Math.floor(corner / 3)];
    weights[corner] = area * cornerAngle(positions, indices, corner, area);
  }
  return weights;
}

/** In radians, or 0 if the triangle has no area. */
export function cornerAngle(
  positions: Float32Array,
  indices: Uint32Array,
  corner: number,
  area: number,
): number {
  const first = corner - (corner % 3);
  const here = 3 * indices[corner];
  const next = 3 * indices[first + ((corner + 1) % 3)];
  const last = 3 * indices[first + ((corner + 2) % 3)];
  let dot = 0;
  for (let axis = 0; axis < 3; axis++)
    dot +=
      (positions[next + axis] - positions[here + axis]) * (positions[last + axis] - positions[here + axis]);
  return area === 0 ? 0 : Math.atan2(2 * area, dot);
}

/**
 * Gives the corners at each site whose unit normals lie within an angle of one another their weighted
 * mean, in place. A site has few groups, so this is O(corners) even at the hub of a large fan.
 */
export function blendCorners(
  normals: Float32Array,
  weights: Float64Array,
  sites: Uint32Array,
  siteCount: number,
  minCosineAt: (site: number) => number,
): void {
  const { starts, items } = bucket(sites, siteCount);
  const groupOf = new Uint32Array(sites.length);
  let sums = new Float64Array(3 * 16);
  for (let site = 0; site < siteCount; site++) {
    const minCosine = minCosineAt(site);
    if (3 * (starts[site + 1] - starts[site]) > sums.length)
      sums = new Float64Array(6 * (starts[site + 1] - starts[site]));
    let end = 0;
    for (let i = starts[site]; i < starts[site + 1]; i++) {
      const corner = items[i];
      const weight = weights[corner];
      if (weight === 0) continue;
      const x = normals[3 * corner];
      const y = normals[3 * corner + 1];
      const z = normals[3 * corner + 2];
      let group = 0;
      for (; group < end; group += 3) {
        const length = Math.sqrt(sums[group] ** 2 + sums[group + 1] ** 2 + sums[group + 2] ** 2);
        if (x * sums[group] + y * sums[group + 1] + z * sums[group + 2] >= minCosine * length) break;
      }
      while (end < group + 3) sums[end++] = 0;
      sums[group] += weight * x;
      sums[group + 1] += weight * y;
      sums[group + 2] += weight * z;
      groupOf[corner] = group;
    }
    for (let group = 0; group < end; group += 3) normalizeAt(sums, group);
    for (let i = starts[site]; end > 0 && i < starts[site + 1]; i++) {
      const group = groupOf[items[i]];
      for (let axis = 0; axis < 3; axis++) normals[3 * items[i] + axis] = sums[group + axis];
    }
  }
}

/** A unit normal for each corner: smooth, except across creases. `sites` numbers the corners' positions. */
export function creasedNormals(
  positions: Float32Array,
  indices: Uint32Array,
  sites: Uint32Array,
  siteCount: number,
  faces: Faces,
): Float32Array {
  const normals = new Float32Array(3 * indices.length);
  for (let first = 0; first < indices.length; first += 3)
    for (let axis = 0; axis < 3; axis++)
      for (let corner = first; corner < first + 3; corner++)
        normals[3 * corner + axis] = faces.normals[first + axis];
  blendCorners(normals, cornerWeights(positions, indices, faces), sites, siteCount, () => CREASE_COSINE);
  return normals;
}
