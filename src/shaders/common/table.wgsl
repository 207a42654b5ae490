// Scene data lies in textures, because compatibility mode gives vertex shaders no storage buffers.
const TABLE_WIDTH = 4096u; // @reflect

fn texelOf(index: u32) -> vec2u {
  return vec2u(index & (TABLE_WIDTH - 1u), index >> 12u);
}

fn fetch(table: texture_2d<u32>, index: u32) -> vec4u {
  return textureLoad(table, texelOf(index), 0);
}

fn fetchFloats(table: texture_2d<u32>, index: u32) -> vec4f {
  return bitcast<vec4f>(fetch(table, index));
}
