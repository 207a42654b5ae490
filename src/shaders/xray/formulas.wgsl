// The techniques that need nothing but a pixel's own layers. They work on display values, as published.
#include "../common/color.wgsl"
#include "../transparency/compositing.wgsl"

var<private> sum = vec3f(0.0);
var<private> transmittance = 1.0;

fn receive(layer: Layer, node: u32) {
  let opacity = opacityOfTag(layer.tag);
  sum += transmittance * opacity * bytesOf(layer.color) / 255.0;
  transmittance *= 1.0 - opacity;
}

fn mixOver(behind: vec4f) -> vec4f {
  return vec4f(sum, 1.0 - transmittance) + transmittance * behind;
}
