import { gather, renumber } from './arrays.ts';
import { cornerAngle, dotAt, type Faces, facesOf, spanAt } from './normals.ts';
import { type Effort, TriangleTree } from './triangle-tree.ts';

/** The length of the mean of a vertex's face normals: 0.58 at a cube's corner, 0 at a needle or a knife edge. */
const PINCHED_BELOW = 0.35;
/** A triangle whose side is this many times its height may be the side of a rod. */
const SLENDER_RATIO = 6;
/** A rod that is pressed flat has moved by half of its width, but seen from the side it has lost all of it. */
const PINCH_FACTOR = 2;

/** The one-sided Hausdorff distance from points of the original to a simplified version, raised on flattened thin parts. */
export class DistanceQuery {
  private readonly tree: TriangleTree;

  /** `isPinched` marks the triangles of thin parts that have lost their thickness. */
  constructor(
    positions: Float32Array,
    indices: Uint32Array,
    private readonly isPinched?: Uint8Array,
    effort?: Effort,
  ) {
    this.tree = new TriangleTree(positions, indices, effort);
  }

  /** The distance from the xyz at `at`. The search ends within `nearEnough`, so such a result is only an upper bound. */
  distanceAt(points: Float32Array, at: number, nearEnough: number): number {
    const { tree, isPinched } = this;
    const distance = tree.distanceTo(points, at, nearEnough);
    if (!isPinched?.[tree.triangle]) return distance;
    const closer = distance > nearEnough ? distance : tree.distanceTo(points, at, nearEnough / PINCH_FACTOR);
    return isPinched[tree.triangle] ? PINCH_FACTOR * closer : closer;
  }

  /**
   * The largest distance at any of the points, or `atLeast` if that is more. A point only looks for a
   * triangle within the largest distance so far, which seldom takes a search. `covers` is given that triangle.
   */
  maxDistance(points: Float32Array, atLeast = 0, covers?: Uint32Array): number {
    let widest = atLeast;
    for (let point = 0; 3 * point < points.length; point++) {
      widest = Math.max(widest, this.distanceAt(points, 3 * point, widest));
      if (covers) covers[point] = this.tree.triangle;
    }
    return widest;
  }
}

/** The sites at which the surface comes to a point or a knife edge. `sites` runs over vertices. */
export function findSharpSites(
  positions: Float32Array,
  indices: Uint32Array,
  sites: Uint32Array,
  faces: Faces,
): Set<number> {
  const cornerSites = gather(sites, indices);
  const { ids, firsts } = renumber(cornerSites);
  // Faces that all lean towards one of them cannot cancel out, which clears nearly every site.
  const isSuspect = new Uint8Array(firsts.length);
  for (let corner = 0; corner < ids.length; corner++) {
    const lead = firsts[ids[corner]];
    if (dotAt(faces.normals, corner - (corner % 3), faces.normals, lead - (lead % 3)) < PINCHED_BELOW)
      isSuspect[ids[corner]] = 1;
  }
  const sharp = new Set<number>();
  if (!isSuspect.includes(1)) return sharp;

  /** For each site, the sum of its normals times their angles as xyz, and that of the angles. */
  const sums = new Float64Array(4 * firsts.length);
  for (let corner = 0; corner < ids.length; corner++) {
    if (!isSuspect[ids[corner]]) continue;
    const first = corner - (corner % 3);
    const angle = cornerAngle(positions, indices, corner, faces.areas[first / 3]);
    for (let axis = 0; axis < 3; axis++) sums[4 * ids[corner] + axis] += angle * faces.normals[first + axis];
    sums[4 * ids[corner] + 3] += angle;
  }
  for (let id = 0; id < firsts.length; id++)
    if (
      isSuspect[id] &&
      Math.hypot(sums[4 * id], sums[4 * id + 1], sums[4 * id + 2]) < PINCHED_BELOW * sums[4 * id + 3]
    )
      sharp.add(cornerSites[firsts[id]]);
  return sharp;
}

/** The slender triangles with a sharp corner at a site that the original has blunt. */
export function findPinchedTriangles(
  positions: Float32Array,
  indices: Uint32Array,
  sites: Uint32Array,
  wasSharp: (site: number) => boolean,
): Uint8Array | undefined {
  const faces = facesOf(positions, indices);
  const { areas } = faces;
  const sharp = findSharpSites(positions, indices, sites, faces);
  if (sharp.size === 0) return undefined;
  const isPinched = new Uint8Array(areas.length);
  for (let corner = 0; corner < indices.length; corner++) {
    const site = sites[indices[corner]];
    if (!sharp.has(site)) continue;
    const first = corner - (corner % 3);
    const side = spanAt(positions, 3 * indices[corner], positions, 3 * indices[first + ((corner + 1) % 3)]);
    if (side * side > 2 * SLENDER_RATIO * areas[first / 3] && !wasSharp(site)) isPinched[first / 3] = 1;
  }
  return isPinched;
}
