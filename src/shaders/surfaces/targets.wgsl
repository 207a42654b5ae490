// The fragment entry points that any kind of geometry gets by including this file. It must declare:
//   struct Varyings, with `clip` (the built-in position), `position` (in the world) and `pixel` (from `pixelOfClip`)
//   fn fragmentAt(in: Varyings) -> Fragment
//   override CUTS_OUT, which says whether `exists` can be false
// It may bind no storage buffer: the layers take all four that compatibility mode has.
#include "../common/color.wgsl"
#include "../frame/view.wgsl"
#include "./layer-capture.wgsl"
#include "../shading/lit.wgsl"
#include "./section.wgsl"
#include "./tag.wgsl"

// Off for layers, which are ordered by their tags.
override NUDGED = true;

struct Fragment {
  color: vec3f,
  tag: u32,
  exists: bool,
}

fn sectionedFragmentAt(in: Varyings) -> Fragment {
  let fragment = fragmentAt(in);
  return Fragment(fragment.color, fragment.tag, (!CUTS_OUT || fragment.exists) && !isCutAway(in.position));
}

// A shader that can discard loses the early depth test, so the constants take the statement out.
fn keptFragmentAt(in: Varyings) -> Fragment {
  let fragment = sectionedFragmentAt(in);
  if (CUTS_OUT || SECTION_GROUPS > 0u) {
    if (!fragment.exists) { discard; }
  }
  return fragment;
}

// Opaque geometry comes in no fixed order, so coplanar objects get a nudge that makes the first one win.
fn nudgedByObject(clip: vec4f, object: u32) -> vec4f {
  if (!NUDGED) { return clip; }
  return vec4f(clip.xy, clip.z * (1.0 - f32(i32(object & 63u)) * 2.4e-7), clip.w);
}

@fragment
fn drawOpaque(in: Varyings) -> @location(0) vec4f {
  return vec4f(keptFragmentAt(in).color, 1.0);
}

@fragment
fn drawDepth(in: Varyings) {
  if (CUTS_OUT || SECTION_GROUPS > 0u) { _ = keptFragmentAt(in); }
}

struct ColorAndObject {
  @location(0) color: vec4f,
  // The object plus one.
  @location(1) object: u32,
}

@fragment
fn drawOpaqueWithObject(in: Varyings) -> ColorAndObject {
  let fragment = keptFragmentAt(in);
  return ColorAndObject(vec4f(fragment.color, 1.0), objectOfTag(fragment.tag) + 1u);
}

@fragment
fn drawBlended(in: Varyings) -> @location(0) vec4f {
  let fragment = keptFragmentAt(in);
  return vec4f(saturate(fragment.color), 1.0) * opacityOfTag(fragment.tag);
}

// Added up, this goes from dark red through yellow to white at 24 fragments.
@fragment
fn drawOverdraw(in: Varyings) -> @location(0) vec4f {
  return vec4f(1.0 / 4.0, 1.0 / 10.0, 1.0 / 24.0, 1.0);
}

// For picking: a layer holds the normal of its face in place of a colour.
override CAPTURES_NORMALS = false;

// Octahedral, as a mesh's normals are, but a bit shorter: the rescue takes the top bit of the word.
fn packedFaceNormal(position: vec3f) -> u32 {
  let normal = cross(normalize(dpdy(position)), normalize(dpdx(position)));
  let xz = normal.xz / max(abs(normal.x) + abs(normal.y) + abs(normal.z), 1e-30);
  let folded = (1.0 - abs(xz.yx)) * select(vec2f(-1.0), vec2f(1.0), xz >= vec2f(0.0));
  return pack2x16snorm(select(xz, folded, normal.y < 0.0)) >> 1u;
}

fn sampleAt(in: Varyings) -> Sample {
  let fragment = sectionedFragmentAt(in);
  // The rasteriser snaps vertices, which tilts each triangle a little. Stepping from where the fragment
  // really lies to the pixel's centre undoes that, so that coplanar faces get the same depth.
  let slope = vec2f(dpdx(in.clip.z), dpdy(in.clip.z));
  let offsetPx = in.clip.xy - in.pixel.xy / in.pixel.z;
  let depth = in.clip.z + select(dot(slope, offsetPx), 0.0, dot(offsetPx, offsetPx) > 0.02);
  let pixel = vec2u(nearestWhole(in.clip.x - 0.5), nearestWhole(in.clip.y - 0.5));
  // A snapped triangle may also reach past its true edge. Setting it back by that much keeps a steep
  // face from poking through the one that it meets, and moves coplanar faces alike.
  let snapDepth = (abs(slope.x) + abs(slope.y)) / 32.0;
  let exists = fragment.exists & isBeforeOpaque(pixel, depth + snapDepth);
  var color = packColor(fragment.color);
  if (CAPTURES_NORMALS) { color = packedFaceNormal(in.position); }
  return Sample(exists, pixel, layerOf(abs(depth - snapDepth), fragment.tag, color));
}

@fragment
fn captureLayer(in: Varyings) {
  appendSample(sampleAt(in));
}

@fragment
fn rescueDepth(in: Varyings) {
  offerDepth(sampleAt(in));
}

@fragment
fn rescueLayer(in: Varyings) {
  claimSlot(sampleAt(in));
}

var peeledDepth: texture_2d<f32>;

@fragment
fn peelLayer(in: Varyings) -> @location(0) vec2u {
  let sample = sampleAt(in);
  if (!sample.exists || in.clip.z >= textureLoad(peeledDepth, sample.pixel, 0).x) { discard; }
  return vec2u(sample.layer.tag, sample.layer.color);
}

@fragment
fn drawBeyondPeel(in: Varyings) -> @location(0) vec4f {
  let color = keptFragmentAt(in).color;
  if (in.clip.z > textureLoad(peeledDepth, vec2u(in.clip.xy), 0).x) { discard; }
  return vec4f(color, 1.0);
}
