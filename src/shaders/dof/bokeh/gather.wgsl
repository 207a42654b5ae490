// Spreads the cells' discs over the near or the far field, nearest octave first. A thread gathers for a
// block of 2 x 2 cells of half size, so each cell that it reads serves four.
#include "../../common/queue.wgsl"
#include "./cells.wgsl"

const GATHER_THREADS = 16u; // @reflect
// From a block's middle to the middles of its cells, in rows.
const BLOCK_X = vec4f(-1.0, 1.0, -1.0, 1.0);
const BLOCK_Y = vec4f(-1.0, -1.0, 1.0, 1.0);

var<storage, read_write> fields: array<Fields>;

// Four coverings side by side.
struct Block {
  light: mat4x4f,
  coverage: vec4f,
}

fn scaledColumns(light: mat4x4f, by: vec4f) -> mat4x4f {
  return mat4x4f(light[0] * by.x, light[1] * by.y, light[2] * by.z, light[3] * by.w);
}

fn withLight(gathered: Block, light: vec4f, weights: vec4f) -> Block {
  return Block(gathered.light + scaledColumns(mat4x4f(light, light, light, light), weights), gathered.coverage + weights);
}

// As `filledUp`, but up to `limit`.
fn filledUpTo(limit: vec4f, front: Block, behind: Block) -> Block {
  let shares = saturate((limit - front.coverage) / max(behind.coverage, vec4f(1e-12)));
  return Block(front.light + scaledColumns(behind.light, shares), front.coverage + shares * behind.coverage);
}

fn squaredDistances(offsetPx: vec2f) -> vec4f {
  let x = offsetPx.x - BLOCK_X;
  let y = offsetPx.y - BLOCK_Y;
  return x * x + y * y;
}

// The first and last cell whose middle lies within `reachPx` of some cell of the block, along one axis.
fn spanOf(middlePx: f32, reachPx: f32, cellPx: f32) -> vec2i {
  let ends = (middlePx + vec2f(-1.0, 1.0) * (reachPx + 1.0)) / cellPx - 0.5;
  return vec2i(vec2f(ceil(ends.x), floor(ends.y)));
}

fn rowSpanOf(middlePx: vec2f, row: i32, reachPx: f32, cellPx: f32) -> vec2i {
  let risePx = max(abs((f32(row) + 0.5) * cellPx - middlePx.y) - 1.0, 0.0);
  return spanOf(middlePx.x, sqrt(max(reachPx * reachPx - risePx * risePx, 0.0)), cellPx);
}

// The share of each cell of the block that a cell's disc covers.
fn discWeights(cell: Cell, offsetPx: vec2f, cellPx: f32) -> vec4f {
  let radiusPx = sizePxOf(cell.size) - 1.0;
  let rimPx = cell.softness * cellPx;
  let areaPx = 3.14159265 * (radiusPx * radiusPx + rimPx * rimPx * (1.0 / 12.0));
  let inside = saturate((radiusPx - sqrt(squaredDistances(offsetPx))) * (1.0 / rimPx) + 0.5);
  return inside * (cell.coverage * cellPx * cellPx / areaPx);
}

fn gatherDiscs(plane: u32, octave: u32, largestPx: f32, middlePx: vec2f) -> Block {
  let level = cellGrid.levels[octave];
  let reachPx = largestPx - 1.0 + 0.5 * level.cellPx;
  let rows = spanOf(middlePx.y, reachPx, level.cellPx);
  var gathered = Block();
  var row = rows.x;
  loop {
    let span = rowSpanOf(middlePx, row, reachPx, level.cellPx);
    let rowStart = rowStartOf(plane, level, row);
    var column = span.x;
    loop {
      var cell = unpackCell(cells[rowStart + mirrored(column, level.size.x)]);
      cell.coverage = select(0.0, cell.coverage, octaveOf(cell.size) == octave);
      let offsetPx = (vec2f(vec2i(column, row)) + cell.center) * level.cellPx - middlePx;
      gathered = withLight(gathered, cell.light, discWeights(cell, offsetPx, level.cellPx));
      continuing {
        column++;
        break if column > span.y;
      }
    }
    continuing {
      row++;
      break if row > rows.y;
    }
  }
  return gathered;
}

// Takes a set that is not empty.
fn gatherOctaves(plane: u32, sizes: u32, middlePx: vec2f) -> Block {
  var gathered = Block();
  var left = sizes;
  loop {
    let octave = select(firstTrailingBit(left), firstLeadingBit(left), plane == NEAR) >> 2u;
    let largestCode = 8u * firstLeadingBit(left & sizesInOctave(octave)) + 7u;
    gathered = filledUpTo(vec4f(1.0), gathered, gatherDiscs(plane, octave, sizePxOf(largestCode), middlePx));
    continuing {
      left &= ~sizesInOctave(octave);
      break if left == 0u;
    }
  }
  return gathered;
}

// Where a near object thins out, the lens sees behind it. This guesses at what is there, from what shows
// around it. Coverage says how sure the guess is.
fn gatherHidden(size: u32, middlePx: vec2f) -> Block {
  let level = cellGrid.levels[octaveOf(size)];
  let reachPx = sizePxOf(size) + 0.5 * level.cellPx;
  let rows = spanOf(middlePx.y, reachPx, level.cellPx);
  var gathered = Block();
  for (var row = rows.x; row <= rows.y; row++) {
    let span = rowSpanOf(middlePx, row, reachPx, level.cellPx);
    let rowStart = rowStartOf(HIDDEN, level, row);
    for (var column = span.x; column <= span.y; column++) {
      let cell = unpackCell(cells[rowStart + mirrored(column, level.size.x)]);
      let offsetPx = (vec2f(vec2i(column, row)) + 0.5) * level.cellPx - middlePx;
      let closeness = saturate(1.0 - squaredDistances(offsetPx) * (1.0 / (reachPx * reachPx)));
      gathered = withLight(gathered, cell.light, cell.coverage * closeness * closeness);
    }
  }
  return gathered;
}

// The indices of a block's cells of half size. At the border, some of them are the same.
fn indicesOf(first: vec2u) -> vec4u {
  let size = cellGrid.levels[0].size;
  let last = min(first + 1u, size - 1u);
  return vec4u(first.yy, last.yy) * size.x + vec4u(first.x, last.x, first.x, last.x);
}

fn firstCellOf(thread: u32) -> vec2u {
  return tileOfItem(inbox.items[thread / GATHER_THREADS]) * (TILE_PX / 2u) + 2u * vec2u(thread & 3u, (thread >> 2u) & 3u);
}

fn isWanted(thread: u32, first: vec2u) -> bool {
  return (thread / GATHER_THREADS < inbox.count) & all(first < cellGrid.levels[0].size);
}

fn coveringIn(gathered: Block, place: u32) -> Covering {
  return Covering(gathered.light[place], gathered.coverage[place]);
}

// Stores run backwards, so that at the border a cell's own value comes last.
@compute @workgroup_size(QUEUE_GROUP)
fn gatherFar(@builtin(global_invocation_id) id: vec3u) {
  let first = firstCellOf(id.x);
  if (!isWanted(id.x, first)) { return; }
  let gathered = gatherOctaves(FAR, inbox.items[id.x / GATHER_THREADS].y, vec2f(2u * first + 2u));
  let indices = indicesOf(first);
  fields[indices.w].far = packField(coveringIn(gathered, 3u));
  fields[indices.z].far = packField(coveringIn(gathered, 2u));
  fields[indices.y].far = packField(coveringIn(gathered, 1u));
  fields[indices.x].far = packField(coveringIn(gathered, 0u));
}

// A gap of less than this is the unevenness of a sum of discs, and no hole.
const LEAST_HOLE = 0.04;

fn storeNear(index: u32, near: Covering, hidden: Covering) {
  fields[index] = Fields(packField(near), packField(filledUp(unpackField(fields[index].far), hidden)));
}

// It runs second, and adds its guesses to the far field.
@compute @workgroup_size(QUEUE_GROUP)
fn gatherNear(@builtin(global_invocation_id) id: vec3u) {
  let first = firstCellOf(id.x);
  if (!isWanted(id.x, first)) { return; }
  let middlePx = vec2f(2u * first + 2u);
  let gathered = gatherOctaves(NEAR, inbox.items[id.x / GATHER_THREADS].y, middlePx);

  let indices = indicesOf(first);
  let own = array(unpackCell(cells[indices.x]), unpackCell(cells[indices.y]), unpackCell(cells[indices.z]), unpackCell(cells[indices.w]));
  let holes = saturate(vec4f(own[0].coverage, own[1].coverage, own[2].coverage, own[3].coverage) - gathered.coverage);
  var hidden = Block();
  if (any(holes > vec4f(LEAST_HOLE))) {
    let guess = gatherHidden(max(max(own[0].size, own[1].size), max(own[2].size, own[3].size)), middlePx);
    hidden = filledUpTo(holes, Block(), guess);
  }
  storeNear(indices.w, coveringIn(gathered, 3u), coveringIn(hidden, 3u));
  storeNear(indices.z, coveringIn(gathered, 2u), coveringIn(hidden, 2u));
  storeNear(indices.y, coveringIn(gathered, 1u), coveringIn(hidden, 1u));
  storeNear(indices.x, coveringIn(gathered, 0u), coveringIn(hidden, 0u));
}
