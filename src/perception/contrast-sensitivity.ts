import { lastWhere } from './bisect.ts';

/** In degrees a second. Even an eye that holds still drifts this fast. */
export const DRIFT_SPEED = 0.15;

/** Daly's constants, which fit Kelly's measurements to a bright screen. */
const GAIN = 1.14;
const FREQUENCY_SCALE = 0.67;
const SPEED_SCALE = 1.7;
/** In cycles a degree. Nobody sees this. */
const BEYOND_SIGHT = 100;

/** Mannos and Sakrison's sensitivity to a still grating, from 0 to about 1. */
export function staticSensitivity(cyclesPerDegree: number): number {
  const scaled = 0.114 * cyclesPerDegree;
  return 2.6 * (0.0192 + scaled) * Math.exp(-(scaled ** 1.1));
}

/** Daly's sensitivity to a grating that moves on the retina: the inverse of the least contrast that is seen. */
export function movingSensitivity(cyclesPerDegree: number, degreesPerSecond: number): number {
  const speed = SPEED_SCALE * Math.max(degreesPerSecond, DRIFT_SPEED);
  const scale = 6.1 + 7.3 * Math.abs(Math.log10(speed / 3)) ** 3;
  const frequency = FREQUENCY_SCALE * 2 * Math.PI * cyclesPerDegree;
  return scale * GAIN * speed * frequency ** 2 * Math.exp((-2 * frequency) / falloffOf(degreesPerSecond));
}

/** The finest grating that is still seen at full contrast, in cycles a degree. */
export function highestVisibleFrequency(degreesPerSecond: number): number {
  const peak = falloffOf(degreesPerSecond) / (FREQUENCY_SCALE * 2 * Math.PI);
  return lastWhere((frequency) => movingSensitivity(frequency, degreesPerSecond) >= 1, peak, BEYOND_SIGHT);
}

/** How many times coarser the finest visible detail is at this speed on the retina than at rest. */
export function motionWidening(degreesPerSecond: number): number {
  return highestVisibleFrequency(DRIFT_SPEED) / highestVisibleFrequency(degreesPerSecond);
}

function falloffOf(degreesPerSecond: number): number {
  return 45.9 / (SPEED_SCALE * Math.max(degreesPerSecond, DRIFT_SPEED) + 2);
}
