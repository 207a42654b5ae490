// Where the lens is focused, and what follows from that. Only the GPU writes it. All zeros is a pinhole.
struct Focus { // @reflect
  // In scene units, or 0 before the first frame.
  distance: f32,
  // Where `distance` is heading.
  wanted: f32,
  // The radius of the circle of confusion of a point at infinity.
  farRadiusPx: f32,
  // That radius, negative in front of the focus, is linear in the depth buffer's value: x + y · value.
  radiusLinePx: vec2f,
}

// The signed radius of the circle of confusion at a distance along the view direction.
fn circleRadiusPx(focus: Focus, depth: f32, isOrthographic: bool) -> f32 {
  return focus.farRadiusPx * (depth - focus.distance) / max(select(depth, focus.distance, isOrthographic), 1e-20);
}
