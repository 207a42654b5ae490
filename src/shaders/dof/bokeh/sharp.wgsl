// What stays at full size: light whose circle reaches no farther than the next pixel.
#include "../circle.wgsl"
#include "../light.wgsl"

// Between these radii, light passes from full size to the cells, whose least blur is about the second.
const SHARP_UNTIL_PX = 1.45;
const BLURRED_FROM_PX = 1.95;

struct PixelRows {
  size: vec2u,
  // Rows are padded for the copy.
  stride: u32,
}
var<uniform> grid: PixelRows;
var<storage, read_write> pixelPairs: array<vec2u>;
// For each cell of half size: six bits for each pixel's coverage, in rows, under a byte for its least spill.
var<storage, read_write> sharpnesses: array<u32>;

const COVERAGE_SHIFTS = vec4u(0u, 6u, 12u, 18u);
const COVERAGE_STEPS = 63.0;
const COVERAGE_BITS = 0xffffffu;

// Spill is the share of a pixel's light that each of its two neighbours along an axis gets.
const MAX_SPILL = 1.0 / 3.0;
// On average, a small disc lies past a straight edge by about this share of its radius.
const SPILL_PER_PX = 0.235;

fn sharpShareOf(radiusPx: vec4f) -> vec4f {
  return clampedToUnit((BLURRED_FROM_PX - abs(radiusPx)) * (1.0 / (BLURRED_FROM_PX - SHARP_UNTIL_PX)));
}

fn packSharpness(coverage: vec4f, leastRadiusPx: f32) -> u32 {
  let codes = rounded16(COVERAGE_STEPS * coverage) << COVERAGE_SHIFTS;
  let factors = clampedToUnit(vec4f(leastRadiusPx * (SPILL_PER_PX / MAX_SPILL), 5.0 * (leastRadiusPx - SHARP_RADIUS_PX), 0.0, 0.0));
  return codes.x | codes.y | codes.z | codes.w | (rounded16(vec4f(255.0 * factors.x * factors.y)).x << 24u);
}

fn coverageOf(sharpness: u32) -> vec4f {
  return vec4f(vec4i((vec4u(sharpness) >> COVERAGE_SHIFTS) & vec4u(63u))) * (1.0 / COVERAGE_STEPS);
}

fn spillOf(sharpness: u32) -> f32 {
  return f32(i32(sharpness >> 24u)) * (MAX_SPILL / 255.0);
}

fn pairIndexOf(cellColumn: u32, row: u32) -> u32 {
  return row * (grid.stride >> 1u) + cellColumn;
}
