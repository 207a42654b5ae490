/** How much narrower the inner rings are than the outer ones. */
export const RING_STEEPNESS = 100;

/** Where each of López Luro's rings about the gaze ends, innermost first. The last one ends at `reach`. */
export function ringEnds(count: number, reach: number): number[] {
  return Array.from({ length: count }, (_, ring) => {
    const left = (count - ring - 1) / count;
    return reach * (1 - Math.log1p(RING_STEEPNESS * left) / Math.log1p(RING_STEEPNESS));
  });
}
