// A range of gradients in four bytes: the steepest descents along x and z, then the steepest climbs.
// The union of two ranges is the larger of each byte.
const NO_SLOPES = vec4f(-1.0);

// Squeezed into -1..1, which keeps gentle slopes precise, and rounded outwards.
fn squeezeSlopes(low: vec2f, high: vec2f) -> vec4f {
  let slopes = vec4f(-low, high);
  return ceil(127.0 * slopes / (1.0 + abs(slopes))) / 127.0;
}

struct SlopeRange {
  low: vec2f,
  high: vec2f,
}

fn unpackSlopes(packed: u32) -> SlopeRange {
  let squeezed = unpack4x8snorm(packed);
  let slopes = squeezed / max(1.0 - abs(squeezed), vec4f(1e-3));
  return SlopeRange(-slopes.xy, slopes.zw);
}

// The largest `dot(gradient, direction)` in the range.
fn steepestAlong(range: SlopeRange, direction: vec2f) -> f32 {
  return dot(max(range.low * direction, range.high * direction), vec2f(1.0));
}
