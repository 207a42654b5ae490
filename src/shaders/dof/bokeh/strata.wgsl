// A pixel with layers shows things at several depths. Two strata stand for them: the nearest layer with
// those that are about as blurred, and the rest. Together they make the pixel, however it was mixed.
#include "../../transparency/layers.wgsl"
#include "../circle.wgsl"
#include "../light.wgsl"

var<storage> heads: array<u32>;
var<storage> nodes: array<LayerNode>;

struct Stratum {
  part: Covering,
  radiusPx: f32,
}

struct Strata {
  front: Stratum,
  back: Stratum,
}

// Less light than this gets past the layers that are looked at.
const NEGLIGIBLE = 0.02;

fn strataAt(pixel: vec2u, light: vec4f, opaqueDepth: f32, peripheralPx: f32) -> Strata {
  let opaqueRadiusPx = signedRadiusPx(opaqueDepth, peripheralPx);
  var node = heads[headIndexOf(pixel)];
  if (node == 0u) { return Strata(Stratum(), Stratum(Covering(light, 1.0), opaqueRadiusPx)); }

  let nearestRadiusPx = signedRadiusPx(bufferDepthOf(nodes[node].layer), peripheralPx);
  var front = Covering();
  // Weighted radius and weight, of the front and then of the back.
  var radii = vec4f(0.0);
  var transmittance = 1.0;
  loop {
    let entry = nodes[node];
    let radiusPx = signedRadiusPx(bufferDepthOf(entry.layer), peripheralPx);
    let weight = transmittance * opacityOfTag(entry.layer.tag);
    let inFront = select(0.0, weight, radiusPx - nearestRadiusPx < 1.0 + 0.25 * abs(nearestRadiusPx));
    let color = unpack4x8unorm(entry.layer.color).rgb;
    front = added(front, Covering(vec4f(color * color, 1.0), 1.0), inFront);
    radii += vec4f(inFront * vec2f(radiusPx, 1.0), (weight - inFront) * vec2f(radiusPx, 1.0));
    transmittance -= weight;
    continuing {
      node = entry.next;
      break if (node == 0u) | (transmittance < NEGLIGIBLE);
    }
  }
  // The sky has no detail to blur, so it counts only where nothing else is behind.
  let rest = select(transmittance, 0.0, (opaqueDepth == 0.0) | (node != 0u)) + 1e-6;
  let backRadiusPx = (radii.z + rest * opaqueRadiusPx) / (radii.w + rest);
  let backCoverage = 1.0 - front.coverage;
  let frontLight = clamp(front.light, min(light - backCoverage, light), light);
  return Strata(
    Stratum(Covering(frontLight, front.coverage), radii.x / max(radii.y, 1e-12)),
    Stratum(Covering(light - frontLight, backCoverage), backRadiusPx),
  );
}
