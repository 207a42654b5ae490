// The error pyramid: for each vertex, the most that any grid point strays from the triangles which that
// vertex would split. It is measured, not bounded, so a threshold on it wastes no triangles.
#include "./quadtree.wgsl"

// A thread measures at most this many cells along each side.
const PATCH_CELLS = 16; // @reflect

override KEEPS_EDGES = false;

// The bits of floats that are not negative compare as the floats do.
var<storage, read_write> errors: array<atomic<u32>>;

fn errorsAt(slots: vec4u) -> vec4f {
  return bitcast<vec4f>(vec4u(atomicLoad(&errors[slots.x]), atomicLoad(&errors[slots.y]), atomicLoad(&errors[slots.z]), atomicLoad(&errors[slots.w])));
}

fn raise(slot: u32, error: f32) {
  atomicMax(&errors[slot], bitcast<u32>(error));
}

// A square as far as it lies on the grid, with its corners relative to its centre.
struct Shape {
  corners: Points,
  cornerPosts: Posts,
  center: Post,
  // Whether its diagonal runs from the north-west. Diagonals meet at the centre of the parent.
  falls: bool,
}

// For the two triangles that a square is without its centre. A triangle with both holes and ground must split.
fn errorWithoutCenter(shape: Shape, offset: vec2i, post: Post) -> f32 {
  let x = shape.corners.x;
  let y = shape.corners.y;
  let size = vec2i(x[1] - x[0], y[2] - y[0]);
  // Mirrored so that the diagonal joins corners 0 and 2.
  let corners = select(shape.cornerPosts.heights.yxwz, shape.cornerPosts.heights, shape.falls);
  let across = select(x[1] - offset.x, offset.x - x[0], shape.falls) * size.y;
  let down = (offset.y - y[0]) * size.x;
  let rises = corners - corners[0];
  let area = f32(size.x * size.y);
  let scaledRise = f32(min(across, down)) * rises[2] + f32(abs(across - down)) * select(rises[3], rises[1], across > down);
  let isMixed = post.isHole != select(shape.cornerPosts.areHoles[1], shape.cornerPosts.areHoles[0], shape.falls);
  return select(abs((post.height - corners[0]) * area - scaledRise) / area, FORCED, isMixed);
}

// For the four triangles around the centre: 0 for those that the point is not in.
fn errorsWithoutSides(shape: Shape, offset: vec2i, post: Post, mustBeVertex: bool) -> vec4f {
  let x = shape.corners.x;
  let y = shape.corners.y;
  let areas = x * y.yzwx - y * x.yzwx;
  let turns = x * offset.y - y * offset.x;
  let isInside = (turns >= vec4i(0)) & (turns.yzwx <= vec4i(0)) & (areas > vec4i(0));
  let rises = shape.cornerPosts.heights - shape.center.height;
  let scaledRises = vec4f(turns) * rises.yzwx - vec4f(turns.yzwx) * rises;
  let strays = abs((post.height - shape.center.height) * vec4f(areas) - scaledRises) / vec4f(max(areas, vec4i(1)));
  return select(vec4f(0.0), select(strays, vec4f(FORCED), mustBeVertex | (post.isHole != shape.center.isHole)), isInside);
}

@compute @workgroup_size(8, 8)
fn measureErrors(@builtin(global_invocation_id) id: vec3u) {
  let patchCells = min(2 * tree.level.half, PATCH_CELLS);
  let first = vec2i(id.xy) * patchCells;
  if (any(first >= grid.last)) { return; }
  let end = min(first + patchCells, grid.last);
  let square = first / (2 * tree.level.half);
  let center = centerOf(square);
  let origin = min(center, grid.last);
  let corners = cornersOfSquare(center);
  let offsets = Points(min(corners.x, vec4i(grid.last.x)) - origin.x, min(corners.y, vec4i(grid.last.y)) - origin.y);
  let shape = Shape(offsets, postsAt(corners), postAt(center), ((square.x + square.y) & 1) == 0);

  let quadrants = select(vec4f(0.0), errorsAt(quadrantSlotsOf(square)), childrenOf(center));
  var sideErrors = max(quadrants, quadrants.yzwx);
  var centerError = 0.0;
  var point = first;
  loop {
    let post = postAt(point);
    let offset = point - origin;
    let isKept = KEEPS_EDGES && any((point == vec2i(0)) | (point == grid.last))
      && !any((offsets.x == vec4i(offset.x)) & (offsets.y == vec4i(offset.y)));
    centerError = max(centerError, select(errorWithoutCenter(shape, offset, post), FORCED, isKept));
    sideErrors = max(sideErrors, errorsWithoutSides(shape, offset, post, isKept & any(offset != vec2i(0))));
    continuing {
      point = select(vec2i(point.x + 1, point.y), vec2i(first.x, point.y + 1), point.x == end.x);
      break if point.y > end.y;
    }
  }

  let sides = sideSlotsOf(square);
  raise(slotOf(tree.level, square), centerError);
  raise(sides.x, sideErrors.x);
  raise(sides.y, sideErrors.y);
  raise(sides.z, sideErrors.z);
  raise(sides.w, sideErrors.w);
}

// A side is finished only once the squares on both sides of it are, so this is a step of its own.
@compute @workgroup_size(8, 8)
fn nestCenters(@builtin(global_invocation_id) id: vec3u) {
  let square = vec2i(id.xy);
  if (any(square >= tree.level.squares)) { return; }
  raise(slotOf(tree.level, square), largestOf(errorsAt(sideSlotsOf(square))));
}
