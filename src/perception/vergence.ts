import { DEGREES_PER_RADIAN } from './viewing.ts';

export const EYE_SPACING_METERS = 0.063;
/** Differences of vergence up to this are taken to be fused, and cost no acuity. */
export const FUSED_DEG = 0.25;
export const FUSION_FALLOFF_DEG = 0.63;

/** The angle between the two eyes' lines of sight to a point straight ahead. */
export function vergenceDeg(depthMeters: number): number {
  return 2 * DEGREES_PER_RADIAN * Math.atan2(EYE_SPACING_METERS / 2, depthMeters);
}

/** Ohshima's acuity, from 0 to 1, for what lies at another depth than the eyes converge on. */
export function fusionAcuity(vergenceDifferenceDeg: number): number {
  return Math.exp(-Math.max(Math.abs(vergenceDifferenceDeg) - FUSED_DEG, 0) / FUSION_FALLOFF_DEG);
}
