// Builds the cells of one octave from those of half size.
#include "./cells.wgsl"

struct Coarsening {
  octave: u32,
}
var<uniform> coarsening: Coarsening;
var<storage> reaching: array<Contents>;

// Keeps a black cell's centre in its middle.
const LEAST_BRIGHTNESS = 0.01;

struct Moments {
  sum: Covering,
  sizePx: f32,
  // Weighted by brightness: x, y, x² + y² and 1.
  places: vec4f,
}

fn withCell(moments: Moments, cell: Cell, place: vec2f) -> Moments {
  let coverage = select(0.0, cell.coverage, octaveOf(cell.size) == coarsening.octave);
  let brightness = coverage * (dot(cell.light.rgb, vec3f(1.0 / 3.0)) + LEAST_BRIGHTNESS);
  return Moments(
    added(moments.sum, Covering(cell.light, 1.0), coverage),
    moments.sizePx + coverage * sizePxOf(cell.size),
    moments.places + brightness * vec4f(place, dot(place, place), 1.0),
  );
}

// `side` counts cells of half size. An even square of side s has a variance of s² / 6.
fn cellOf(moments: Moments, side: f32) -> Cell {
  let places = moments.places.xyz / max(moments.places.w, 1e-12);
  let spread = sqrt(6.0 * max(places.z - dot(places.xy, places.xy), 0.0) + 1.0);
  let size = sizeCodeOf(moments.sizePx / max(moments.sum.coverage, 1e-12));
  return Cell(meanOf(moments.sum), moments.sum.coverage / (side * side), size, places.xy / side, spread / side);
}

override PLANE = NEAR;

@compute @workgroup_size(16, 4)
fn coarsen(@builtin(global_invocation_id) id: vec3u) {
  let level = cellGrid.levels[coarsening.octave];
  if (any(id.xy >= level.size)) { return; }
  let shift = coarsening.octave - 1u;
  let side = 1u << shift;
  let tile = min(((id.xy << vec2u(shift + 1u)) + side) / TILE_PX, cellGrid.tiles - 1u);
  let contents = reaching[tile.y * cellGrid.tiles.x + tile.x];
  var moments = Moments();
  var hidden = Covering();
  if ((select(contents.far, contents.near, PLANE == NEAR) & sizesInOctave(coarsening.octave)) != 0u) {
    var i = 0u;
    loop {
      let within = vec2u(i & (side - 1u), i >> shift);
      let index = cellIndexOf(0u, cellGrid.levels[0], vec2i(id.xy * side + within));
      let cell = unpackCell(cells[PLANE * cellGrid.cellsPerPlane + index]);
      moments = withCell(moments, cell, vec2f(vec2i(within)) + 0.5);
      if (PLANE == NEAR) {
        let rest = unpackCell(cells[HIDDEN * cellGrid.cellsPerPlane + index]);
        hidden = added(hidden, Covering(rest.light, 1.0), rest.coverage);
        hidden = added(hidden, Covering(cell.light, 1.0), select(0.0, cell.coverage, octaveOf(cell.size) < coarsening.octave));
      }
      continuing {
        i++;
        break if i == side * side;
      }
    }
  }
  cells[cellIndexOf(PLANE, level, vec2i(id.xy))] = packCell(cellOf(moments, f32(side)));
  if (PLANE == NEAR) {
    cells[cellIndexOf(HIDDEN, level, vec2i(id.xy))] = packCell(evenCell(added(Covering(), hidden, 1.0 / f32(side * side)), 0u));
  }
}
