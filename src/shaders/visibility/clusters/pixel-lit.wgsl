// Draws clusters of any material, and lights each pixel.
#include "../../residency/atlas.wgsl"
#include "./cluster-vertex.wgsl"
#include "../../shading/normal-map.wgsl"
#include "../../surfaces/surface-fragment.wgsl"

// What the materials of this draw need. Whatever they do not is compiled out.
override TEXTURED = false;
override METAL_ROUGHNESS_TEXTURED = false;
override EMISSIVE_TEXTURED = false;
override NORMAL_TEXTURED = false;
override OCCLUSION_TEXTURED = false;
override VERTEX_COLORED = false;
override CUTS_OUT = false;
override POINTS = false;

struct Varyings { // @reflect
  @builtin(position) @invariant clip: vec4f,
  @location(0) position: vec3f,
  @location(1) normal: vec3f,
  @location(2) color: vec4f,
  // For a point, the place in its disc.
  @location(3) uv: vec2f,
  // No frame needs both: a wireframe has no normal maps.
  @location(4) tangentOrBarycentric: vec3f,
  // Unpacked here, once for each vertex instead of once for each fragment.
  @location(5) @interpolate(flat, either) metalRoughnessCutoff: vec3f,
  @location(6) @interpolate(flat, either) emissive: vec3f,
  @location(7) @interpolate(flat, either) tagAndFlags: vec2u,
  // The colour map, with the row of the material's first map in place of its strength.
  @location(8) @interpolate(flat, either) maps: vec4u,
  @location(9) pixel: vec3f,
}

const IS_UNLIT = 1u;
const IS_POINT = 2u;
const IS_RECOLORED = 4u;
const USES_ALPHA = 8u;
// The side that is seen is the back of the normal map.
const IS_BACK = 16u;
const IS_LEFT_HANDED = 32u;
// These bits differ from triangle to triangle, for a cut-out's dither.
const SEED_BITS = 0x7fff0000u;

// A disc of this radius always covers a pixel's centre.
const MIN_POINT_RADIUS_PX = 0.75;

fn varyingsOf(corner: Corner) -> Varyings {
  let vertex = corner.vertex;
  let isPoint = POINTS && !hasFlag(corner.record.material, RECORD_OF_PROXY) && materialAt(corner.record.material).pointRadius > 0.0;
  let index = corner.firstVertex + select(vertex, vertex >> 2u, isPoint);
  let stored = vertexAt(index, corner.record);
  let record = stored.record;
  let placement = stored.placement;
  let object = objectOfTag(record.tag);
  let material = materialAt(record.material);
  let isRecolored = record.color >> 24u != 0u;

  var out: Varyings;
  out.position = stored.position;
  out.normal = normalOf(corner, placement, stored.packedNormal);
  out.color = vec4f(fromDisplay(bytesOf(record.color) / 255.0), 1.0);
  out.tangentOrBarycentric = vec3f(vec3u(corner.place) == vec3u(0u, 1u, 2u));
  var flags = 0u;
  if (TEXTURED || VERTEX_COLORED) {
    let extras = fetch(vertexExtras, index);
    out.uv = bitcast<vec2f>(extras.xy);
    if (TEXTURED) { out.maps = vec4u(packedMapAt(material.firstMap + MAP_COLOR).xyz, material.firstMap); }
    if (VERTEX_COLORED) {
      let tint = select(vec4f(1.0), unpack4x8unorm(extras.z), materialHas(material, MATERIAL_VERTEX_COLORS));
      out.color *= vec4f(select(fromDisplay(tint.rgb), vec3f(1.0), isRecolored), tint.a);
    }
    if (NORMAL_TEXTURED) {
      let tangent = unpack4x8snorm(extras.w);
      let isMirrored = determinantOf(placement) < 0.0;
      let placed = placement * vec4f(tangent.xyz, 0.0);
      out.tangentOrBarycentric = placed / max(length(placed), 1e-18);
      flags |= select(0u, IS_BACK, corner.isNormalTurned != isMirrored) | select(0u, IS_LEFT_HANDED, (tangent.w < 0.0) != isMirrored);
    }
    if (CUTS_OUT) { flags |= hash(index + hash(object)) & SEED_BITS; }
  }
  if (isPoint) {
    out.normal *= select(1.0, -1.0, dot(out.normal, view.forward) > 0.0);
    let leastRadius = MIN_POINT_RADIUS_PX * unitsPerPixelAt(dot(out.position, view.forward));
    out.uv = vec2f(vec2u(vertex & 1u, (vertex >> 1u) & 1u)) * 2.0 - 1.0;
    out.position += (view.right * out.uv.x + view.up * out.uv.y) * max(material.pointRadius * stretchOf(placement), leastRadius);
  }
  out.clip = nudgedByObject(view.clipFromWorld * vec4f(out.position, 1.0), object);
  out.pixel = pixelOfClip(out.clip);

  let usesAlpha = materialHas(material, MATERIAL_BLENDS) && selection.layers == LAYERS_TRANSLUCENT;
  flags |= select(0u, IS_UNLIT, materialHas(material, MATERIAL_UNLIT)) | select(0u, IS_POINT, isPoint)
    | select(0u, IS_RECOLORED, isRecolored) | select(0u, USES_ALPHA, usesAlpha);
  out.tagAndFlags = vec2u(record.tag, flags);
  out.metalRoughnessCutoff = finishOf(material, SHOWS_FAINT_HIGHLIGHTS);
  out.emissive = fromDisplay(emissiveOf(material));
  return out;
}

fn surfaceAt(in: Varyings) -> Surface {
  let flags = in.tagAndFlags.y;
  let cutoff = in.metalRoughnessCutoff.z;
  var surface: Surface;
  surface.position = in.position;
  surface.normal = in.normal * inverseSqrt(dot(in.normal, in.normal) + 1e-12);
  surface.color = in.color.rgb;
  surface.emissive = in.emissive;
  surface.metallic = in.metalRoughnessCutoff.x;
  surface.roughness = in.metalRoughnessCutoff.y;
  surface.unlit = hasFlag(flags, IS_UNLIT);
  surface.exists = in.color.a >= cutoff;
  surface.tag = in.tagAndFlags.x;
  surface.barycentric = in.tangentOrBarycentric.xy;

  var alpha = in.color.a;
  if (TEXTURED) {
    let footprint = footprintOf(in.uv);
    let texel = sampleMap(colorAtlas, unpackMap(in.maps, in.maps.w + MAP_COLOR), footprint, COLOR_ANISOTROPY);
    let seed = f32(i32(flags & SEED_BITS)) / f32(SEED_BITS);
    surface.color *= select(fromLinear(texel.value.rgb), vec3f(1.0), hasFlag(flags, IS_RECOLORED));
    surface.exists = passesCutoff(texel, alpha, cutoff, in.clip.xy, seed);
    surface = withOtherMaps(surface, in, footprint);
    alpha *= texel.value.a;
  }
  if (TEXTURED || VERTEX_COLORED) {
    surface.tag = tagOf(objectOfTag(surface.tag), opacityOfTag(surface.tag) * select(1.0, alpha, hasFlag(flags, USES_ALPHA)));
  }
  if (POINTS) { surface.exists &= !(hasFlag(flags, IS_POINT) && dot(in.uv, in.uv) > 1.0); }
  return surface;
}

fn withOtherMaps(plain: Surface, in: Varyings, footprint: Footprint) -> Surface {
  var surface = plain;
  if (METAL_ROUGHNESS_TEXTURED) {
    let texel = sampleMap(dataAtlas, mapAt(in.maps.w + MAP_METAL_ROUGHNESS), footprint, DATA_ANISOTROPY).value;
    surface.roughness *= texel.g;
    surface.metallic *= texel.b;
  }
  if (EMISSIVE_TEXTURED) {
    let map = mapAt(in.maps.w + MAP_EMISSIVE);
    surface.emissive *= fromLinear(sampleMap(colorAtlas, map, footprint, DATA_ANISOTROPY).value.rgb) * map.strength;
  }
  if (OCCLUSION_TEXTURED) {
    let map = mapAt(in.maps.w + MAP_OCCLUSION);
    surface.occlusion = (1.0 - sampleMap(dataAtlas, map, footprint, DATA_ANISOTROPY).value.r) * map.strength;
  }
  if (NORMAL_TEXTURED) {
    let flags = in.tagAndFlags.y;
    let map = mapAt(in.maps.w + MAP_NORMAL);
    let side = select(1.0, -1.0, hasFlag(flags, IS_BACK));
    let given = vec4f(in.tangentOrBarycentric, select(1.0, -1.0, hasFlag(flags, IS_LEFT_HANDED)));
    let onMap = footprintIn(map, footprint);
    let frame = tangentFrameOf(side * surface.normal, given, in.position, onMap.dx, onMap.dy);
    let bent = side * bendNormal(frame, sampleMap(dataAtlas, map, footprint, DATA_ANISOTROPY).value.rgb, map.strength);
    surface.normal = select(surface.normal, bent, map.size.x > 0.0);
  }
  return surface;
}
