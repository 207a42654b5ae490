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
const DIELECTRIC_REFLECTANCE = 0.025;

// What reaches a direction that rises by `upward`, and faces the eye and the sun by these amounts.
fn lightFrom(upward: f32, toEye: f32, toSun: f32) -> vec3f {
  const MEAN = 0.5 * (SKY_LIGHT + GROUND_LIGHT);
  return MEAN + (SKY_LIGHT - MEAN) * upward + SUN_LIGHT * toSun + EYE_LIGHT * toEye;
}

// GGX with Kelemen's visibility term. Both need only squared cosines to the half vector, and those
// follow from the cosines among the normal, the eye and the sun, so that vector is never made.
fn highlight(normalToEye: f32, normalToSun: f32, eyeToSun: f32, roughness: f32) -> f32 {
  let width = roughness * roughness + 0.03;
  let halfway = 2.001 + 2.0 * eyeToSun;
  let spread = (normalToEye + normalToSun) * (normalToEye + normalToSun) * (width * width - 1.0) + halfway;
  return width * width * halfway * halfway / (spread * spread * (halfway + 0.2) + 1e-9);
}

// Light is taken as the square of the display value: close to sRGB, at a fraction of its cost.
// The result may exceed 1.
fn litColor(surface: Surface) -> vec3f {
  if (!LIT) { return surface.color; }
  let toEye = towardsEye(surface.position);
  let facing = dot(surface.normal, toEye);
  let sunward = dot(surface.normal, look.towardsSun);
  let sunlit = 0.5 * (sunward + abs(sunward));
  let diffuse = lightFrom(surface.normal.y, abs(facing), sunlit);

  let mirroredUpward = 2.0 * facing * surface.normal.y - toEye.y;
  let gloss = sunlit * highlight(facing, sunward, dot(toEye, look.towardsSun), surface.roughness);
  let reflected = lightFrom(mix(mirroredUpward, surface.normal.y, surface.roughness), abs(facing), gloss);
  let tinted = surface.color * surface.color * mix(diffuse, reflected, surface.metallic);
  let light = tinted + DIELECTRIC_REFLECTANCE * (1.0 - surface.metallic) * reflected + surface.emissive * surface.emissive;
  return select(sqrt(light), surface.color, surface.unlit);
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
  return mix(mix(paper, saturate(litColor(surface)), 0.3), ink, line);
}
