// Giegl and Wimmer's blend between two whole levels: one is always opaque, so nothing shows through.
// First the new level fades in over the old one; then they swap, and the old one fades out.
#include "./selection.wgsl"

override FADES = false;

struct Fading {
  frame: u32,
  // How far a fade gets in this frame, from 0 to 1. It is 1 after a cut, so that detail returns at once.
  step: f32,
}
var<uniform> fading: Fading;

struct Transition { // @reflect
  // A byte for the old level, a byte for the new, and the progress as unorm16.
  state: u32,
  lastFrame: u32,
}
var<storage, read_write> transitions: array<Transition>;

struct LevelPair {
  solid: u32,
  faded: u32,
  // Of the faded level. 0 if there is none.
  fade: u32,
}

// Advances an object's transition, once in a frame however often it is called. Levels that differ by
// less than the eye can see are switched at once.
fn blendLevels(object: u32, wanted: u32, errorPxOfWanted: f32) -> LevelPair {
  let last = transitions[object];
  var old = last.state & 255u;
  var next = (last.state >> 8u) & 255u;
  var progress = f32(last.state >> 16u) / 65535.0;
  if (last.lastFrame != fading.frame) {
    if (progress == 1.0 && wanted != next) {
      old = next;
      next = wanted;
      progress = select(0.0, 1.0, wanted > old && errorPxOfWanted < 1.0);
    }
    progress = min(progress + fading.step, 1.0);
    // What was out of sight in the last frame has nothing to fade from.
    if (last.lastFrame + 1u != fading.frame || fading.step >= 1.0) {
      next = wanted;
      progress = 1.0;
    }
    let stored = u32(progress * 65535.0);
    progress = f32(stored) / 65535.0;
    transitions[object] = Transition(old | (next << 8u) | (stored << 16u), fading.frame);
  }
  if (progress < 1.0 || wanted != next) { atomicAdd(&draws.fadingObjects, 1u); }
  let fade = min(u32(255.0 * (1.0 - abs(2.0 * progress - 1.0))), FULLY_FADED_IN - 1u);
  return LevelPair(select(next, old, progress < 0.5), select(old, next, progress < 0.5), fade);
}
