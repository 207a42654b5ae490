// Blurred light is kept in cells, each of which will spread as one disc. Discs fall into octaves by their
// size. The first two octaves use cells of 2 x 2 pixels, and each later one cells twice as wide as the one
// before, so no disc is more than nine cells across, and every cell under it can be read.
#include "../light.wgsl"

const TILE_PX = 16u; // @reflect

// Planes of the cell buffer: in front of the focus, behind it, and whatever the near cells may hide.
const NEAR = 0u; // @reflect
const FAR = 1u; // @reflect
const HIDDEN = 2u;
const PLANES = 3u; // @reflect

struct Level {
  size: vec2u,
  firstCell: u32,
  cellPx: f32,
}

struct CellGrid {
  // For each octave.
  levels: array<Level, 8>,
  tiles: vec2u,
  cellsPerPlane: u32,
}
var<uniform> cellGrid: CellGrid;
var<storage, read_write> cells: array<vec2u>;

struct Cell {
  // The mean over the part that is covered.
  light: vec4f,
  coverage: f32,
  // See `sizeCodeOf`.
  size: u32,
  // Where its light lies, and how widely, as shares of its side. A small highlight keeps its place and a crisp rim.
  center: vec2f,
  softness: f32,
}

// A disc's size is its radius plus one pixel, from 2 to 512, as a tiny float: the octave, then five more bits.
const SIZE_BIAS = 128u << 5u;
const MAX_SIZE_CODE = 255u;

fn sizeCodeOf(sizePx: f32) -> u32 {
  return min(((bitcast<u32>(max(sizePx, 2.0)) + (1u << 17u)) >> 18u) - SIZE_BIAS, MAX_SIZE_CODE);
}

fn sizePxOf(code: u32) -> f32 {
  return bitcast<f32>((code + SIZE_BIAS) << 18u);
}

fn octaveOf(sizeCode: u32) -> u32 {
  return sizeCode >> 5u;
}

// A set of sizes has a bit for each quarter of an octave.
fn sizeBitOf(sizeCode: u32) -> u32 {
  return 1u << (sizeCode >> 3u);
}

fn sizesInOctave(octave: u32) -> u32 {
  return 15u << (4u * octave);
}

fn packCell(cell: Cell) -> vec2u {
  let shape = vec4f(cell.coverage * 1023.0, cell.center * 32.0, cell.softness * 16.0 - 1.0);
  let codes = vec4u(vec4i(clamp(shape + 0.5, vec4f(0.0), vec4f(1023.0, 31.0, 31.0, 15.0))));
  return vec2u(packLight(cell.light), codes.x | (codes.y << 10u) | (codes.z << 15u) | (codes.w << 20u) | (cell.size << 24u));
}

fn unpackCell(words: vec2u) -> Cell {
  let codes = vec4f(vec4i(vec4u(words.y, words.y >> 10u, words.y >> 15u, words.y >> 20u) & vec4u(1023u, 31u, 31u, 15u)));
  return Cell(unpackLight(words.x), codes.x * (1.0 / 1023.0), words.y >> 24u, codes.yz * (1.0 / 32.0), (codes.w + 1.0) * (1.0 / 16.0));
}

fn evenCell(sum: Covering, size: u32) -> Cell {
  return Cell(meanOf(sum), sum.coverage, size, vec2f(0.5), 1.0);
}

// Beyond the border the picture is mirrored, so that it does not darken there.
fn mirrored(place: i32, count: u32) -> u32 {
  let folded = max(place, -1 - place);
  return u32(max(min(folded, 2 * i32(count) - 1 - folded), 0));
}

fn rowStartOf(plane: u32, level: Level, row: i32) -> u32 {
  return plane * cellGrid.cellsPerPlane + level.firstCell + mirrored(row, level.size.y) * level.size.x;
}

fn cellIndexOf(plane: u32, level: Level, place: vec2i) -> u32 {
  return rowStartOf(plane, level, place.y) + mirrored(place.x, level.size.x);
}

// What a part of the picture holds.
struct Contents { // @reflect
  // Sets of sizes.
  near: u32,
  far: u32,
  flags: u32,
}
// Some of the light stays at full size, and some of that is blurred by up to a pixel.
const HAS_FOCUS = 1u;
const HAS_SOFT_FOCUS = 2u;

fn joined(a: Contents, b: Contents) -> Contents {
  return Contents(a.near | b.near, a.far | b.far, a.flags | b.flags);
}

// Columns are one cell wide, and as high as a tile of layers.
const COLUMN_CELLS = 4u; // @reflect

// The result of gathering, for each cell of half size: its mean light, and its coverage.
struct Fields { // @reflect
  near: vec2u,
  far: vec2u,
}

fn packField(sum: Covering) -> vec2u {
  return vec2u(packLight(meanOf(sum)), bitcast<u32>(sum.coverage));
}

fn unpackField(words: vec2u) -> Covering {
  let coverage = bitcast<f32>(words.y);
  return Covering(coverage * unpackLight(words.x), coverage);
}

fn tileOfItem(item: vec2u) -> vec2u {
  return vec2u(item.x & 0xffffu, item.x >> 16u);
}
