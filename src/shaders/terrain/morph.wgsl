// A new vertex starts on the edge that it splits, and slides to its height as its importance rises. The
// surface is then a mean of the meshes for a range of thresholds, so it keeps to the error of the coarsest.
#include "./quadtree.wgsl"

// How far vertices are from their true heights. Only those of the mesh are written.
var newLags: texture_storage_2d<r32float, write>;

// Those of a square's corners and centre, which its parent worked out.
struct Lags {
  corners: vec4f,
  center: f32,
}

// Lags travel as half floats, in units that keep them in range.
fn lagUnit() -> f32 {
  return max(grid.highest - grid.lowest, 1e-20) / 1024.0;
}

fn packCornerLags(lags: vec4f) -> vec2u {
  return vec2u(pack2x16float(lags.xy / lagUnit()), pack2x16float(lags.zw / lagUnit()));
}

fn unpackCornerLags(packed: vec2u) -> vec4f {
  return vec4f(unpack2x16float(packed.x), unpack2x16float(packed.y)) * lagUnit();
}

fn areOnGrid(points: Points) -> vec4<bool> {
  return (points.x <= vec4i(grid.last.x)) & (points.y <= vec4i(grid.last.y));
}

// For four vertices that split edges. A squashed edge does not pass through its vertex, which so cannot slide.
fn lagsOf(points: Points, meanEndHeights: vec4f, meanEndLags: vec4f, progress: vec4f, isWhole: vec4<bool>) -> vec4f {
  let own = (1.0 - progress) * (meanEndHeights - postsAt(points).heights);
  let isPinned = (points.x >= vec4i(grid.pinnedFrom.x)) | (points.y >= vec4i(grid.pinnedFrom.y));
  return select(meanEndLags + select(vec4f(0.0), own, isWhole), vec4f(0.0), isPinned);
}

struct Morphed {
  sides: vec4f,
  quadrants: vec4f,
}

// `sideProgress` and `quadrantProgress` run from 0, where a vertex appears, to 1.
fn morphSquare(center: vec2i, lags: Lags, sideProgress: vec4f, quadrantProgress: vec4f) -> Morphed {
  let corners = cornersOfSquare(center);
  let sides = sidesOf(center);
  let cornerHeights = postsAt(corners).heights;
  let isOnGrid = areOnGrid(corners);
  let morphed = Morphed(
    lagsOf(sides, 0.5 * (cornerHeights + cornerHeights.yzwx), 0.5 * (lags.corners + lags.corners.yzwx), sideProgress, isOnGrid & isOnGrid.yzwx),
    lagsOf(quadrantsOf(center), 0.5 * (cornerHeights + heightAt(center)), 0.5 * (lags.corners + lags.center), quadrantProgress, isOnGrid & vec4(all(center <= grid.last))));
  storeLag(center, lags.center);
  storeLag(pointOf(sides, 0u), morphed.sides.x);
  storeLag(pointOf(sides, 1u), morphed.sides.y);
  storeLag(pointOf(sides, 2u), morphed.sides.z);
  storeLag(pointOf(sides, 3u), morphed.sides.w);
  return morphed;
}

fn storeLag(point: vec2i, lag: f32) {
  textureStore(newLags, min(point, grid.last), vec4f(lag));
}

fn lagsOfQuadrant(lags: Lags, morphed: Morphed, quadrant: u32) -> Lags {
  let here = vec4u(quadrant) == vec4u(0u, 1u, 2u, 3u);
  let shares = select(vec4f(0.0), vec4f(1.0), here);
  // From the corner that the quadrant shares with its parent: a side, the parent's centre, the side before.
  let corners = shares * dot(shares, lags.corners) + shares.wxyz * dot(shares, morphed.sides)
    + shares.zwxy * lags.center + shares.yzwx * dot(shares, morphed.sides.wxyz);
  return Lags(corners, dot(shares, morphed.quadrants));
}
