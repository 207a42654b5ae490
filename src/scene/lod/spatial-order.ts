import { sequence } from './arrays.ts';

/** An order of xyz points in which every aligned run of 2^k is one cell of a k-d tree. O(n log n). */
export function spatialOrder(positions: Float32Array): Uint32Array {
  const order = sequence(positions.length / 3);
  const arrange = (start: number, end: number): void => {
    if (end - start <= 2) return;
    const middle = start + 2 ** (31 - Math.clz32(end - start - 1));
    select(order, start, end, middle, positions, widestAxis(order, start, end, positions));
    arrange(start, middle);
    arrange(middle, end);
  };
  arrange(0, order.length);
  return order;
}

function widestAxis(order: Uint32Array, start: number, end: number, positions: Float32Array): number {
  let widest = 0;
  for (let axis = 0, width = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let i = start; i < end; i++) {
      low = Math.min(low, positions[3 * order[i] + axis]);
      high = Math.max(high, positions[3 * order[i] + axis]);
    }
    if (high - low > width) [widest, width] = [axis, high - low];
  }
  return widest;
}

/** Hoare's selection: afterwards no point before `nth` lies beyond one from `nth` on. */
function select(
  order: Uint32Array,
  start: number,
  end: number,
  nth: number,
  positions: Float32Array,
  axis: number,
): void {
  for (let low = start, high = end - 1; low < high; ) {
    const pivot = positions[3 * order[nth] + axis];
    let i = low;
    let j = high;
    while (i <= j) {
      while (positions[3 * order[i] + axis] < pivot) i++;
      while (positions[3 * order[j] + axis] > pivot) j--;
      if (i > j) break;
      const swapped = order[i];
      order[i++] = order[j];
      order[j--] = swapped;
    }
    if (j < nth) low = i;
    if (nth < i) high = j;
  }
}
