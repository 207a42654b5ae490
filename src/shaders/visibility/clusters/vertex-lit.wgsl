// Draws plain clusters whose light changes too little across a triangle to be worth finding for each pixel.
#include "./cluster-vertex.wgsl"
#include "../../surfaces/targets.wgsl"

override CUTS_OUT = false;

struct Varyings { // @reflect
  @builtin(position) @invariant clip: vec4f,
  @location(0) position: vec3f,
  // A `Shade`, with the gain times the distance. That is the same all over a flat face, however large.
  @location(1) shade: vec4f,
  @location(2) @interpolate(flat, either) tag: u32,
  @location(3) pixel: vec3f,
}

fn varyingsOf(corner: Corner) -> Varyings {
  let vertex = vertexAt(corner.firstVertex + corner.vertex, corner.record);
  let record = vertex.record;
  let object = objectOfTag(record.tag);
  let material = materialAt(record.material);
  let finish = finishOf(material, SHOWS_FAINT_HIGHLIGHTS);

  var surface: Surface;
  surface.position = vertex.position;
  surface.normal = normalOf(corner, vertex.placement, vertex.packedNormal);
  surface.color = fromDisplay(bytesOf(record.color) / 255.0);
  surface.emissive = fromDisplay(emissiveOf(material));
  surface.metallic = finish.x;
  surface.roughness = finish.y;
  surface.unlit = materialHas(material, MATERIAL_UNLIT);

  let shade = shadeOf(surface, towardsEye(surface.position), normalLengthOf(vertex.packedNormal));
  // An orthographic eye lights a flat face evenly.
  let carried = select(vec4f(shade.color, shade.eyeGain * length(surface.position)), vec4f(colorOf(shade), 0.0), view.orthographic != 0u);
  let clip = nudgedByObject(view.clipFromWorld * vec4f(surface.position, 1.0), object);
  return Varyings(clip, surface.position, carried, record.tag, pixelOfClip(clip));
}

fn fragmentAt(in: Varyings) -> Fragment {
  if (!LIT) { return Fragment(in.shade.rgb, in.tag, true); }
  let eyeGain = in.shade.w * inverseSqrt(dot(in.position, in.position) + 1e-30);
  return Fragment(colorOf(Shade(in.shade.rgb, eyeGain)), in.tag, true);
}
