import { gather } from './arrays.ts';
import { PointSlots, tripledCenters, writeBox } from './spatial-order.ts';

const LEAF_TRIANGLES = 4;
/** Below this depth nodes are halved by count, so that no input can make the tree a list. */
const MAX_SPATIAL_DEPTH = 32;
const MAX_DEPTH = MAX_SPATIAL_DEPTH + 32;
/** Below this squared sine of its first angle, rounding decides which way a triangle faces. */
const FLATTEST = 1e-9;

/**
 * A quick tree is built from rough boxes, and a search in it goes outwards from the last result's leaf, in half of the
 * time. A careful one searches from the root, and so tends to find a nearer triangle where any near one will do.
 */
export type Effort = 'careful' | 'quick';

/**
 * Finds the triangle nearest to a point. A search first tries the last one's result, so points
 * that follow one another closely are cheap. Building takes O(n log n).
 */
export class TriangleTree {
  /** Where the last search ended on its triangle: the weights of the second and third corner. */
  u = 0;
  v = 0;

  /** The triangles' numbers, leaf by leaf. A place in this order is a slot. */
  private readonly order: Uint32Array;
  /** Three points for each slot. */
  private readonly corners: Float32Array;
  /** Min xyz and max xyz for each node. */
  private readonly boxes: Float32Array;
  /** For each node, its first slot and their count, or its first child and 0. */
  private readonly links: Uint32Array;
  /** Two children are consecutive, and the first has an odd number. */
  private readonly parents: Uint32Array;
  /** Nodes that wait to be searched, and their squared distances. */
  private readonly stack = new Uint32Array(MAX_DEPTH + 2);
  private readonly gaps = new Float64Array(MAX_DEPTH + 2);
  private nodeCount = 1;
  private slot = 0;
  private leaf = 0;
  // The search's state lies in fields, because a number that is passed to a call is boxed.
  private x = 0;
  private y = 0;
  private z = 0;
  /** Both are squared distances. */
  private best = 0;
  private enough = 0;

  /** There must be at least one triangle. */
  constructor(
    positions: Float32Array,
    indices: Uint32Array,
    private readonly effort: Effort = 'careful',
  ) {
    const count = indices.length / 3;
    const centers = new PointSlots(tripledCenters(positions, indices), effort === 'quick');
    this.order = centers.order;
    this.links = new Uint32Array(4 * count);
    this.parents = new Uint32Array(2 * count);
    this.split(centers);
    this.corners = gather(positions, gather(indices, this.order, 3), 3);
    this.boxes = new Float32Array(6 * this.nodeCount);
    for (let node = this.nodeCount - 1; node >= 0; node--) this.fitBox(node);
  }

  /** The triangle that the last search found. */
  get triangle(): number {
    return this.order[this.slot];
  }

  /** Writes the point at which the last search ended. */
  writeFound(point: Float32Array): void {
    const { corners, u, v } = this;
    for (let axis = 0, at = 9 * this.slot; axis < 3; axis++, at++)
      point[axis] = (1 - u - v) * corners[at] + u * corners[at + 3] + v * corners[at + 6];
  }

  /** The distance from the xyz at `at` to the surface, or to any triangle that is within `nearEnough`. */
  distanceTo(points: Float32Array, at: number, nearEnough = 0): number {
    this.x = points[at];
    this.y = points[at + 1];
    this.z = points[at + 2];
    this.enough = nearEnough * nearEnough;
    // Most points have a triangle near enough, and a search for no more than that can skip most others.
    if (nearEnough > 0) {
      this.best = this.enough;
      this.searchOutwards();
    }
    if (!(nearEnough > 0 && this.best < this.enough)) {
      this.best = Infinity;
      this.searchOutwards();
    }
    return Math.sqrt(this.best);
  }

  private get isDone(): boolean {
    return this.best < this.enough || this.best === 0;
  }

  /** The last result, the smallest subtree around both it and the point, then the siblings of that one's ancestors. */
  private searchOutwards(): void {
    const { parents } = this;
    this.trySlot(this.slot);
    if (this.isDone) return;
    let node = this.effort === 'careful' ? 0 : this.leaf;
    while (node > 0 && this.squaredDistanceToBox(node) > this.enough) node = parents[node];
    this.search(node);
    for (; node > 0 && !this.isDone; node = parents[node]) {
      const sibling = node & 1 ? node + 1 : node - 1;
      if (this.squaredDistanceToBox(sibling) < this.best) this.search(sibling);
    }
  }

  /** Depth first, nearer child first. */
  private search(root: number): void {
    const { links, stack, gaps } = this;
    stack[0] = root;
    gaps[0] = 0;
    for (let top = 1; top > 0; ) {
      if (gaps[--top] >= this.best) continue;
      const node = stack[top];
      const first = links[2 * node];
      const count = links[2 * node + 1];
      if (count === 0) {
        const left = this.squaredDistanceToBox(first);
        const right = this.squaredDistanceToBox(first + 1);
        const leftIsNearer = Number(left <= right);
        stack[top + leftIsNearer] = first;
        gaps[top + leftIsNearer] = left;
        stack[top + 1 - leftIsNearer] = first + 1;
        gaps[top + 1 - leftIsNearer] = right;
        top += 2;
      }
      for (let slot = first; slot < first + count; slot++) {
        if (!this.trySlot(slot)) continue;
        this.leaf = node;
        if (this.isDone) return;
      }
    }
  }

  /** Splits each node at the middle of the longest side of its centres' box. */
  private split(centers: PointSlots): void {
    const { order, links, parents } = this;
    const depths = new Uint8Array(parents.length);
    links[1] = order.length;
    for (let node = 0; node < this.nodeCount; node++) {
      const start = links[2 * node];
      const end = start + links[2 * node + 1];
      if (end - start <= LEAF_TRIANGLES) continue;
      let middle = centers.partition(start, end);
      if (middle === start || middle === end || depths[node] >= MAX_SPATIAL_DEPTH)
        middle = (start + end) >>> 1;
      links[2 * node] = this.nodeCount;
      links[2 * node + 1] = 0;
      for (let side = 0; side < 2; side++) {
        const child = this.nodeCount++;
        links[2 * child] = side === 0 ? start : middle;
        links[2 * child + 1] = side === 0 ? middle - start : end - middle;
        parents[child] = node;
        depths[child] = depths[node] + 1;
      }
    }
  }

  private fitBox(node: number): void {
    const { boxes, links } = this;
    const first = links[2 * node];
    const count = links[2 * node + 1];
    // The box of an inner node is that of its children's four extreme points.
    const points = count > 0 ? this.corners : boxes;
    const start = count > 0 ? 9 * first : 6 * first;
    const end = start + (count > 0 ? 9 * count : 12);
    writeBox(boxes, 6 * node, points, start, end);
  }

  private squaredDistanceToBox(node: number): number {
    const { boxes, x, y, z } = this;
    const at = 6 * node;
    const dx = outside(x, boxes[at], boxes[at + 3]);
    const dy = outside(y, boxes[at + 1], boxes[at + 4]);
    const dz = outside(z, boxes[at + 2], boxes[at + 5]);
    return dx * dx + dy * dy + dz * dz;
  }

  /** Drops the point onto the triangle's plane, and if it lands outside, onto the nearest edge. True if that is the best so far. */
  private trySlot(slot: number): boolean {
    const { corners, x, y, z } = this;
    const at = 9 * slot;
    const px = x - corners[at];
    const py = y - corners[at + 1];
    const pz = z - corners[at + 2];
    const bx = corners[at + 3] - corners[at];
    const by = corners[at + 4] - corners[at + 1];
    const bz = corners[at + 5] - corners[at + 2];
    const cx = corners[at + 6] - corners[at];
    const cy = corners[at + 7] - corners[at + 1];
    const cz = corners[at + 8] - corners[at + 2];
    const bb = bx * bx + by * by + bz * bz;
    const bc = bx * cx + by * cy + bz * cz;
    const cc = cx * cx + cy * cy + cz * cz;
    const pb = px * bx + py * by + pz * bz;
    const pc = px * cx + py * cy + pz * cz;
    const determinant = bb * cc - bc * bc;
    const towardsB = cc * pb - bc * pc;
    const towardsC = bb * pc - bc * pb;
    const towardsA = determinant - towardsB - towardsC;
    // A point beyond the line of an edge is at least that far away, which takes no division to find.
    const reach = this.best * determinant;
    const isFarOutside =
      -towardsB * Math.abs(towardsB) > reach * cc ||
      -towardsC * Math.abs(towardsC) > reach * bb ||
      -towardsA * Math.abs(towardsA) > reach * (bb - 2 * bc + cc);
    if (isFarOutside && determinant > FLATTEST * bb * cc) return false;
    let u = towardsB / determinant;
    let v = towardsC / determinant;
    if (!(u >= 0 && v >= 0 && u + v <= 1)) {
      const alongB = clampUnit(pb / bb);
      const alongC = clampUnit(pc / cc);
      const across = clampUnit((pc - pb + bb - bc) / (bb - 2 * bc + cc));
      // Squared distances, less the one to the first corner.
      const toB = alongB * (alongB * bb - 2 * pb);
      const toC = alongC * (alongC * cc - 2 * pc);
      const toFar = bb - 2 * pb + across * (across * (bb - 2 * bc + cc) - 2 * (pc - pb + bb - bc));
      const isFar = toFar < toB && toFar < toC;
      u = isFar ? 1 - across : toB <= toC ? alongB : 0;
      v = isFar ? across : toB <= toC ? 0 : alongC;
    }
    const dx = px - u * bx - v * cx;
    const dy = py - u * by - v * cy;
    const dz = pz - u * bz - v * cz;
    const squared = dx * dx + dy * dy + dz * dz;
    if (squared >= this.best) return false;
    this.best = squared;
    this.slot = slot;
    this.u = u;
    this.v = v;
    return true;
  }
}

/** The point of the triangle that starts at index `first`, with weights `u` and `v` for its last two corners. */
export function writePoint(
  point: Float32Array,
  positions: Float32Array,
  indices: Uint32Array,
  first: number,
  u: number,
  v: number,
): void {
  for (let axis = 0; axis < 3; axis++) {
    point[axis] =
      (1 - u - v) * positions[3 * indices[first] + axis] +
      u * positions[3 * indices[first + 1] + axis] +
      v * positions[3 * indices[first + 2] + axis];
  }
}

/** NaN, from an edge of no length, gives 0. */
const clampUnit = (value: number): number => (value > 0 ? Math.min(value, 1) : 0);

/** How far a value lies outside a range, without a branch to mispredict. */
const outside = (value: number, low: number, high: number): number =>
  (Math.abs(value - low) + Math.abs(value - high) - (high - low)) / 2;
