import { radiusOf } from '../bounds.ts';
import type { Mesh } from '../mesh.ts';
import { subtract } from '../vector.ts';

/** Triangles in all the objects' stand-ins together: about what a software adapter draws in a tenth of a second. */
const BUDGET = 100_000;
/** Cells along a mesh's diagonal, for each radian that it subtends: from about one pixel each to about 30. */
const FINEST_DETAIL = 1000;
const COARSEST_DETAIL = 30;
const DETAIL_STEP = 1.25;
const MIN_CELLS = 6;
/** A cell's three coordinates fit in one word. */
const MAX_CELLS = 1000;
/** A surface crosses about one and a half cells for each cell's worth of its area, and has two triangles for each vertex. */
const TRIANGLES_PER_CELL = 3;
/** A mesh is left as it is unless it would shrink by this factor. */
const MIN_REDUCTION = 1.5;
const MIN_RELATIVE_AREA = 0.05;
/** One mesh may take this many times the budget before it goes without a stand-in. */
const MAX_OVERSHOOT = 6;

/** A mesh that needs a stand-in. */
export interface Candidate {
  readonly mesh: Mesh;
  readonly uses: number;
  /** As `prominenceOfMeshes` gives it. */
  readonly prominence: number;
}

/** How a stand-in is made: from a grid with so many cells along the mesh's diagonal, or at full detail. */
export interface StandInPlan {
  readonly cells?: number;
  /** About how many it will have. */
  readonly triangles: number;
}

/**
 * Shares the budget out, so that cells are about equally large on the screen. A crowd that would exceed it many times
 * over even at its coarsest gets no stand-in, since its real levels take less time than such a frame.
 * `share` is how much of the scene the candidates are.
 */
export function planStandIns(candidates: readonly Candidate[], share = 1): (StandInPlan | undefined)[] {
  const areas = candidates.map(({ mesh }) => relativeArea(mesh));
  const full = candidates.map(({ mesh }) =>
    mesh.pointRadius === undefined ? mesh.indices.length / 3 : (2 * mesh.positions.length) / 3,
  );
  const cellsOf = (i: number, detail: number): number =>
    Math.min(Math.max(detail * candidates[i].prominence, MIN_CELLS), MAX_CELLS);
  const trianglesOf = (i: number, detail: number): number => {
    const reduced = TRIANGLES_PER_CELL * areas[i] * cellsOf(i, detail) ** 2;
    return detail < Infinity && MIN_REDUCTION * reduced < full[i] ? reduced : full[i];
  };
  const fits = (detail: number): boolean =>
    candidates.reduce((sum, { uses }, i) => sum + uses * trianglesOf(i, detail), 0) <= share * BUDGET;

  let detail = fits(Infinity) ? Infinity : FINEST_DETAIL;
  while (detail / DETAIL_STEP >= COARSEST_DETAIL && !fits(detail)) detail /= DETAIL_STEP;
  return candidates.map(({ uses }, i) => {
    const triangles = trianglesOf(i, detail);
    if (triangles * uses > MAX_OVERSHOOT * BUDGET) return undefined;
    return triangles < full[i] ? { cells: cellsOf(i, detail), triangles } : { triangles };
  });
}

/** A guess at a mesh's area, as half of its box's, over the square of its diagonal. A rod counts as somewhat thick. */
function relativeArea({ bounds }: Mesh): number {
  const [x, y, z] = subtract(bounds.max, bounds.min);
  return Math.max((x * y + y * z + z * x) / (2 * radiusOf(bounds)) ** 2 || 0, MIN_RELATIVE_AREA);
}
