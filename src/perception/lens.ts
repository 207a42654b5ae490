/** A thin lens and its sensor. Lengths are in scene units. */
export interface Lens {
  readonly focalLength: number;
  /** The diameter of the opening. */
  readonly aperture: number;
  readonly sensorHeight: number;
}

/** A lens in photographers' terms. */
export interface LensTerms {
  readonly fStop: number;
  readonly sensorHeightMm: number;
  /** Vertical. */
  readonly fovDeg: number;
  readonly metersPerUnit: number;
}

/** No lens focuses at or within its focal length. Such a distance blurs as this many focal lengths do. */
const NEAREST_FOCUS = 1.01;

export function lensOf({ fStop, sensorHeightMm, fovDeg, metersPerUnit }: LensTerms): Lens {
  const sensorHeight = sensorHeightMm / 1000 / metersPerUnit;
  const focalLength = sensorHeight / (2 * Math.tan((fovDeg * Math.PI) / 360));
  return { focalLength, aperture: focalLength / fStop, sensorHeight };
}

/** The nearest distance that the lens can focus on. */
export const nearestFocusOf = (lens: Lens): number => NEAREST_FOCUS * lens.focalLength;

/** The diameter of the circle that a point at `depth` makes, as a share of the picture's height. `depth` may be infinite. */
export function circleOfConfusion(lens: Lens, focus: number, depth: number): number {
  const { aperture, focalLength, sensorHeight } = lens;
  const atInfinity = (aperture * focalLength) / (Math.max(focus, nearestFocusOf(lens)) - focalLength);
  return (atInfinity * Math.abs(1 - focus / depth)) / sensorHeight;
}

/** The frame time at which accommodation takes exactly the published step. */
const FILTER_STEP_SECONDS = 1 / 60;

/**
 * The share of a change of depth that an eye has still to follow after this long. A step of Hillaire et al.'s
 * low-pass filter leaves τ / (τ + T). Repeating one fixed step, also by fractions, makes every frame rate agree.
 */
export function remainingAfter(seconds: number, cutoffHz: number): number {
  const timeConstant = 1 / (2 * Math.PI * cutoffHz);
  return (timeConstant / (timeConstant + FILTER_STEP_SECONDS)) ** (seconds / FILTER_STEP_SECONDS);
}
