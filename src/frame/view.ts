import { mat4 } from 'gl-matrix';
import { type Bounds, centerOf, radiusOf } from '../scene/bounds.ts';
import { axesOf, type Camera, tanHalfFov } from '../scene/camera.ts';
import { distance, dot, subtract, type Vec3 } from '../scene/vector.ts';
import { WHOLE_PICTURE, type Window } from '../scene/window.ts';

/** The members of `View` in `frame/view.wgsl`. */
export type ViewUniform = {
  /** To reversed-Z clip space, from positions relative to `eye`. */
  readonly clipFromWorld: readonly number[];
  /** Relative to the scene's origin, and rounded to floats. The matrix makes up for the rounding. */
  readonly eye: Vec3;
  readonly pixelsPerUnit: number;
  readonly forward: Vec3;
  readonly right: Vec3;
  readonly up: Vec3;
  readonly orthographic: boolean;
  readonly nearDepth: number;
  readonly farDepth: number;
  readonly sizePx: readonly [number, number];
};

/** A camera and the picture that it makes. */
export interface View {
  readonly camera: Camera;
  readonly width: number;
  readonly height: number;
  /** Of the camera's whole picture, even where `window` shows a part of it. */
  readonly aspect: number;
  /** Where in each pixel the view looks, in pixels right and down from the centre. */
  readonly jitter: readonly [x: number, y: number];
  /** The point, in the scene's own coordinates, that shaders' world positions are relative to. */
  readonly worldOrigin: Vec3;
  /** Bind it as `view`. */
  readonly uniform: ViewUniform;
}

export interface ViewShape {
  readonly width: number;
  readonly height: number;
  readonly aspect?: number;
  /** The part of the camera's picture that fills this one. It may lie off centre, as for a point on a lens. */
  readonly window?: Window;
  readonly jitter?: View['jitter'];
}

/** Reversed-Z with float depth loses nothing to a close near plane; only clipping gets less exact. */
const NEAR_FRACTION = 2e-4;

export function createView(
  camera: Camera,
  shape: ViewShape,
  scene: { readonly origin: Vec3; readonly bounds: Bounds },
): View {
  const { width, height, aspect = width / height, window = WHOLE_PICTURE, jitter = [0, 0] } = shape;
  const { right, up, forward } = axesOf(camera);
  const exactEye = subtract(camera.eye, scene.origin);
  const eye: Vec3 = [Math.fround(exactEye[0]), Math.fround(exactEye[1]), Math.fround(exactEye[2])];
  const residual = subtract(exactEye, eye);
  const orthographic = camera.projection === 'orthographic';

  const range = distance(camera.eye, camera.target);
  const radius = radiusOf(scene.bounds) || range;
  const centerDepth = dot(subtract(centerOf(scene.bounds), camera.eye), forward);
  const nearDepth = orthographic ? centerDepth - 1.1 * radius : NEAR_FRACTION * Math.min(range, radius);
  const farDepth = centerDepth + 2 * radius;

  // Rows of a matrix to x and y over the whole picture, reversed-Z depth, and w. Only an orthographic view has a far plane.
  const halfHeight = tanHalfFov(camera) * (orthographic ? range : 1);
  const along = (axis: Vec3, factor: number, offset = 0): number[] => [
    ...axis.map((part) => part * factor),
    offset - factor * dot(axis, residual),
  ];
  const depthScale = 1 / (farDepth - nearDepth);
  const w = orthographic ? [0, 0, 0, 1] : along(forward, 1);
  const z = orthographic ? along(forward, -depthScale, farDepth * depthScale) : [0, 0, 0, nearDepth];
  const cropped = (row: number[], low: number, high: number, shift: number): number[] =>
    row.map((part, i) => (2 * part - (low + high) * w[i]) / (high - low) + shift * w[i]);
  const x = cropped(along(right, 1 / (halfHeight * aspect)), window[0], window[2], (-2 * jitter[0]) / width);
  const y = cropped(along(up, 1 / halfHeight), window[1], window[3], (2 * jitter[1]) / height);

  return {
    camera,
    width,
    height,
    aspect,
    jitter,
    worldOrigin: subtract(camera.eye, residual),
    uniform: {
      clipFromWorld: mat4.transpose([], [...x, ...y, ...z, ...w]) as number[],
      eye,
      pixelsPerUnit: height / (halfHeight * (window[3] - window[1])),
      forward,
      right,
      up,
      orthographic,
      nearDepth,
      farDepth,
      sizePx: [width, height],
    },
  };
}

export interface PixelRect {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** A part of a view, with the very same pixels. */
export function cropView(view: View, { left, top, width, height }: PixelRect): View {
  const shift = [(view.width - 2 * left) / width - 1, 1 - (view.height - 2 * top) / height, 0] as const;
  const crop = mat4.scale([], mat4.fromTranslation([], shift), [view.width / width, view.height / height, 1]);
  const clipFromWorld = mat4.multiply([], crop, view.uniform.clipFromWorld as number[]) as number[];
  return { ...view, width, height, uniform: { ...view.uniform, clipFromWorld, sizePx: [width, height] } };
}

/** A point in the scene's own coordinates to clip-space x, y and w. */
export function projectPoint({ uniform, worldOrigin }: View, point: Vec3): Vec3 {
  const m = uniform.clipFromWorld;
  const [x, y, z] = subtract(point, worldOrigin);
  const row = (i: number): number => m[i] * x + m[4 + i] * y + m[8 + i] * z + m[12 + i];
  return [row(0), row(1), row(3)];
}

/** The matrix that takes world positions of `view` to the clip space of `other`. */
export function clipOfOtherView(view: View, other: View): number[] {
  return mat4.translate(
    [],
    other.uniform.clipFromWorld,
    subtract(view.worldOrigin, other.worldOrigin),
  ) as number[];
}

/** The distance along the view direction for a value of the depth buffer, as `viewDepthOf` in WGSL. */
export function viewDepthOf({ uniform }: View, bufferDepth: number): number {
  const { orthographic, nearDepth, farDepth } = uniform;
  return orthographic ? farDepth + (nearDepth - farDepth) * bufferDepth : nearDepth / bufferDepth;
}
