// Colours for terrain that brings none of its own, as display values.

// Through five colours, as `share` runs from 0 to 1.
fn rampAt(share: f32, a: vec3f, b: vec3f, c: vec3f, d: vec3f, e: vec3f) -> vec3f {
  let steps = saturate(4.0 * share - vec4f(0.0, 1.0, 2.0, 3.0));
  return a + steps.x * (b - a) + steps.y * (c - b) + steps.z * (d - c) + steps.w * (e - d);
}

const ROCK = vec3f(0.56, 0.51, 0.46);

// As in an atlas: green lowland, ochre hills and pale peaks, with rock where the ground is steep.
fn reliefTint(heightShare: f32, levelness: f32) -> vec3f {
  let tint = rampAt(heightShare, vec3f(0.36, 0.53, 0.33), vec3f(0.58, 0.64, 0.39), vec3f(0.76, 0.68, 0.47), vec3f(0.68, 0.56, 0.46), vec3f(0.96, 0.95, 0.94));
  return mix(ROCK, tint, 0.3 + 0.7 * smoothstep(0.6, 0.9, levelness));
}

// From dark blue through red to pale yellow. It gets lighter all the way, so it reads in grey too.
fn heatTint(share: f32) -> vec3f {
  return rampAt(share, vec3f(0.05, 0.05, 0.22), vec3f(0.38, 0.1, 0.5), vec3f(0.76, 0.22, 0.36), vec3f(0.97, 0.56, 0.1), vec3f(0.99, 0.98, 0.68));
}

// `extraLight` is what a slope gets beyond level ground. Shade counts for more than light, which would glare.
fn hillshaded(tint: vec3f, extraLight: f32) -> vec3f {
  return tint * (1.0 + select(0.6, 0.25, extraLight > 0.0) * extraLight / (0.6 + abs(extraLight)));
}
