// What stays at full size: light whose circle reaches no farther than the next pixel.
#include "../circle.wgsl"

struct PixelRows {
  // Rows are padded for the copy.
  stride: u32,
}
var<uniform> grid: PixelRows;
var<storage, read_write> pixelPairs: array<vec2u>;
// For each cell of half size.
var<storage, read_write> sharpnesses: array<vec2u>;

// Of the four pixels of a cell, in rows.
struct Sharpness {
  coverage: vec4f,
  // The share of a pixel's light that each of its two neighbours along an axis gets.
  spill: vec4f,
}

const MAX_SPILL = 1.0 / 3.0;
// On average, a small disc lies past a straight edge by about this share of its radius.
const SPILL_PER_PX = 0.225;

fn spillOf(radiusPx: vec4f) -> vec4f {
  return min(SPILL_PER_PX * radiusPx, vec4f(MAX_SPILL)) * saturate(5.0 * (radiusPx - SHARP_RADIUS_PX));
}

fn packSharpness(sharpness: Sharpness) -> vec2u {
  return vec2u(pack4x8unorm(sharpness.coverage), pack4x8unorm(sharpness.spill * (1.0 / MAX_SPILL)));
}

fn unpackSharpness(words: vec2u) -> Sharpness {
  return Sharpness(unpack4x8unorm(words.x), unpack4x8unorm(words.y) * MAX_SPILL);
}

fn pairIndexOf(cellColumn: u32, row: u32) -> u32 {
  return row * (grid.stride >> 1u) + cellColumn;
}
