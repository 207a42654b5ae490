// Draws the spans of caps, and cut lines, as surfaces that lie in their section planes.
#include "../surfaces/segment.wgsl"
#include "../surfaces/surface-fragment.wgsl"
#include "./stroke.wgsl"

override WIREFRAME = false;
override CUTS_OUT = false;
// Spans, or else cut lines.
override IS_CAP = false;
override HATCHED = false;
// A draw leaves out the strokes that belong to the other pass.
override DRAWS_LAYERED = false;

var strokes: texture_2d<u32>;
// For each pixel, the solid whose cap shows there.
var capOwners: texture_2d<u32>;

// Shares of the object's own colour.
const CAP_SHADE = 0.42;
const HATCHED_CAP_SHADE = 0.9;
const LINE_SHADE = 0.18;
const HATCH_SPACING_PX = 6u;

// Towards the eye, in pixels along the slope: enough to undo the snapping of vertices, and a line more than a cap.
const CAP_LIFT_PX = 0.1;
const LINE_LIFT_PX = 0.3;
// As a share of the depth, for a plane that has no slope. It exceeds any nudge.
const LINE_LIFT = 3e-5;
// Where a plane is seen edge on, a corner leaves it rather than slide further than this many pixels.
const MAX_SLIDE_PX = 16.0;

struct Varyings { // @reflect
  @builtin(position) @invariant clip: vec4f,
  @location(0) position: vec3f,
  @location(1) @interpolate(flat, either) normal: vec3f,
  @location(2) @interpolate(flat, either) tagColorAndSolid: vec3u,
  @location(3) pixel: vec3f,
}

fn cornerOfStroke(stroke: Stroke, vertex: u32) -> vec3f {
  let widthPx = f32(stroke.widthPx);
  // A span keeps to its row, however short it is.
  let along = select(directionOnScreen(stroke.start, stroke.end), vec2f(1.0, 0.0), IS_CAP);
  let corner = cornerOfSegment(vertex, along, widthPx, select(0.5 * widthPx, 0.0, IS_CAP));
  let end = select(stroke.start, stroke.end, corner.isAtEnd);
  let moved = movedOnScreen(end, corner.offsetPx);

  // Along the line of sight, back into the plane.
  let normal = sectionPlaneAt(stroke.plane).xyz;
  let toEye = towardsEye(moved);
  let cosine = max(abs(dot(normal, toEye)), 1e-3);
  let pixel = pixelSizeAt(end);
  let slide = dot(normal, end - moved) * sign(dot(normal, toEye)) / cosine;
  let lift = select(LINE_LIFT_PX, CAP_LIFT_PX, IS_CAP) * pixel * sqrt(max(1.0 - cosine * cosine, 0.0)) / cosine;
  let limit = MAX_SLIDE_PX * pixel;
  return moved + toEye * (clamp(slide, -limit, limit) + min(lift, limit));
}

@vertex
fn strokeVertex(@builtin(vertex_index) vertex: u32) -> Varyings {
  let stroke = strokeAt(strokes, vertex / SEGMENT_VERTICES);
  if (stroke.isLayered != DRAWS_LAYERED) { return Varyings(); }
  let position = cornerOfStroke(stroke, vertex);
  var clip = view.clipFromWorld * vec4f(position, 1.0);
  if (!IS_CAP) { clip = nudgedByObject(vec4f(clip.xy, clip.z * (1.0 + LINE_LIFT), clip.w), objectOfTag(stroke.tag)); }
  return Varyings(clip, position, sectionPlaneAt(stroke.plane).xyz, vec3u(stroke.tag, stroke.color, stroke.solid), pixelOfClip(clip));
}

fn surfaceAt(in: Varyings) -> Surface {
  let pixel = vec2u(in.clip.xy);
  var surface: Surface;
  var shade = LINE_SHADE;
  surface.tag = in.tagColorAndSolid.x;
  surface.exists = true;
  if (IS_CAP) {
    surface.exists = textureLoad(capOwners, pixel, 0).x == in.tagColorAndSolid.z;
    surface.barycentric = vec2f(1.0 / 3.0);
    shade = select(CAP_SHADE, hatchShadeAt(pixel, objectOfTag(surface.tag)), HATCHED);
  }
  surface.position = in.position;
  surface.normal = in.normal;
  surface.color = fromDisplay(shade * bytesOf(in.tagColorAndSolid.y) / 255.0);
  surface.roughness = 1.0;
  surface.unlit = !IS_CAP;
  return surface;
}

// Neighbours in a file are hatched in opposite directions, as parts that touch are in a drawing.
fn hatchShadeAt(pixel: vec2u, object: u32) -> f32 {
  let rise = select(pixel.y, (HATCH_SPACING_PX - 1u) * pixel.y, object % 2u == 1u);
  return select(HATCHED_CAP_SHADE, 2.0 * LINE_SHADE, (pixel.x + rise) % HATCH_SPACING_PX == 0u);
}

struct RankedSpan {
  @builtin(position) clip: vec4f,
  @location(0) @interpolate(flat, either) solid: u32,
}

// With its rank for a depth, the depth test leaves each pixel with the solid that ranks highest.
@vertex
fn rankedVertex(@builtin(vertex_index) vertex: u32) -> RankedSpan {
  let stroke = strokeAt(strokes, vertex / SEGMENT_VERTICES);
  let clip = view.clipFromWorld * vec4f(cornerOfStroke(stroke, vertex), 1.0);
  return RankedSpan(vec4f(clip.xy / clip.w, stroke.rank, 1.0), stroke.solid);
}

@fragment
fn writeOwner(in: RankedSpan) -> @location(0) u32 {
  return in.solid;
}
