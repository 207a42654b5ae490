/** The geometric error that goes unnoticed at some eccentricities, in rising order. */
export type ErrorCurve = readonly (readonly [eccentricityDeg: number, errorDeg: number])[];

/**
 * López Luro found that a busy player missed even an 80-triangle bunny beyond 13°. That mesh strays by about
 * 6.5% of its height, and we take it to have been 5° high.
 */
export const ABSORBED_CURVE: ErrorCurve = [[13, 0.32]];

/** Reads pairs such as `4:0.05,13:0.4`, in any order. */
export function parseCurve(text: string): ErrorCurve {
  const points = text.split(',').map((pair) => pair.split(':').map(Number) as [number, number]);
  return points.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}

/**
 * Runs straight from no error at the gaze through each point, and stays level after the last. It never falls:
 * where a later point allows less, that holds for the earlier ones too.
 */
export function errorDegAt(curve: ErrorCurve, eccentricityDeg: number): number {
  let [from, fromError] = [0, 0];
  for (const [index, [to]] of curve.entries()) {
    const toError = Math.min(...curve.slice(index).map(([, error]) => error));
    if (eccentricityDeg < to)
      return fromError + ((toError - fromError) * (eccentricityDeg - from)) / (to - from);
    [from, fromError] = [to, toError];
  }
  return fromError;
}
