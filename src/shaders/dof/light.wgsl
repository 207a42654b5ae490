// A lens adds up light, not display values. As in lighting, light is the square of the display value.
// Both are premultiplied.

fn lightOf(display: vec4f) -> vec4f {
  return vec4f(display.rgb * display.rgb * (1.0 / max(display.a, 1e-6)), display.a);
}

fn shownAs(light: vec4f) -> vec4f {
  return vec4f(sqrt(max(light.rgb * light.a, vec3f(0.0))), light.a);
}

fn unpackLight(packed: u32) -> vec4f {
  return lightOf(unpack4x8unorm(packed));
}

fn packLight(light: vec4f) -> u32 {
  return pack4x8unorm(shownAs(light));
}

// Light that covers a share of a pixel or a cell, and is multiplied by that share.
struct Covering {
  light: vec4f,
  coverage: f32,
}

fn added(sum: Covering, more: Covering, share: f32) -> Covering {
  return Covering(sum.light + share * more.light, sum.coverage + share * more.coverage);
}

// `behind` gets only the room that `front` leaves. Unlike "over", two halves of one surface make a whole.
fn filledUp(front: Covering, behind: Covering) -> Covering {
  return added(front, behind, saturate((1.0 - front.coverage) / max(behind.coverage, 1e-12)));
}

fn meanOf(sum: Covering) -> vec4f {
  return sum.light * (1.0 / max(sum.coverage, 1e-12));
}
