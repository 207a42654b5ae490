import { checkArgument } from '../errors.ts';
import { type Bounds, centerOf, cornersOf, radiusOf } from './bounds.ts';
import {
  add,
  cross,
  distance,
  dot,
  isVec3,
  length,
  lerp,
  normalize,
  scale,
  subtract,
  type Vec3,
} from './vector.ts';

/** Where a camera stands and what it looks at, in scene units. */
export interface CameraPose {
  readonly eye: Vec3;
  readonly target: Vec3;
  /** Y by default. */
  readonly up?: Vec3;
  /** Vertical field of view in degrees, 50 by default. */
  readonly fov?: number;
  /** An orthographic camera shows, at every depth, what a perspective one shows at the target. */
  readonly projection?: 'perspective' | 'orthographic';
}

/** A pose with its defaults filled in. */
export type Camera = Required<CameraPose>;

export const DEFAULT_CAMERA: Camera = {
  eye: [0, 0, 1],
  target: [0, 0, 0],
  up: [0, 1, 0],
  fov: 50,
  projection: 'perspective',
};

/** From above and to one side, so that three faces of a box show. */
const THREE_QUARTER_VIEW: Vec3 = normalize([0.55, 0.6, 1]);
const FRAMING_MARGIN = 1.08;

/** The camera with the given fields changed. */
export function updateCamera(camera: Camera, change: Partial<CameraPose>): Camera {
  const { eye = camera.eye, target = camera.target, up = camera.up, fov = camera.fov } = change;
  const { projection = camera.projection } = change;
  checkArgument(
    isVec3(eye) && isVec3(target) && isVec3(up),
    "A camera's eye, target and up are three finite numbers each.",
  );
  checkArgument(distance(eye, target) > 0, "A camera's eye and target must differ.");
  checkArgument(fov > 0 && fov < 180, `A camera's fov lies between 0 and 180 degrees, not ${fov}.`);
  checkArgument(
    projection === 'perspective' || projection === 'orthographic',
    'A projection is perspective or orthographic.',
  );
  return { eye: [...eye], target: [...target], up: [...up], fov, projection };
}

/** Unit axes of a camera. Looking straight along `up` is allowed: north (-z) is then at the top. */
export function axesOf({ eye, target, up = [0, 1, 0] }: CameraPose): {
  right: Vec3;
  up: Vec3;
  forward: Vec3;
} {
  const forward = normalize(subtract(target, eye));
  const candidates: Vec3[] = [up, [0, 0, -1], [0, 1, 0]];
  const sides = candidates.map((candidate) => cross(forward, candidate));
  const right = normalize(sides.find((side) => length(side) > 1e-6) ?? [1, 0, 0]);
  return { right, up: cross(right, forward), forward };
}

export const tanHalfFov = (camera: Camera): number => Math.tan((camera.fov * Math.PI) / 360);

/** The camera moved so that the box just fills a picture of this width-to-height ratio, seen from `direction`. */
export function frameBounds(
  camera: Camera,
  bounds: Bounds,
  aspect: number,
  direction = THREE_QUARTER_VIEW,
): Camera {
  const target = centerOf(bounds);
  const { right, up, forward } = axesOf({ eye: direction, target: [0, 0, 0], up: camera.up });
  const slope = tanHalfFov(camera) / FRAMING_MARGIN;
  const distances = cornersOf(bounds).map((corner) => {
    const offset = subtract(corner, target);
    const reach = Math.max(Math.abs(dot(offset, right)) / aspect, Math.abs(dot(offset, up)));
    return reach / slope - dot(offset, forward);
  });
  const range = radiusOf(bounds) > 0 ? Math.max(...distances) : 1;
  return { ...camera, target, eye: add(target, scale(forward, -range)) };
}

/** The pose at `t`, from 0 to 1, along poses that are evenly spaced in time. */
export function poseAlong(path: readonly CameraPose[], t: number): CameraPose {
  const place = Math.min(Math.max(t, 0), 1) * (path.length - 1);
  const from = path[Math.floor(place)];
  const to = path[Math.ceil(place)];
  return { ...from, eye: lerp(from.eye, to.eye, place % 1), target: lerp(from.target, to.target, place % 1) };
}
