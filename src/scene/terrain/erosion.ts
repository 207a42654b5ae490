/** A square of heights, row by row. */
export interface Land {
  readonly side: number;
  readonly heights: Float32Array;
}

export interface Weather {
  /** Added to each point before each step. Where it is 0, the land is at rest, and rivers end. */
  readonly uplift: Float32Array;
  /** How fast a river cuts down, for the square root of the share of the land that drains into it. */
  readonly incision: number;
  /** From 0 to 1: how far a point slumps towards the mean of its neighbours in a step. */
  readonly creep: number;
}

/**
 * Wears valleys into land, in place, by the stream power law, solved from the outlets upstream as Braun and
 * Willett do. Each step is O(points). Returns the number of points that drain through each point.
 */
export function erode(
  { side, heights }: Land,
  { uplift, incision, creep }: Weather,
  steps: number,
): Float32Array {
  const count = heights.length;
  const receivers = new Int32Array(count);
  const order = new Int32Array(count);
  const drained = new Float32Array(count);
  for (let step = 0; step < steps; step++) {
    for (let at = 0; at < count; at++) heights[at] += uplift[at];
    findReceivers(side, heights, receivers);
    drain(receivers, order, drained);
    for (let i = count - 1; i >= 0; i--) {
      const at = order[i];
      const receiver = receivers[at];
      if (receiver === at || uplift[at] === 0) continue;
      const offset = Math.abs(receiver - at);
      const rate = incision * Math.sqrt(drained[at]) * (offset === 1 || offset === side ? 1 : Math.SQRT1_2);
      heights[at] = (heights[at] + rate * heights[receiver]) / (1 + rate);
    }
    for (let at = side; at < count - side; at++) {
      if ((at + 1) % side <= 1) continue;
      const mean = (heights[at - 1] + heights[at + 1] + heights[at - side] + heights[at + side]) / 4;
      heights[at] += creep * (mean - heights[at]);
    }
  }
  return drained;
}

/** Each point's steepest way down, or itself where there is none. */
function findReceivers(side: number, heights: Float32Array, receivers: Int32Array): void {
  for (let y = 0; y < side; y++) {
    for (let x = 0; x < side; x++) {
      const at = y * side + x;
      let steepest = 0;
      receivers[at] = at;
      for (let row = Math.max(y - 1, 0); row <= y + 1 && row < side; row++) {
        for (let column = Math.max(x - 1, 0); column <= x + 1 && column < side; column++) {
          const drop =
            (heights[at] - heights[row * side + column]) * (row === y || column === x ? 1 : Math.SQRT1_2);
          if (drop <= steepest) continue;
          steepest = drop;
          receivers[at] = row * side + column;
        }
      }
    }
  }
}

/** Orders points so that each comes before its receiver, and sums what drains through each. */
function drain(receivers: Int32Array, order: Int32Array, drained: Float32Array): void {
  const DONE = 255;
  const waitingFor = new Uint8Array(receivers.length);
  for (let at = 0; at < receivers.length; at++) if (receivers[at] !== at) waitingFor[receivers[at]]++;
  drained.fill(1);
  let ordered = 0;
  for (let source = 0; source < receivers.length; source++) {
    for (let at = source; waitingFor[at] === 0; at = receivers[at]) {
      order[ordered++] = at;
      waitingFor[at] = DONE;
      if (receivers[at] === at) break;
      drained[receivers[at]] += drained[at];
      waitingFor[receivers[at]]--;
    }
  }
}

/** The same land with a point between every two, by the four-point rule, which keeps it smooth. */
export function subdivide({ side, heights }: Land): Land {
  const finer = 2 * side - 1;
  // Each pass doubles the rows' length and transposes.
  const stretch = (source: Float32Array, rows: number): Float32Array => {
    const result = new Float32Array(finer * rows);
    for (let row = 0; row < rows; row++) {
      const at = (x: number): number => source[row * side + Math.min(Math.max(x, 0), side - 1)];
      for (let x = 0; x < side; x++) {
        result[2 * x * rows + row] = at(x);
        if (x < side - 1)
          result[(2 * x + 1) * rows + row] = (9 * (at(x) + at(x + 1)) - at(x - 1) - at(x + 2)) / 16;
      }
    }
    return result;
  };
  return { side: finer, heights: stretch(stretch(heights, side), finer) };
}
