import { gather, sequence } from './arrays.ts';

const LEAF_TRIANGLES = 4;
/** Below this depth nodes are halved by count, so that no input can make the tree a list. */
const MAX_SPATIAL_DEPTH = 32;
const MAX_DEPTH = MAX_SPATIAL_DEPTH + 32;

/**
 * Finds the triangle nearest to a point. A search starts from the last one's result, so points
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
  private readonly stack = new Uint32Array(MAX_DEPTH + 1);
  private nodeCount = 1;
  private slot = 0;
  private trialU = 0;
  private trialV = 0;

  /** There must be at least one triangle. */
  constructor(positions: Float32Array, indices: Uint32Array) {
    const count = indices.length / 3;
    const centers = new Float32Array(3 * count);
    for (let corner = 0; corner < indices.length; corner++)
      for (let axis = 0; axis < 3; axis++)
        centers[corner - (corner % 3) + axis] += positions[3 * indices[corner] + axis];
    this.order = sequence(count);
    this.links = new Uint32Array(4 * count);
    this.split(0, 0, count, centers, 0);
    this.links = this.links.slice(0, 2 * this.nodeCount);
    this.corners = gather(positions, gather(indices, this.order, 3), 3);
    this.boxes = new Float32Array(6 * this.nodeCount);
    for (let node = this.nodeCount - 1; node >= 0; node--) this.fitBox(node);
  }

  /** The triangle that the last search found. */
  get triangle(): number {
    return this.order[this.slot];
  }

  /** The distance from a point to the surface, or to any triangle that is within `nearEnough`. */
  distanceTo(x: number, y: number, z: number, nearEnough = 0): number {
    const { links, stack } = this;
    const enough = nearEnough * nearEnough;
    let best = this.squaredDistanceToSlot(this.slot, x, y, z);
    this.u = this.trialU;
    this.v = this.trialV;
    stack[0] = 0;
    for (let top = 1; top > 0 && best > enough; ) {
      let node = stack[--top];
      let gap = this.squaredDistanceToBox(node, x, y, z);
      while (gap < best && links[2 * node + 1] === 0) {
        const child = links[2 * node];
        const left = this.squaredDistanceToBox(child, x, y, z);
        const right = this.squaredDistanceToBox(child + 1, x, y, z);
        if (Math.max(left, right) < best) stack[top++] = left <= right ? child + 1 : child;
        node = left <= right ? child : child + 1;
        gap = Math.min(left, right);
      }
      if (gap >= best) continue;
      for (let slot = links[2 * node], end = slot + links[2 * node + 1]; slot < end; slot++) {
        const distance = this.squaredDistanceToSlot(slot, x, y, z);
        if (distance >= best) continue;
        best = distance;
        this.slot = slot;
        this.u = this.trialU;
        this.v = this.trialV;
      }
    }
    return Math.sqrt(best);
  }

  /** Splits at the middle of the longest side of the centres' box. `centers` is kept in slot order. */
  private split(node: number, start: number, end: number, centers: Float32Array, depth: number): void {
    const { order, links } = this;
    if (end - start <= LEAF_TRIANGLES) {
      links[2 * node] = start;
      links[2 * node + 1] = end - start;
      return;
    }
    let axis = 0;
    let plane = 0;
    for (let candidate = 0, longest = -1; candidate < 3; candidate++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = 3 * start + candidate; at < 3 * end; at += 3) {
        if (centers[at] < low) low = centers[at];
        if (centers[at] > high) high = centers[at];
      }
      if (high - low <= longest) continue;
      longest = high - low;
      axis = candidate;
      plane = (low + high) / 2;
    }
    let middle = start;
    for (let slot = start; slot < end; slot++) {
      if (centers[3 * slot + axis] >= plane) continue;
      swap(order, slot, middle);
      for (let i = 0; i < 3; i++) swap(centers, 3 * slot + i, 3 * middle + i);
      middle++;
    }
    if (middle === start || middle === end || depth >= MAX_SPATIAL_DEPTH) middle = (start + end) >>> 1;
    const child = this.nodeCount;
    this.nodeCount += 2;
    links[2 * node] = child;
    this.split(child, start, middle, centers, depth + 1);
    this.split(child + 1, middle, end, centers, depth + 1);
  }

  private fitBox(node: number): void {
    const { boxes, links } = this;
    const first = links[2 * node];
    const count = links[2 * node + 1];
    // The box of an inner node is that of its children's four extreme points.
    const points = count > 0 ? this.corners : boxes;
    const start = count > 0 ? 9 * first : 6 * first;
    const end = start + (count > 0 ? 9 * count : 12);
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = start + axis; at < end; at += 3) {
        if (points[at] < low) low = points[at];
        if (points[at] > high) high = points[at];
      }
      boxes[6 * node + axis] = low;
      boxes[6 * node + 3 + axis] = high;
    }
  }

  private squaredDistanceToBox(node: number, x: number, y: number, z: number): number {
    const { boxes } = this;
    const at = 6 * node;
    const dx = outside(x, boxes[at], boxes[at + 3]);
    const dy = outside(y, boxes[at + 1], boxes[at + 4]);
    const dz = outside(z, boxes[at + 2], boxes[at + 5]);
    return dx * dx + dy * dy + dz * dz;
  }

  /** Drops the point onto the triangle's plane, and if it lands outside, onto the nearest edge. */
  private squaredDistanceToSlot(slot: number, x: number, y: number, z: number): number {
    const { corners } = this;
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
    let u = (cc * pb - bc * pc) / determinant;
    let v = (bb * pc - bc * pb) / determinant;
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
    this.trialU = u;
    this.trialV = v;
    const dx = px - u * bx - v * cx;
    const dy = py - u * by - v * cy;
    const dz = pz - u * bz - v * cz;
    return dx * dx + dy * dy + dz * dz;
  }
}

/** NaN, from an edge of no length, gives 0. */
const clampUnit = (value: number): number => (value > 0 ? Math.min(value, 1) : 0);

const outside = (value: number, low: number, high: number): number =>
  value < low ? low - value : value > high ? value - high : 0;

function swap(values: Uint32Array | Float32Array, a: number, b: number): void {
  const kept = values[a];
  values[a] = values[b];
  values[b] = kept;
}
