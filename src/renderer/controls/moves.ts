import { axesOf, type Camera, tanHalfFov } from '../../scene/camera.ts';
import {
  add,
  cross,
  distance,
  dot,
  lerp,
  normalize,
  scale,
  subtract,
  type Vec3,
} from '../../scene/vector.ts';

/** A place or a step on the picture, in picture heights: rightwards and upwards, and for a place, from the centre. */
export type PictureOffset = readonly [right: number, up: number];

/** Just short of straight up or down, where left and right would swap. */
const MAX_PITCH_RAD = Math.PI / 2 - 1e-3;

export const rangeOf = ({ eye, target }: Camera): number => distance(eye, target);

/** How far ahead of the eye a point lies, along the line of sight. */
export const depthOf = (camera: Camera, point: Vec3): number =>
  dot(subtract(point, camera.eye), axesOf(camera).forward);

export function shift(camera: Camera, step: Vec3): Camera {
  return { ...camera, eye: add(camera.eye, step), target: add(camera.target, step) };
}

/** Turns the view to the right and upwards, about the eye. */
export function turn(camera: Camera, rightRad: number, upRad: number): Camera {
  const forward = turnedForward(camera, rightRad, upRad);
  return { ...camera, target: add(camera.eye, scale(forward, rangeOf(camera))) };
}

/** Turns the view to the right and upwards, about the target. */
export function orbit(camera: Camera, rightRad: number, upRad: number): Camera {
  const forward = turnedForward(camera, rightRad, upRad);
  return { ...camera, eye: subtract(camera.target, scale(forward, rangeOf(camera))) };
}

/** Slides the camera so that what lies at the target's depth moves by `step` on the picture. */
export function pan(camera: Camera, step: PictureOffset): Camera {
  return shift(camera, scale(offsetAtTarget(camera, step), -1));
}

/** Multiplies the distance to the target by `factor`. Whatever is seen at `place` stays there. */
export function zoom(camera: Camera, factor: number, place: PictureOffset): Camera {
  const anchor = add(camera.target, offsetAtTarget(camera, place));
  return { ...camera, eye: lerp(anchor, camera.eye, factor), target: lerp(anchor, camera.target, factor) };
}

/** Slides the target along the line of sight, which leaves a perspective picture as it is. */
export function withRange(camera: Camera, range: number): Camera {
  return { ...camera, target: add(camera.eye, scale(axesOf(camera).forward, range)) };
}

/** The unit direction in which the camera faces, on the ground. */
export function headingOf(camera: Camera): Vec3 {
  return normalize(cross(camera.up, axesOf(camera).right));
}

function turnedForward(camera: Camera, rightRad: number, upRad: number): Vec3 {
  const { right, forward } = axesOf(camera);
  const vertical = normalize(camera.up);
  const heading = headingOf(camera);
  const wanted = Math.atan2(dot(forward, vertical), dot(forward, heading)) + upRad;
  const pitch = Math.min(Math.max(wanted, -MAX_PITCH_RAD), MAX_PITCH_RAD);
  return mix(mix(heading, right, rightRad), vertical, pitch);
}

/** The direction that lies `angle` from one unit axis towards another, at right angles to it. */
function mix(from: Vec3, towards: Vec3, angleRad: number): Vec3 {
  return add(scale(from, Math.cos(angleRad)), scale(towards, Math.sin(angleRad)));
}

function offsetAtTarget(camera: Camera, [rightwards, upwards]: PictureOffset): Vec3 {
  const { right, up } = axesOf(camera);
  const pictureHeight = 2 * tanHalfFov(camera) * rangeOf(camera);
  return scale(add(scale(right, rightwards), scale(up, upwards)), pictureHeight);
}
