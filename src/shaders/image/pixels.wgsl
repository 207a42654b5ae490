// A picture copied to a buffer, where one load gives a whole pixel.
struct PixelGrid {
  size: vec2u,
  // Rows are padded for the copy.
  stride: u32,
}
var<uniform> grid: PixelGrid;
var<storage> pixels: array<u32>;

// Beyond the border, the nearest pixel repeats.
fn pixelAt(place: vec2i) -> u32 {
  let inside = vec2u(clamp(place, vec2i(0), vec2i(grid.size) - 1));
  return pixels[inside.y * grid.stride + inside.x];
}
