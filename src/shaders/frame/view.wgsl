// "World" positions in shaders are relative to the eye, which keeps floats precise near the camera.
struct View {
  clipFromWorld: mat4x4f,
  // Relative to the scene's origin.
  eye: vec3f,
  // At a depth of one unit, or at any depth for an orthographic camera.
  pixelsPerUnit: f32,
  forward: vec3f,
  orthographic: u32,
  right: vec3f,
  nearDepth: f32,
  up: vec3f,
  // Orthographic only: the depth at which the depth buffer reads 0.
  farDepth: f32,
  sizePx: vec2f,
}
var<uniform> view: View;

// The distance along the view direction for a value of the reversed-Z depth buffer.
fn viewDepthOf(bufferDepth: f32) -> f32 {
  let perspective = view.nearDepth / max(bufferDepth, 1e-20);
  return select(perspective, mix(view.farDepth, view.nearDepth, bufferDepth), view.orthographic != 0u);
}

// Its inverse.
fn bufferDepthAt(viewDepth: f32) -> f32 {
  let orthographic = (view.farDepth - viewDepth) / max(view.farDepth - view.nearDepth, 1e-20);
  return select(view.nearDepth / max(viewDepth, 1e-20), orthographic, view.orthographic != 0u);
}

// The size of one pixel, in scene units, at a depth.
fn unitsPerPixelAt(depth: f32) -> f32 {
  return select(depth, 1.0, view.orthographic != 0u) / view.pixelsPerUnit;
}

fn towardsEye(position: vec3f) -> vec3f {
  return select(position * -inverseSqrt(dot(position, position)), -view.forward, view.orthographic != 0u);
}

// Homogeneous, so that it can be interpolated. From the top left, with pixel centres at halves.
fn pixelOfClip(clip: vec4f) -> vec3f {
  return vec3f((clip.xy * vec2f(0.5, -0.5) + 0.5 * clip.w) * view.sizePx, clip.w);
}
