// Each pixel spreads its light over its own circle. It marks only where each row of the circle begins and
// ends, and a running sum along the rows fills them in, so a circle costs its diameter and not its area.
#include "./samples.wgsl"

// Sums are in fixed point. Overlapping circles add up to less than 16, and what wraps around unwraps again.
const ONE = 268435456.0;

struct Side {
  isInFront: u32,
}
var<uniform> side: Side;
var<storage, read_write> lightMarks: array<array<atomic<u32>, 4>>;
var<storage, read_write> coverageMarks: array<atomic<u32>>;

fn mark(place: vec2i, light: vec4u, coverage: u32) {
  if (place.x >= i32(view.sizePx.x)) { return; }
  let index = sampleIndexOf(place);
  atomicAdd(&lightMarks[index][0], light.r);
  atomicAdd(&lightMarks[index][1], light.g);
  atomicAdd(&lightMarks[index][2], light.b);
  atomicAdd(&lightMarks[index][3], light.a);
  atomicAdd(&coverageMarks[index], coverage);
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
  let share = ONE / pixelsIn(radiusPx);
  let coverage = u32(share + 0.5);
  let light = vec4u(f32(coverage) * unpackLight(sample.color) + 0.5);
  var row = max(-i32(radiusPx), -pixel.y);
  loop {
    let halfRow = halfRowOf(radiusPx, row);
    mark(pixel + vec2i(-halfRow, row), light, coverage);
    mark(pixel + vec2i(halfRow + 1, row), vec4u(0u) - light, 0u - coverage);
    continuing {
      row++;
      break if (row > i32(radiusPx)) | (pixel.y + row >= i32(view.sizePx.y));
    }
  }
}

var<storage> frontLight: array<vec4u>;
var<storage> frontCoverage: array<u32>;
var<storage> backLight: array<vec4u>;
var<storage> backCoverage: array<u32>;

// What lies behind the focus may not land on a pixel that is in focus.
@compute @workgroup_size(32)
fn normalizeRows(@builtin(global_invocation_id) id: vec3u) {
  if (!isInPicture(vec2u(0u, id.x))) { return; }
  var light = array<vec4u, 2>();
  var coverage = vec2u(0u);
  for (var pixel = vec2i(0, i32(id.x)); pixel.x < i32(view.sizePx.x); pixel.x++) {
    let index = sampleIndexOf(pixel);
    light[0] += frontLight[index];
    light[1] += backLight[index];
    coverage += vec2u(frontCoverage[index], backCoverage[index]);
    let own = samples[index];
    var back = Covering(vec4f(light[1]) / ONE, f32(coverage.y) / ONE);
    if (abs(own.radiusPx) < 1.0) { back = Covering(unpackLight(own.color), 1.0); }
    textureStore(image, pixel, shownAs(meanOf(filledUp(Covering(vec4f(light[0]) / ONE, f32(coverage.x) / ONE), back))));
  }
}
