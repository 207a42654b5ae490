// Draws terrain. However coarse the mesh, it is shaded with the normals of the full grid.
#include "../surfaces/surface-fragment.wgsl"
#include "../residency/atlas.wgsl"
#include "./grid.wgsl"
#include "./lights.wgsl"
#include "./tints.wgsl"

override WIREFRAME = false;
override CUTS_OUT = false;
override MORPHS = false;
// Whether there are lights besides the sun.
override MORE_LIGHTS = false;

const PAINT_PLAIN = 0u; // @reflect
const PAINT_TEXTURE = 1u; // @reflect
const PAINT_RELIEF = 2u; // @reflect
const PAINT_CURVATURE = 3u; // @reflect
const PAINT_ERROR = 4u; // @reflect
const PAINT_LIGHT = 5u; // @reflect
override PAINT = 0u;

struct Ground {
  // From the mesh's coordinates to positions relative to the scene's origin.
  placement: mat4x3f,
  turnNormal: mat3x3f,
  // Lamps are relative to the eye.
  lights: Lights,
  color: vec3f,
  opacity: f32,
  emissive: vec3f,
  object: u32,
  metallic: f32,
  roughness: f32,
  alphaCutoff: f32,
  // Whether the texture's alpha multiplies the opacity.
  blends: u32,
  unlit: u32,
  isEyeBelow: u32,
  firstMap: u32,
  // The value at the top of a map's scale: the sum of a fixed part, and of one for each unit that a pixel spans.
  mapRange: vec2f,
  // How much the relief tint darkens and lightens with the sun, on top of the lighting.
  hillshade: f32,
}
var<uniform> ground: Ground;

var morphOffsets: texture_2d<f32>;
var normals: texture_2d<f32>;
var normalSampler: sampler;
// The bits of floats: curvatures or heights.
var mapValues: texture_2d<u32>;

struct Varyings { // @reflect
  @builtin(position) @invariant clip: vec4f,
  @location(0) position: vec3f,
  // The column, the height and the row.
  @location(1) place: vec3f,
  @location(2) barycentric: vec2f,
  @location(3) pixel: vec3f,
}

@vertex
fn terrainVertex(@builtin(vertex_index) index: u32) -> Varyings {
  return varyingsOf(index);
}

// For a draw that takes the index buffer as its vertex buffer.
@vertex
fn unindexedTerrainVertex(@location(0) index: u32) -> Varyings {
  return varyingsOf(index);
}

fn varyingsOf(index: u32) -> Varyings {
  let point = pointOfIndex(index);
  var local = positionOf(point);
  // The corners of the grid are no square's centre or side, so no offset is written for them.
  let isCorner = all((point == vec2i(0)) | (point == grid.last));
  if (MORPHS) { local.y += select(textureLoad(morphOffsets, point, 0).x, 0.0, isCorner); }

  var out: Varyings;
  out.position = ground.placement * vec4f(local, 0.0) + (ground.placement[3] - view.eye);
  out.clip = nudgedByObject(view.clipFromWorld * vec4f(out.position, 1.0), ground.object);
  out.pixel = pixelOfClip(out.clip);
  out.place = vec3f(f32(point.x), local.y, f32(point.y));
  out.barycentric = vec2f(vec2u(index >> CORNER_SHIFT) == vec2u(0u, 1u));
  return out;
}

// Ground is mostly seen at a slant, where the longer axis of a pixel's footprint would blur it.
const MAX_ANISOTROPY = 3.0;

fn normalAt(place: vec2f, uv: vec2f) -> vec3f {
  let spans = vec2f(length(dpdx(place)), length(dpdy(place)));
  let footprint = max(min(spans.x, spans.y), max(spans.x, spans.y) / MAX_ANISOTROPY);
  return normalize(textureSampleLevel(normals, normalSampler, uv, log2(max(footprint, 1.0))).xyz + vec3f(0.0, 1e-4, 0.0));
}

// On the triangles of the full grid. A corner with no weight may be a hole, so it is left out.
fn mapValueAt(place: vec2f) -> f32 {
  let cell = clamp(vec2i(place), vec2i(0), grid.last - 1);
  let falls = ((cell.x + cell.y) & 1) == 0;
  let start = vec2i(cell.x + i32(!falls), cell.y);
  let east = select(-1, 1, falls);
  let along = saturate(abs(place - vec2f(start)));
  let third = select(vec2i(0, 1), vec2i(east, 0), along.x > along.y);
  let bits = vec3u(textureLoad(mapValues, start, 0).x, textureLoad(mapValues, start + third, 0).x, textureLoad(mapValues, start + vec2i(east, 1), 0).x);
  let weights = vec3f(1.0 - max(along.x, along.y), abs(along.x - along.y), min(along.x, along.y));
  let isGround = (bits & vec3u(0x7fffffffu)) <= vec3u(0x7f800000u);
  let kept = select(vec3f(0.0), weights, isGround);
  return dot(kept, bitcast<vec3f>(select(vec3u(0u), bits, isGround))) / max(kept.x + kept.y + kept.z, 1e-6);
}

// In display values.
fn paintAt(in: Varyings, ownNormal: vec3f, lights: vec4f, lamps: vec4f) -> vec3f {
  let place = in.place;
  let mapRange = ground.mapRange.x + ground.mapRange.y * unitsPerPixelAt(dot(in.position, view.forward));
  var color = ground.color;
  if (PAINT == PAINT_RELIEF) {
    let tint = reliefTint((place.y - grid.lowest) / max(grid.highest - grid.lowest, 1e-20), ownNormal.y);
    color = select(tint, hillshaded(tint, ground.hillshade * (lights.x - saturate(ground.lights.y.x))), LIT);
  }
  if (PAINT == PAINT_CURVATURE) { color = heatTint(sqrt(mapValueAt(place.xz) / mapRange)); }
  if (PAINT == PAINT_ERROR) { color = heatTint(abs(place.y - mapValueAt(place.xz)) / mapRange); }
  if (PAINT == PAINT_LIGHT) {
    let brighter = max(lights, lamps);
    color = vec3f(max(max(brighter.x, brighter.y), max(brighter.z, brighter.w)));
  }
  return color;
}

fn surfaceAt(in: Varyings) -> Surface {
  let uv = (in.place.xz + 0.5) / vec2f(grid.last + 1);
  let ownNormal = normalAt(in.place.xz, uv);
  // Derivatives misjudge a triangle that is seen edge on, so they are only asked where an underside can show.
  let isFromBelow = (ground.isEyeBelow != 0u) & (dot(cross(dpdy(in.position), dpdx(in.position)), ground.placement[1]) < 0.0);
  let normal = normalize(ground.turnNormal * select(ownNormal, -ownNormal, isFromBelow) + 1e-18);
  let lights = lightsOn(normal, ground.lights);
  let lamps = lampsOn(normal, in.position, ground.lights);
  var paint = paintAt(in, ownNormal, lights, lamps);
  var texel = Filtered(vec4f(1.0), 0.0);
  if (PAINT == PAINT_TEXTURE) {
    var map = mapAt(ground.firstMap + MAP_COLOR);
    // A drape that covers the ground once has no opposite edge to blend with.
    if (!MAPS_TRANSFORMED) { map.flags &= ~(3u * (TILE_REPEATS_U | TILE_MIRRORS_U)); }
    texel = sampleMap(colorAtlas, map, footprintOf(uv), COLOR_ANISOTROPY);
    paint *= encodeSrgb(texel.value.rgb);
  }

  var emissive = ground.emissive;
  // The lighting knows only the sun, so what the other lights add is passed to it as a glow.
  if (MORE_LIGHTS) { emissive = toDisplay(toLinear(emissive) + toLinear(paint) * SUN_LIGHT * (lights.y + lights.z + lights.w + dot(lamps, vec4f(1.0)))); }
  let tag = tagOf(ground.object, ground.opacity * select(1.0, texel.value.a, ground.blends != 0u));
  let isUnlit = PAINT >= PAINT_CURVATURE || ground.unlit != 0u;
  let exists = passesCutoff(texel, 1.0, ground.alphaCutoff, in.clip.xy, 0.0);
  return Surface(in.position, normal, fromDisplay(paint), fromDisplay(emissive), ground.metallic, ground.roughness, 0.0, isUnlit, exists, tag, in.barycentric);
}
