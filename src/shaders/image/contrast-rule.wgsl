// Serrat Alarcón's measure: a pixel is well contrasted if the mean of its squared colour differences to
// its right and upper neighbours exceeds this. Colours are bytes, so floats hold every sum exactly.
const CONTRAST_THRESHOLD = 1200.0;

fn squaredDifference(a: vec3f, b: vec3f) -> f32 {
  return dot(a - b, a - b);
}

fn isWellContrasted(color: vec3f, right: vec3f, above: vec3f) -> bool {
  return squaredDifference(color, right) + squaredDifference(color, above) > 2.0 * CONTRAST_THRESHOLD;
}
