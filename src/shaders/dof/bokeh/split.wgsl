// Splits the picture three ways: near and far cells at half size, and what is sharp enough to stay at full size.
#include "../../common/queue.wgsl"
#include "./cells.wgsl"
#include "./sharp.wgsl"
#include "./strata.wgsl"

override LAYERED = false;

var opaqueDepth: texture_2d<f32>;
var nearest: sampler;
var<storage, read_write> columns: array<Contents>;

// Between these radii, light passes from full size to the cells, whose least blur is about the second.
const SHARP_UNTIL_PX = 1.45;
const BLURRED_FROM_PX = 1.95;
// Halving, a soft rim and enlarging again blur too. This comes off the squared radius to make up for them.
const RESAMPLING_PX2 = 5.3;

// One stratum of the four pixels of a cell, in rows.
struct Quad {
  // Multiplied by `coverage`.
  light: mat4x4f,
  coverage: vec4f,
  radiusPx: vec4f,
}

struct Blurred {
  sum: Covering,
  // Coverage over size. The harmonic mean keeps a fairly sharp edge from riding on a large disc.
  perSize: f32,
}

struct Parts {
  near: Blurred,
  far: Blurred,
  hidden: Covering,
  // For each pixel: the coverage that stays at full size, and that times its spill.
  sharp: vec4f,
  spill: vec4f,
}

fn sharpShareOf(radiusPx: vec4f) -> vec4f {
  return saturate((BLURRED_FROM_PX - abs(radiusPx)) * (1.0 / (BLURRED_FROM_PX - SHARP_UNTIL_PX)));
}

fn coveringOf(quad: Quad, shares: vec4f) -> Covering {
  return Covering(quad.light * shares, dot(quad.coverage, shares));
}

fn withShares(field: Blurred, quad: Quad, shares: vec4f, perSize: vec4f) -> Blurred {
  return Blurred(added(field.sum, coveringOf(quad, shares), 0.25), field.perSize + 0.25 * dot(quad.coverage * shares, perSize));
}

fn withQuad(parts: Parts, quad: Quad) -> Parts {
  let sharp = sharpShareOf(quad.radiusPx);
  let near = select(vec4f(0.0), 1.0 - sharp, quad.radiusPx < vec4f(0.0));
  let perSize = 1.0 / (1.0 + sqrt(max(quad.radiusPx * quad.radiusPx - RESAMPLING_PX2, vec4f(1.0))));
  return Parts(
    withShares(parts.near, quad, near, perSize),
    withShares(parts.far, quad, 1.0 - sharp - near, perSize),
    added(parts.hidden, coveringOf(quad, 1.0 - near), 0.25),
    parts.sharp + sharp * quad.coverage,
    parts.spill + sharp * quad.coverage * spillOf(abs(quad.radiusPx)),
  );
}

fn quadOf(a: Stratum, b: Stratum, c: Stratum, d: Stratum) -> Quad {
  return Quad(
    mat4x4f(a.part.light, b.part.light, c.part.light, d.part.light),
    vec4f(a.part.coverage, b.part.coverage, c.part.coverage, d.part.coverage),
    vec4f(a.radiusPx, b.radiusPx, c.radiusPx, d.radiusPx),
  );
}

// The colour of what stays at full size, which is not the pixel's own if only one of its strata does.
fn sharpColorOf(strata: Strata) -> u32 {
  let shares = sharpShareOf(vec4f(strata.front.radiusPx, strata.back.radiusPx, 0.0, 0.0));
  return packLight(meanOf(added(added(Covering(), strata.front.part, shares.x), strata.back.part, shares.y)));
}

fn partsOf(cell: vec2u) -> Parts {
  let first = 2u * cell;
  let last = min(first + 1u, vec2u(view.sizePx) - 1u);
  let top = pixelPairs[pairIndexOf(cell.x, first.y)];
  let bottom = pixelPairs[pairIndexOf(cell.x, last.y)];
  let colors = select(vec4u(top, bottom), vec4u(top.xx, bottom.xx), first.x == last.x);
  let light = mat4x4f(unpackLight(colors.x), unpackLight(colors.y), unpackLight(colors.z), unpackLight(colors.w));
  let depths = textureGather(0, opaqueDepth, nearest, vec2f(first + 1u) / view.sizePx).wzxy;
  let peripheralPx = peripheralRadiusPx(vec2f(first + 1u));
  if (!LAYERED) {
    let radiusPx = vec4f(
      signedRadiusPx(depths.x, peripheralPx), signedRadiusPx(depths.y, peripheralPx),
      signedRadiusPx(depths.z, peripheralPx), signedRadiusPx(depths.w, peripheralPx),
    );
    return withQuad(Parts(), Quad(light, vec4f(1.0), radiusPx));
  }
  let a = strataAt(first, light[0], depths.x, peripheralPx);
  let b = strataAt(vec2u(last.x, first.y), light[1], depths.y, peripheralPx);
  let c = strataAt(vec2u(first.x, last.y), light[2], depths.z, peripheralPx);
  let d = strataAt(last, light[3], depths.w, peripheralPx);
  pixelPairs[pairIndexOf(cell.x, first.y)] = vec2u(sharpColorOf(a), sharpColorOf(b));
  pixelPairs[pairIndexOf(cell.x, last.y)] = vec2u(sharpColorOf(c), sharpColorOf(d));
  return withQuad(withQuad(Parts(), quadOf(a.front, b.front, c.front, d.front)), quadOf(a.back, b.back, c.back, d.back));
}

// Returns the set of sizes that it holds.
fn storeBlurred(index: u32, field: Blurred) -> u32 {
  let size = sizeCodeOf(field.sum.coverage / max(field.perSize, 1e-12));
  cells[index] = packCell(evenCell(field.sum, size));
  return select(0u, sizeBitOf(size), field.sum.coverage > 1e-4);
}

fn splitCell(cell: vec2u) -> Contents {
  let parts = partsOf(cell);
  let index = cell.y * cellGrid.levels[0].size.x + cell.x;
  let isInside = 2u * cell + 1u < vec2u(view.sizePx);
  let sharp = select(vec4f(0.0), parts.sharp, vec4(true, isInside, all(isInside)));
  let sharpness = packSharpness(Sharpness(sharp, parts.spill / max(parts.sharp, vec4f(1e-12))));
  sharpnesses[index] = sharpness;
  cells[HIDDEN * cellGrid.cellsPerPlane + index] = packCell(evenCell(parts.hidden, 0u));
  return Contents(
    storeBlurred(NEAR * cellGrid.cellsPerPlane + index, parts.near),
    storeBlurred(FAR * cellGrid.cellsPerPlane + index, parts.far),
    select(0u, HAS_FOCUS, sharpness.x != 0u) | select(0u, HAS_SOFT_FOCUS, sharpness.y != 0u),
  );
}

fn splitColumn(column: vec2u) {
  let size = cellGrid.levels[0].size;
  var cell = vec2u(column.x, COLUMN_CELLS * column.y);
  if (any(cell >= size)) { return; }
  var contents = Contents();
  loop {
    contents = joined(contents, splitCell(cell));
    continuing {
      cell.y++;
      break if (cell.y % COLUMN_CELLS == 0u) | (cell.y == size.y);
    }
  }
  columns[column.y * size.x + column.x] = contents;
}

@compute @workgroup_size(32, 2)
fn splitPicture(@builtin(global_invocation_id) id: vec3u) {
  splitColumn(id.xy);
}

const COLUMNS_PER_LAYER_TILE = TILE_WIDTH / 2u;

var<storage, read_write> layerDispatch: vec3u;

@compute @workgroup_size(1)
fn sizeLayerDispatch() {
  layerDispatch = vec3u((inbox.count * COLUMNS_PER_LAYER_TILE + 63u) / 64u, 1u, 1u);
}

// Splits the tiles that have layers once more, so that the others do not pay for them.
@compute @workgroup_size(64)
fn splitLayers(@builtin(global_invocation_id) id: vec3u) {
  let item = id.x / COLUMNS_PER_LAYER_TILE;
  if (item >= inbox.count) { return; }
  splitColumn(inbox.items[item] / vec2u(2u, TILE_HEIGHT) + vec2u(id.x % COLUMNS_PER_LAYER_TILE, 0u));
}
