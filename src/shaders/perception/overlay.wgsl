// Lines about the gaze: where each ring ends, or where the allowed error doubles, which is about one level.
#include "../common/color.wgsl"
#include "./tolerance.wgsl"

var<uniform> errorPx: f32;

const DOT_RADIUS_PX = 2.5;
const LINE_RADIUS_PX = 1.0;
const OUTLINE_PX = 1.0;

// Some point that a pixel shows, relative to the eye.
fn pointAt(pixel: vec2f) -> vec4f {
  let aside = (pixel - 0.5 * view.sizePx) * unitsPerPixelAt(gaze.range);
  return vec4f(gaze.range * view.forward + aside.x * view.right - aside.y * view.up, 0.0);
}

// How many pixels away a smooth measure is at `line`.
fn pixelsTo(line: f32, measure: f32) -> f32 {
  return abs(measure - line) / max(length(vec2f(dpdx(measure), dpdy(measure))), 1e-9);
}

@fragment
fn drawRings(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let point = pointAt(pixel.xy);
  let fromGazePx = pixelsFromGaze(point);
  let level = select(log2(tolerablePx(errorPx, point, true) / errorPx), ringAt(fromGazePx), BY_RINGS);
  let line = clamp(round(level), 1.0, select(30.0, gaze.ringCount - 1.0, BY_RINGS));
  let toLevelPx = pixelsTo(line, level);

  let offset = point.xyz - gaze.origin;
  let along = select(dot(offset, gaze.direction), gaze.range, view.orthographic != 0u);
  let toFoveaPx = pixelsTo(gaze.foveaAngle, atan2(length(cross(offset, gaze.direction)), along));
  let toDotPx = fromGazePx - DOT_RADIUS_PX;
  let toWhitePx = select(min(toDotPx, toFoveaPx), toDotPx, BY_RINGS);

  let color = select(colorOfHue(line / 9.0), vec3f(1.0), toWhitePx < toLevelPx);
  let inside = LINE_RADIUS_PX + 0.5 - min(toLevelPx, toWhitePx);
  return gaze.trust * vec4f(color * saturate(inside), saturate(inside + OUTLINE_PX));
}
