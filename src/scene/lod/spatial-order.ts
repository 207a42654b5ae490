import { sequence } from './arrays.ts';

/** Enough to find about the box of a cell, however many points it has. */
const BOX_SAMPLES = 24;

/**
 * An order of xyz points in which every aligned run of 2^k is one cell of a k-d tree, down to runs of `smallestCell`.
 * O(n log n). `isRough` is as for `PointSlots`.
 */
export function spatialOrder(positions: Float32Array, smallestCell = 2, isRough = false): Uint32Array {
  const slots = new PointSlots(positions.slice(), isRough);
  const arrange = (start: number, end: number): void => {
    if (end - start <= smallestCell) return;
    const middle = start + (1 << (31 - Math.clz32(end - start - 1)));
    slots.selectAt(middle, start, end);
    arrange(start, middle);
    arrange(middle, end);
  };
  arrange(0, slots.order.length);
  return slots.order;
}

/** Points that are being sorted into a k-d tree. They move with their numbers, so that a cell is read in one sweep. */
export class PointSlots {
  /** For each slot, the number that its point had at first. */
  readonly order: Uint32Array;
  private readonly box = new Float32Array(6);

  /** The xyz are sorted in place. A rough sort judges a large cell's shape by a few of its points. */
  constructor(
    private readonly points: Float32Array,
    private readonly isRough = false,
  ) {
    this.order = sequence(points.length / 3);
  }

  /** Moves the points below the middle of a cell's longest side to its front, and returns where the others begin. */
  partition(start: number, end: number): number {
    const { points, box } = this;
    const axis = this.widestAxis(start, end);
    const plane = (box[axis] + box[3 + axis]) / 2;
    let middle = start;
    for (let slot = start; slot < end; slot++) if (points[3 * slot + axis] < plane) this.swap(slot, middle++);
    return middle;
  }

  /** Hoare's selection along a cell's longest side: afterwards no point before `nth` lies beyond one from `nth` on. */
  selectAt(nth: number, start: number, end: number): void {
    const { points } = this;
    const axis = this.widestAxis(start, end);
    for (let low = start, high = end - 1; low < high; ) {
      const pivot = points[3 * nth + axis];
      let i = low;
      let j = high;
      while (i <= j) {
        while (points[3 * i + axis] < pivot) i++;
        while (points[3 * j + axis] > pivot) j--;
        if (i <= j) this.swap(i++, j--);
      }
      if (j < nth) low = i;
      if (nth < i) high = j;
    }
  }

  private widestAxis(start: number, end: number): number {
    const { box } = this;
    // An odd step keeps out of tune with the pairs of triangles in a grid.
    const step = this.isRough ? ((end - start) / BOX_SAMPLES) | 1 : 1;
    writeBox(box, 0, this.points, 3 * start, 3 * end, 3 * step);
    let axis = 0;
    for (let other = 1; other < 3; other++)
      if (box[3 + other] - box[other] > box[3 + axis] - box[axis]) axis = other;
    return axis;
  }

  private swap(a: number, b: number): void {
    const { order, points } = this;
    const number = order[a];
    order[a] = order[b];
    order[b] = number;
    for (let axis = 0; axis < 3; axis++) {
      const value = points[3 * a + axis];
      points[3 * a + axis] = points[3 * b + axis];
      points[3 * b + axis] = value;
    }
  }
}

/** The sum of each triangle's corners. Each addition is in single precision: ties between centres decide a mesh's levels. */
export function tripledCenters(positions: Float32Array, indices: Uint32Array): Float32Array {
  const centers = new Float32Array(indices.length);
  for (let first = 0; first < indices.length; first += 3) {
    const a = 3 * indices[first];
    const b = 3 * indices[first + 1];
    const c = 3 * indices[first + 2];
    for (let axis = 0; axis < 3; axis++)
      centers[first + axis] = Math.fround(positions[a + axis] + positions[b + axis]) + positions[c + axis];
  }
  return centers;
}

/** Writes the min xyz and max xyz of the points from `start` to `end`, `stride` numbers apart. */
export function writeBox(
  boxes: Float32Array,
  to: number,
  points: Float32Array,
  start: number,
  end: number,
  stride = 3,
): void {
  let lowX = points[start];
  let lowY = points[start + 1];
  let lowZ = points[start + 2];
  let highX = lowX;
  let highY = lowY;
  let highZ = lowZ;
  for (let at = start + stride; at < end; at += stride) {
    const x = points[at];
    const y = points[at + 1];
    const z = points[at + 2];
    if (x < lowX) lowX = x;
    if (y < lowY) lowY = y;
    if (z < lowZ) lowZ = z;
    if (x > highX) highX = x;
    if (y > highY) highY = y;
    if (z > highZ) highZ = z;
  }
  boxes[to] = lowX;
  boxes[to + 1] = lowY;
  boxes[to + 2] = lowZ;
  boxes[to + 3] = highX;
  boxes[to + 4] = highY;
  boxes[to + 5] = highZ;
}
