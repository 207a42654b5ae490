// Each pixel spreads its light over its own circle. It marks only where each row of the circle begins and
// ends, and a running sum along the rows fills them in, so a circle costs its diameter and not its area.
#include "./samples.wgsl"

// Sums are in fixed point. Overlapping circles add up to less than 16, and what wraps around unwraps again.
const ONE = 268435456.0;

struct Side {
  isInFront: u32,
}
var<uniform> side: Side;
var<storage, read_write> marks: array<array<atomic<u32>, 4>>;

fn mark(place: vec2i, light: vec4u) {
  if (place.x >= i32(view.sizePx.x)) { return; }
  let index = sampleIndexOf(place);
  atomicAdd(&marks[index][0], light.r);
  atomicAdd(&marks[index][1], light.g);
  atomicAdd(&marks[index][2], light.b);
  atomicAdd(&marks[index][3], light.a);
}

fn halfRowOf(radiusPx: f32, row: i32) -> i32 {
  return i32(sqrt(max(radiusPx * radiusPx - f32(row * row), 0.0)));
}

fn pixelsIn(radiusPx: f32) -> f32 {
  var count = 0;
  for (var row = -i32(radiusPx); row <= i32(radiusPx); row++) { count += 2 * halfRowOf(radiusPx, row) + 1; }
  return f32(count);
}

@compute @workgroup_size(16, 8)
fn spreadCircles(@builtin(global_invocation_id) id: vec3u) {
  let pixel = vec2i(id.xy);
  let sample = sampleAt(pixel);
  let radiusPx = abs(sample.radiusPx);
  if (!isInPicture(id.xy) | ((sample.radiusPx <= -1.0) != (side.isInFront != 0u))) { return; }
  let light = vec4u(unpackLight(sample.color) / FULL * (ONE / pixelsIn(radiusPx)) + 0.5);
  var row = max(-i32(radiusPx), -pixel.y);
  loop {
    let halfRow = halfRowOf(radiusPx, row);
    mark(pixel + vec2i(-halfRow, row), light);
    mark(pixel + vec2i(halfRow + 1, row), vec4u(0u) - light);
    continuing {
      row++;
      break if (row > i32(radiusPx)) | (pixel.y + row >= i32(view.sizePx.y));
    }
  }
}

var<storage> frontMarks: array<vec4u>;
var<storage> backMarks: array<vec4u>;

// What lies behind the focus may not land on a pixel that is in focus.
@compute @workgroup_size(32)
fn normalizeRows(@builtin(global_invocation_id) id: vec3u) {
  if (!isInPicture(vec2u(0u, id.x))) { return; }
  var front = vec4u(0u);
  var back = vec4u(0u);
  for (var pixel = vec2i(0, i32(id.x)); pixel.x < i32(view.sizePx.x); pixel.x++) {
    let index = sampleIndexOf(pixel);
    front += frontMarks[index];
    back += backMarks[index];
    let own = samples[index];
    let behind = select(vec4f(back) * (FULL / ONE), unpackLight(own.color), abs(own.radiusPx) < 1.0);
    textureStore(image, pixel, shownAs(filledUp(vec4f(front) * (FULL / ONE), behind)));
  }
}
