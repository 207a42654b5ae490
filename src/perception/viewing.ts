export const DEGREES_PER_RADIAN = 180 / Math.PI;
const MM_PER_INCH = 25.4;

/** A point of a flat picture, from its centre. */
export type PicturePoint = readonly [x: number, y: number];

/** The height of a pixel on a screen with this diagonal and this many pixels. */
export function pixelPitchMm(diagonalInches: number, widthPx: number, heightPx: number): number {
  return (diagonalInches * MM_PER_INCH) / Math.hypot(widthPx, heightPx);
}

/**
 * The angle between two points of a picture, at an eye that is `distance` in front of its centre.
 * All three are in one unit, such as millimetres.
 */
export function eccentricityDeg([ax, ay]: PicturePoint, [bx, by]: PicturePoint, distance: number): number {
  const across = Math.hypot(distance * (ax - bx), distance * (ay - by), ax * by - ay * bx);
  return DEGREES_PER_RADIAN * Math.atan2(across, ax * bx + ay * by + distance * distance);
}

/** At the centre of the picture, where a degree has the fewest. */
export function pixelsPerDegree(pitchMm: number, distanceMm: number): number {
  return distanceMm / pitchMm / DEGREES_PER_RADIAN;
}

/** Half a turn is enough, since the two sides of the line from the centre through the gaze are alike. */
const BEARINGS = Array.from({ length: 13 }, (_, step) => (step * Math.PI) / 12);

/**
 * The least eccentricity of anything that lies `angleRad` from the gaze, as seen by a perspective camera.
 * `gazeSlope` is the tangent of the camera's angle from the picture's centre to the gaze, and a tangent at
 * the viewer's eye is `slopeRatio` times the camera's.
 */
export function leastEccentricityDeg(angleRad: number, gazeSlope: number, slopeRatio: number): number {
  const tilt = Math.atan(gazeSlope);
  const seenTilt = Math.atan(slopeRatio * gazeSlope);
  const eccentricities = BEARINGS.map((bearing) => {
    const [outwards, along] = [Math.sin(angleRad) * Math.cos(bearing), Math.cos(angleRad)];
    const x = slopeRatio * (outwards * Math.cos(tilt) + along * Math.sin(tilt));
    const y = slopeRatio * Math.sin(angleRad) * Math.sin(bearing);
    const z = along * Math.cos(tilt) - outwards * Math.sin(tilt);
    const across = Math.hypot(y, x * Math.cos(seenTilt) - z * Math.sin(seenTilt));
    return Math.atan2(across, x * Math.sin(seenTilt) + z * Math.cos(seenTilt));
  });
  return DEGREES_PER_RADIAN * Math.min(...eccentricities);
}
