/** Rovamo and Virsu's coefficients of eccentricity and of its cube, along each half-meridian of the visual field. */
const MERIDIANS = {
  temporal: [0.29, 0.000012],
  nasal: [0.33, 0.00007],
  superior: [0.42, 0.00012],
  inferior: [0.42, 0.000055],
} as const;

export type Meridian = keyof typeof MERIDIANS;

/** Cortical magnification: acuity as a share of the fovea's. It falls most slowly on the temporal side. */
export function magnification(eccentricityDeg: number, meridian: Meridian = 'temporal'): number {
  const [linear, cubic] = MERIDIANS[meridian];
  return 1 / (1 + linear * eccentricityDeg + cubic * eccentricityDeg ** 3);
}

/** What an object's size is multiplied by under peripheral scaling. At a `strength` of 1 it is the magnification. */
export function peripheralScale(eccentricityDeg: number, strength: number, meridian?: Meridian): number {
  return 1 - strength * (1 - magnification(eccentricityDeg, meridian));
}
