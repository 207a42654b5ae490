import { magnification, peripheralScale } from '../../perception/acuity.ts';
import { lastWhere } from '../../perception/bisect.ts';
import { DRIFT_SPEED, motionWidening } from '../../perception/contrast-sensitivity.ts';
import { ABSORBED_CURVE, errorDegAt, parseCurve } from '../../perception/error-curve.ts';
import {
  DEGREES_PER_RADIAN,
  eccentricityDeg,
  leastEccentricityDeg,
  type PicturePoint,
  pixelsPerDegree,
} from '../../perception/viewing.ts';
import { tanHalfFov } from '../../scene/camera.ts';
import shader from '../../shaders/perception/tolerance.wgsl';
import { GAZE_SLACK_DEG } from './eye-movement.ts';
import type { GazeSettings } from './settings.ts';
import { isOrthographic, type Sight } from './sight.ts';

const { CURVE_POINTS, CURVE_POINTS_PER_OCTAVE } = shader.constants;

const MOTION_CURVE = Array.from({ length: CURVE_POINTS }, (_, point) =>
  motionWidening(DRIFT_SPEED * 2 ** (point / CURVE_POINTS_PER_OCTAVE)),
);

/** `foveaAngle` and `curves` of `perception/gaze.wgsl`, for a gaze at `point`. */
export function tabulateCurves(
  sight: Sight,
  point: PicturePoint,
  settings: GazeSettings,
): { foveaAngle: number; curves: number[][] } {
  const { meridian, shrink, foveaDeg } = settings;
  const isMeasured = settings.curve !== 'none';
  const presetCurve = settings.preset === 'absorbed' ? ABSORBED_CURVE : [];
  const curve = isMeasured ? parseCurve(settings.curve) : presetCurve;
  const pxPerDeg = pixelsPerDegree(1 / sight.heightPx, sight.distance);
  const eccentricityAt = eccentricityByAngle(sight, point);

  const foveaAngle = lastWhere((angle) => eccentricityAt(angle) < foveaDeg + GAZE_SLACK_DEG, 0, Math.PI);
  const curves = MOTION_CURVE.map((byMotion, index) => {
    const angle = Math.min(foveaAngle + Math.PI * (index / (CURVE_POINTS - 1)) ** 2, Math.PI);
    const degrees = eccentricityAt(angle);
    return [
      isMeasured ? 1 : 1 / magnification(degrees, meridian),
      errorDegAt(curve, degrees) * pxPerDeg,
      peripheralScale(degrees, shrink, meridian),
      byMotion,
    ];
  });
  return { foveaAngle, curves };
}

/** The least that a turn of the camera by one radian moves anything in the picture, in degrees at the eye. */
export function degreesPerCameraRadian({ camera, slopeRatio }: Sight, aspect: number): number {
  const cornerSlope = tanHalfFov(camera) * Math.hypot(1, aspect);
  const stretch = isOrthographic(camera) ? 1 : 1 + cornerSlope ** 2;
  return DEGREES_PER_RADIAN * slopeRatio * Math.min(stretch / (1 + (slopeRatio * cornerSlope) ** 2), 1);
}

/** From the camera's angle off the line of sight to the least eccentricity that it can mean for the viewer. */
function eccentricityByAngle(sight: Sight, point: PicturePoint): (angleRad: number) => number {
  const slopePerHeight = 2 * tanHalfFov(sight.camera);
  const offCenter = Math.hypot(...point);
  if (!isOrthographic(sight.camera))
    return (angle) => leastEccentricityDeg(angle, offCenter * slopePerHeight, sight.slopeRatio);
  // A length on the screen spans the least angle where it leads away from the centre.
  return (angle) => {
    const outwards = Math.tan(Math.min(angle, Math.PI / 2)) / slopePerHeight;
    return eccentricityDeg([offCenter, 0], [offCenter + outwards, 0], sight.distance);
  };
}
