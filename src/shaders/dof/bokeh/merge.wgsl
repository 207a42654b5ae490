// Puts the near field over what is in focus, and that over the far field. A thread takes the 2 x 2 pixels
// that lie between the middles of four cells, so those four are all that it reads.
#include "../../common/queue.wgsl"
#include "./cells.wgsl"
#include "./sharp.wgsl"

// False for tiles that are blurred all over.
override WITH_FOCUS = true;

const MERGE_THREADS = 64u; // @reflect

var<storage> fields: array<Fields>;
var image: texture_storage_2d<rgba8unorm, write>;

// Four cells in rows, or a row of four pixels.
struct Four {
  light: mat4x4f,
  coverage: vec4f,
}

fn fourFields(a: vec2u, b: vec2u, c: vec2u, d: vec2u) -> Four {
  return Four(mat4x4f(unpackLight(a.x), unpackLight(b.x), unpackLight(c.x), unpackLight(d.x)), bitcast<vec4f>(vec4u(a.y, b.y, c.y, d.y)));
}

fn weighted(four: Four, weights: vec4f) -> Covering {
  let coverage = weights * four.coverage;
  return Covering(four.light * coverage, dot(coverage, vec4f(1.0)));
}

struct Row {
  pixels: Four,
  spill: vec4f,
}

fn rowAt(cellColumns: vec2u, row: u32, coverage: vec4f, spill: vec4f) -> Row {
  let inside = min(row, u32(view.sizePx.y) - 1u);
  let left = pixelPairs[pairIndexOf(cellColumns.x, inside)];
  let right = pixelPairs[pairIndexOf(cellColumns.y, inside)];
  return Row(Four(mat4x4f(unpackLight(left.x), unpackLight(left.y), unpackLight(right.x), unpackLight(right.y)), coverage), spill);
}

// Between two pixels the lesser spill counts, so a sharp one neither gives nor takes.
fn spilledBy(row: Row, isOwnRow: bool, column: u32, ownSpill: f32) -> Covering {
  let spill = min(row.spill, vec4f(ownSpill));
  let kept = 1.0 - 2.0 * spill;
  let apart = abs(vec4i(0, 1, 2, 3) - i32(column));
  let across = select(select(vec4f(0.0), spill, apart == vec4i(1)), kept, apart == vec4i(0));
  return weighted(row.pixels, across * select(spill, kept, isOwnRow));
}

fn focusAt(above: Row, own: Row, below: Row, column: u32) -> Covering {
  // A pixel that has nothing in focus takes whatever its neighbours spill.
  let spill = select(MAX_SPILL, own.spill[column], own.pixels.coverage[column] > 0.0);
  let beside = added(spilledBy(above, false, column, spill), spilledBy(below, false, column, spill), 1.0);
  return added(beside, spilledBy(own, true, column, spill), 1.0);
}

fn storePixel(place: vec2i, near: Four, far: Four, bilinear: vec4f, inFocus: Covering) {
  var behind = weighted(far, bilinear);
  if (WITH_FOCUS) { behind = filledUp(inFocus, behind); }
  let color = shownAs(meanOf(filledUp(weighted(near, bilinear), behind)));
  if (isInPicture(vec2u(place))) { textureStore(image, place, color); }
}

@compute @workgroup_size(QUEUE_GROUP)
fn merge(@builtin(global_invocation_id) id: vec3u) {
  if (id.x / MERGE_THREADS >= inbox.count) { return; }
  let corner = tileOfItem(inbox.items[id.x / MERGE_THREADS]) * (TILE_PX / 2u) + vec2u(id.x & 7u, (id.x >> 3u) & 7u);
  let size = cellGrid.levels[0].size;
  let low = min(max(corner, vec2u(1u)) - 1u, size - 1u);
  let high = min(corner, size - 1u);
  let indices = vec4u(low.yy, high.yy) * size.x + vec4u(low.x, high.x, low.x, high.x);

  var inFocus = array<Covering, 4>();
  if (WITH_FOCUS) {
    let a = unpackSharpness(sharpnesses[indices.x]);
    let b = unpackSharpness(sharpnesses[indices.y]);
    let c = unpackSharpness(sharpnesses[indices.z]);
    let d = unpackSharpness(sharpnesses[indices.w]);
    let columns = vec2u(low.x, high.x);
    let first = rowAt(columns, 2u * low.y, vec4f(a.coverage.xy, b.coverage.xy), vec4f(a.spill.xy, b.spill.xy));
    let second = rowAt(columns, 2u * low.y + 1u, vec4f(a.coverage.zw, b.coverage.zw), vec4f(a.spill.zw, b.spill.zw));
    let third = rowAt(columns, 2u * high.y, vec4f(c.coverage.xy, d.coverage.xy), vec4f(c.spill.xy, d.spill.xy));
    let fourth = rowAt(columns, 2u * high.y + 1u, vec4f(c.coverage.zw, d.coverage.zw), vec4f(c.spill.zw, d.spill.zw));
    inFocus = array(focusAt(first, second, third, 1u), focusAt(first, second, third, 2u), focusAt(second, third, fourth, 1u), focusAt(second, third, fourth, 2u));
  }

  let around = array(fields[indices.x], fields[indices.y], fields[indices.z], fields[indices.w]);
  let near = fourFields(around[0].near, around[1].near, around[2].near, around[3].near);
  let far = fourFields(around[0].far, around[1].far, around[2].far, around[3].far);
  let place = 2 * vec2i(corner) - 1;
  storePixel(place, near, far, vec4f(9.0, 3.0, 3.0, 1.0) / 16.0, inFocus[0]);
  storePixel(place + vec2i(1, 0), near, far, vec4f(3.0, 9.0, 1.0, 3.0) / 16.0, inFocus[1]);
  storePixel(place + vec2i(0, 1), near, far, vec4f(3.0, 1.0, 9.0, 3.0) / 16.0, inFocus[2]);
  storePixel(place + 1, near, far, vec4f(1.0, 3.0, 3.0, 9.0) / 16.0, inFocus[3]);
}
