// Draws clusters. Each vertex pulls its data from tables, so that one draw covers any number of objects.
#include "../scene/atlas.wgsl"
#include "./draw-record.wgsl"
#include "./targets.wgsl"
#include "./triangle-test.wgsl"

// What the materials of this draw need. Whatever they do not is compiled out.
override TEXTURED = false;
override METAL_ROUGHNESS_TEXTURED = false;
override VERTEX_COLORED = false;
override CUTS_OUT = false;
override POINTS = false;

struct Varyings {
  @builtin(position) @invariant clip: vec4f,
  @location(0) screen: vec3f,
  @location(1) position: vec3f,
  @location(2) normal: vec3f,
  @location(3) color: vec4f,
  // For a point, the place in its disc.
  @location(4) uv: vec2f,
  @location(5) barycentric: vec2f,
  // Unpacked here, once for each vertex instead of once for each fragment.
  @location(6) @interpolate(flat, either) metalRoughnessCutoff: vec3f,
  @location(7) @interpolate(flat, either) emissive: vec3f,
  @location(8) @interpolate(flat, either) tagAndFlags: vec2u,
  @location(9) @interpolate(flat, either) tiles: vec2u,
}

const IS_UNLIT = 1u;
const IS_POINT = 2u;
const IS_RECOLORED = 4u;
const USES_ALPHA = 8u;

// A disc of this radius always covers a pixel's centre.
const MIN_POINT_RADIUS_PX = 0.75;

// `vertex` counts from the cluster's first, and `corner` says which of its triangle's three it is.
fn placeVertex(record: DrawRecord, firstVertex: u32, vertex: u32, corner: u32) -> Varyings {
  let object = objectOfTag(record.tag);
  let material = materialAt(record.material);
  let isPoint = POINTS && material.pointRadius > 0.0;
  let index = firstVertex + select(vertex, vertex >> 2u, isPoint);
  let stored = fetch(vertices, index);
  let placement = placementOf(object, view.eye);
  let isRecolored = record.color >> 24u != 0u;

  var out: Varyings;
  out.position = placement * vec4f(bitcast<vec3f>(stored.xyz), 1.0);
  out.normal = normalize(cofactorsOf(placement) * decodeNormal(stored.w) + 1e-30);
  out.color = vec4f(bytesOf(record.color) / 255.0, 1.0);
  if (TEXTURED || VERTEX_COLORED) {
    let extras = fetch(vertexExtras, index);
    let tint = select(vec4f(1.0), unpack4x8unorm(extras.z), materialHas(material, MATERIAL_VERTEX_COLORS));
    out.uv = bitcast<vec2f>(extras.xy);
    out.color *= select(tint, vec4f(1.0, 1.0, 1.0, tint.a), isRecolored);
    out.tiles = vec2u(material.colorTile, material.metalRoughnessTile);
  }
  if (isPoint) {
    let leastRadius = MIN_POINT_RADIUS_PX * unitsPerPixelAt(dot(out.position, view.forward));
    out.uv = vec2f(vec2u(vertex & 1u, (vertex >> 1u) & 1u)) * 2.0 - 1.0;
    out.position += (view.right * out.uv.x + view.up * out.uv.y) * max(material.pointRadius * stretchOf(placement), leastRadius);
  }
  out.clip = nudgedByObject(view.clipFromWorld * vec4f(out.position, 1.0), object);
  out.screen = out.clip.xyw;
  out.barycentric = vec2f(vec2u(corner) == vec2u(0u, 1u));

  let usesAlpha = materialHas(material, MATERIAL_BLENDS) && selection.layers == LAYERS_TRANSLUCENT;
  let flags = select(0u, IS_UNLIT, materialHas(material, MATERIAL_UNLIT)) | select(0u, IS_POINT, isPoint)
    | select(0u, IS_RECOLORED, isRecolored) | select(0u, USES_ALPHA, usesAlpha);
  out.tagAndFlags = vec2u(record.tag, flags);
  out.metalRoughnessCutoff = bytesOf(material.finish) / 255.0;
  out.emissive = bytesOf(material.emissive) / 255.0;
  return out;
}

var drawRecords: texture_2d<u32>;

@vertex
fn indexedVertex(@builtin(vertex_index) index: u32) -> Varyings {
  let words = fetch(drawRecords, index >> CORNER_BITS);
  let record = DrawRecord(words.x, words.y, words.z, words.w);
  let local = index & ((1u << CORNER_BITS) - 1u);
  if (!WIREFRAME) { return placeVertex(record, record.firstVertex, local, 0u); }
  let parts = partsOf(record.firstVertex);
  return placeVertex(record, parts.firstVertex, cornersOf(parts, local / 3u)[local % 3u], local % 3u);
}

// A bit for each bin whose spilled clusters this draw is for.
override SPILLED_BINS = 0u;

// An instance is a spilled cluster, with three vertices for each triangle that it could have.
@vertex
fn spilledVertex(@builtin(vertex_index) index: u32, @location(0) item: vec2u) -> Varyings {
  let chosen = unpackChosen(item);
  let parts = partsOf(chosen.cluster);
  let triangle = index / 3u;
  if (triangle >= triangleCountOf(parts) || !hasFlag(SPILLED_BINS, 1u << chosen.bin)) { return Varyings(); }
  let placement = placementOf(chosen.object, view.eye);
  let verdict = judgeTriangle(clipFromMesh(placement), parts, triangle, chosen.oneSided, determinantOf(placement) < 0.0);
  if (!verdict.kept) { return Varyings(); }
  let corner = select(index, 3u - index % 3u, verdict.flipped) % 3u;
  return placeVertex(recordOf(chosen, parts), parts.firstVertex, cornersOf(parts, triangle)[corner], corner);
}

fn surfaceAt(in: Varyings) -> Surface {
  let flags = in.tagAndFlags.y;
  let finish = in.metalRoughnessCutoff;
  let isPoint = POINTS && hasFlag(flags, IS_POINT);
  var color = in.color;
  var metalRoughness = finish.xy;
  if (TEXTURED) {
    let texel = sampleTile(in.tiles.x, in.uv);
    color *= select(texel, vec4f(1.0, 1.0, 1.0, texel.a), hasFlag(flags, IS_RECOLORED));
  }
  if (METAL_ROUGHNESS_TEXTURED) { metalRoughness *= sampleTile(in.tiles.y, in.uv).bg; }

  var tag = in.tagAndFlags.x;
  if (TEXTURED || VERTEX_COLORED) {
    tag = tagOf(objectOfTag(tag), opacityOfTag(tag) * select(1.0, color.a, hasFlag(flags, USES_ALPHA)));
  }

  // Files disagree about winding and normals, so the side that is seen is told from the triangle itself.
  let towardsViewer = cross(dpdy(in.position), dpdx(in.position));
  let normal = in.normal * select(1.0, -1.0, dot(in.normal, towardsViewer) < 0.0) * inverseSqrt(dot(in.normal, in.normal) + 1e-12);
  let exists = color.a >= finish.z && !(isPoint && dot(in.uv, in.uv) > 1.0);
  return Surface(in.position, normal, color.rgb, in.emissive, metalRoughness.x, metalRoughness.y, hasFlag(flags, IS_UNLIT), exists, tag, in.barycentric);
}
