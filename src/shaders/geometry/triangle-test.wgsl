#include "../common/view.wgsl"
#include "../scene/meshes.wgsl"
#include "../visibility/selection.wgsl"

// The rasteriser may move a vertex this far when it snaps it: WebGPU promises only four subpixel bits.
const SNAP_PX = 0.04;

struct TriangleVerdict {
  kept: bool,
  // Its corners must be swapped. The rasteriser drops clockwise triangles, so two-sided ones are turned over.
  flipped: bool,
}

fn clipFromMesh(placement: mat4x3f) -> mat4x4f {
  let m = placement;
  return view.clipFromWorld * mat4x4f(vec4f(m[0], 0.0), vec4f(m[1], 0.0), vec4f(m[2], 0.0), vec4f(m[3], 1.0));
}

// Whether a rectangle of sample points lies wholly outside the edge from `start` along `edge`.
fn isOutsideEdge(start: vec2f, edge: vec2f, winding: f32, low: vec2f, high: vec2f) -> bool {
  let inward = winding * vec2f(edge.y, -edge.x);
  let deepest = select(low, high, inward > vec2f(0.0));
  return dot(deepest - start, inward) < -SNAP_PX * (abs(edge.x) + abs(edge.y));
}

// Drops only what the rasteriser would draw nothing for, so the picture is the same with or without it.
fn judgeTriangle(toClip: mat4x4f, parts: ClusterParts, triangle: u32, oneSided: bool, mirrored: bool) -> TriangleVerdict {
  let corners = parts.firstVertex + cornersOf(parts, triangle);
  let clipA = toClip * vec4f(fetchFloats(vertices, corners.x).xyz, 1.0);
  let clipB = toClip * vec4f(fetchFloats(vertices, corners.y).xyz, 1.0);
  let clipC = toClip * vec4f(fetchFloats(vertices, corners.z).xyz, 1.0);
  let a = pixelOfClip(clipA);
  let b = pixelOfClip(clipB);
  let c = pixelOfClip(clipC);
  let isInFront = min(clipA.w, min(clipB.w, clipC.w)) > 0.0;

  // Positive for a counter-clockwise triangle. The determinant holds even for one that reaches behind the eye.
  let doubleArea = (c.x - a.x) * (b.y - a.y) - (b.x - a.x) * (c.y - a.y);
  let winding = select(dot(clipA.xyw, cross(clipB.xyw - clipA.xyw, clipC.xyw - clipA.xyw)), doubleArea, isInFront);
  let flipped = select(winding < 0.0, mirrored, oneSided);

  let least = min(a, min(b, c));
  let most = max(a, max(b, c));
  let isSliver = abs(doubleArea) < 2.0 * SNAP_PX * (most.x - least.x + most.y - least.y + 4.0 * SNAP_PX);
  let facesAway = oneSided & ((winding < 0.0) != mirrored) & !isSliver;

  let low = max(ceil(least - SNAP_PX - 0.5), vec2f(0.0)) + 0.5;
  let high = min(floor(most + SNAP_PX - 0.5), view.sizePx - 1.0) + 0.5;
  let turn = sign(winding);
  let missesSamples = isOutsideEdge(a, b - a, turn, low, high) | isOutsideEdge(b, c - b, turn, low, high) | isOutsideEdge(c, a - c, turn, low, high);
  // Far outside the picture, pixel positions are too coarse for the edge tests.
  let isPrecise = all(most - least < view.sizePx);
  let coversNothing = any(low > high) | (missesSamples & isPrecise & !isSliver);

  let isDropped = isInFront & ((facesAway & isPrecise & (selection.testBackFaces != 0u)) | (coversNothing & (selection.testCoverage != 0u)));
  return TriangleVerdict(!isDropped | isPoints(parts), flipped & !isPoints(parts));
}
