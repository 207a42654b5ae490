// Draws each listed segment as an unlit quad that faces the eye.
#include "../residency/objects.wgsl"
#include "../surfaces/segment.wgsl"
#include "../surfaces/surface-fragment.wgsl"
#include "./line-tables.wgsl"

override WIREFRAME = false;
override CUTS_OUT = false;
// A draw leaves out the segments that belong to the other pass.
override DRAWS_LAYERED = false;
// X-ray chooses opacities itself.
override USES_ALPHA = true;

var drawnLines: texture_2d<u32>;

// A line often lies in a face, which would hide half of its width. So it comes this many widths towards the eye.
const LIFT_WIDTHS = 1.5;

struct Varyings { // @reflect
  @builtin(position) @invariant clip: vec4f,
  @location(0) position: vec3f,
  @location(1) color: vec4f,
  @location(2) @interpolate(flat, either) tag: u32,
  @location(3) pixel: vec3f,
}

@vertex
fn lineVertex(@builtin(vertex_index) vertex: u32) -> Varyings {
  let line = unpackDrawnLine(fetch(drawnLines, vertex / SEGMENT_VERTICES));
  let object = objectOfTag(line.tag);
  let placement = placementOf(object, view.eye);
  let first = fetch(lineEnds, 2u * line.segment);
  let second = fetch(lineEnds, 2u * line.segment + 1u);
  let start = placement * vec4f(bitcast<vec3f>(first.xyz), 1.0);
  let end = placement * vec4f(bitcast<vec3f>(second.xyz), 1.0);
  let extent = extentInView(start, end, lineWidthPx);
  if (line.isLayered != DRAWS_LAYERED || extent.x >= extent.y) { return Varyings(); }

  let along = directionOnScreen(mix(start, end, extent.x), mix(start, end, extent.y));
  let corner = cornerOfSegment(vertex, along, lineWidthPx, 0.5 * lineWidthPx);
  let share = select(extent.x, extent.y, corner.isAtEnd);
  let position = movedOnScreen(mix(start, end, share), corner.offsetPx);
  let lifted = position + towardsEye(position) * (LIFT_WIDTHS * lineWidthPx * pixelSizeAt(position));
  let own = mix(unpack4x8unorm(first.w), unpack4x8unorm(second.w), share);
  let color = vec4f(select(own.rgb, bytesOf(line.color) / 255.0, line.color >> 24u != 0u), own.a);
  let clip = nudgedByObject(view.clipFromWorld * vec4f(lifted, 1.0), object);
  // Sections cut it where it really lies.
  return Varyings(clip, position, color, line.tag, pixelOfClip(clip));
}

fn surfaceAt(in: Varyings) -> Surface {
  var surface: Surface;
  surface.position = in.position;
  surface.normal = -view.forward;
  surface.color = fromDisplay(in.color.rgb);
  surface.roughness = 1.0;
  surface.unlit = true;
  surface.exists = true;
  surface.tag = tagOf(objectOfTag(in.tag), opacityOfTag(in.tag) * select(1.0, in.color.a, USES_ALPHA));
  return surface;
}
