#include "../scene/objects.wgsl"

// The error in pixels that goes unnoticed anywhere in a sphere, which is given relative to the eye.
fn tolerablePx(errorPx: f32, sphere: vec4f) -> f32 {
  return errorPx;
}

// The level that the gaze holds an object at, or FREE_LEVEL.
fn levelByGaze(sphere: vec4f, levelCount: u32) -> u32 {
  return FREE_LEVEL;
}
