#include "../common/view.wgsl"

override LIT = true;

struct Look {
  // Premultiplied.
  background: vec4f,
  // Fragments where `dot(section, vec4f(position, 1))` is positive are cut away.
  section: vec4f,
  towardsSun: vec3f,
}
var<uniform> look: Look;

// A point of a surface, before it is lit. Colours are display values.
struct Surface {
  position: vec3f,
  // Of unit length, on the side that the eye sees.
  normal: vec3f,
  color: vec3f,
  emissive: vec3f,
  metallic: f32,
  roughness: f32,
  unlit: bool,
  // False where the surface is cut out.
  exists: bool,
  tag: u32,
  // The position in the triangle, for wireframes.
  barycentric: vec2f,
}

const SKY_LIGHT = vec3f(0.36, 0.38, 0.42);
const GROUND_LIGHT = vec3f(0.18, 0.17, 0.16);
const SUN_LIGHT = vec3f(0.48, 0.455, 0.41);
// A lamp at the eye keeps the sides that the sun misses apart from each other.
const EYE_LIGHT = 0.2;
const DIELECTRIC_REFLECTANCE = 0.04;

fn ambientFrom(direction: vec3f) -> vec3f {
  return mix(GROUND_LIGHT, SKY_LIGHT, 0.5 + 0.5 * direction.y);
}

// GGX with Kelemen's visibility term, which needs only the half vector.
fn highlight(normal: vec3f, toEye: vec3f, roughness: f32) -> f32 {
  let halfway = normalize(toEye + look.towardsSun + 1e-6);
  let alpha = max(roughness * roughness, 0.03);
  let cosine = saturate(dot(normal, halfway));
  let spread = cosine * cosine * (alpha * alpha - 1.0) + 1.0;
  let grazing = max(dot(toEye, halfway), 0.3);
  return alpha * alpha / (4.0 * spread * spread * grazing * grazing);
}

// Light is taken as the square of the display value: close to sRGB, at a fraction of its cost.
fn litColor(surface: Surface) -> vec3f {
  if (!LIT) { return surface.color; }
  let toEye = towardsEye(surface.position);
  let facing = saturate(dot(surface.normal, toEye));
  let sun = SUN_LIGHT * saturate(dot(surface.normal, look.towardsSun));
  let albedo = surface.color * surface.color;
  let diffuse = albedo * (1.0 - surface.metallic) * (ambientFrom(surface.normal) + sun + EYE_LIGHT * facing);

  let reflectance = mix(vec3f(DIELECTRIC_REFLECTANCE), albedo, surface.metallic);
  let mirrored = mix(reflect(-toEye, surface.normal), surface.normal, surface.roughness);
  let surroundings = (ambientFrom(mirrored) + EYE_LIGHT * facing) * (0.3 + surface.metallic);
  let specular = reflectance * (surroundings + sun * highlight(surface.normal, toEye, surface.roughness));
  return select(sqrt(saturate(diffuse + specular + surface.emissive * surface.emissive)), surface.color, surface.unlit);
}

// Lines in the surface's colour, darkened or lightened to stand out, on faces that hide what is behind them.
fn wireframeColor(surface: Surface) -> vec3f {
  let weights = vec3f(surface.barycentric, 1.0 - surface.barycentric.x - surface.barycentric.y);
  let dx = dpdx(weights);
  let dy = dpdy(weights);
  let edgePx = weights * inverseSqrt(max(dx * dx + dy * dy, vec3f(1e-20)));
  let line = saturate(1.1 - min(edgePx.x, min(edgePx.y, edgePx.z)));
  let paper = look.background.rgb + 1.0 - look.background.a;
  let ink = mix(surface.color, vec3f(f32(paper.g < 0.5)), 0.6);
  return mix(mix(paper, litColor(surface), 0.3), ink, line);
}
