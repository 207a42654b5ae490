const STEPS = 32;

/** The last value from `low` to `high` for which a condition holds, if it holds up to some value and not beyond. */
export function lastWhere(holds: (value: number) => boolean, low: number, high: number): number {
  let [below, above] = [low, high];
  for (let step = 0; step < STEPS; step++) {
    const middle = (below + above) / 2;
    if (holds(middle)) below = middle;
    else above = middle;
  }
  return below;
}
