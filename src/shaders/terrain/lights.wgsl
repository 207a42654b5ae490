// Unit vectors towards the sun and up to three more lights, a light in each component. Unused ones are zero.
struct Lights {
  x: vec4f,
  y: vec4f,
  z: vec4f,
}

fn lightsOn(normal: vec3f, lights: Lights) -> vec4f {
  return saturate(normal.x * lights.x + normal.y * lights.y + normal.z * lights.z);
}
