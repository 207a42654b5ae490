/**
 * Cell-and-portal culling with screen-space rectangles, as in Luebke and Georges (1995). The walk starts in the eye's
 * cell. Each open portal's bounding rectangle is intersected with the current one, and the next cell is seen
 * through what remains.
 */
import { type Bounds, cornersOf, encloses, overlaps, radiusOf } from './bounds.ts';
import type { Cell, Portal } from './cells.ts';
import type { Vec3 } from './vector.ts';
import { unionOf, WHOLE_PICTURE, type Window } from './window.ts';

/** A point to clip-space x, y and w. */
export type Projector = (point: Vec3) => Vec3;

/** Of a cell's radius: what counts as touching it. */
const TOUCH_TOLERANCE = 2e-3;
/** Edges of a box, as pairs of the corners of `cornersOf`. */
export const BOX_EDGES = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((corner) =>
  [1, 2, 4].filter((axis) => !(corner & axis)).map((axis) => [corner, corner | axis] as const),
);

/** Which cells each portal joins, and the walk through them that finds what a camera can see. */
export class PortalGraph {
  /** The number of the cell that is everything outside the others. */
  readonly outside: number;
  private readonly doorsOf: { portal: Portal; cells: number[] }[][];

  constructor(
    private readonly cells: readonly Cell[],
    portals: readonly Portal[],
  ) {
    this.outside = cells.length;
    this.doorsOf = Array.from({ length: cells.length + 1 }, () => []);
    for (const portal of portals) {
      const touched = this.cellsTouching(portal.bounds);
      const door = { portal, cells: touched.length === 1 ? [...touched, this.outside] : touched };
      for (const cell of door.cells) this.doorsOf[cell].push(door);
    }
  }

  /** The cells from which something with these bounds may be seen. With none, portals never cull it. */
  cellsShowing(bounds: Bounds): number[] {
    const touched = this.cellsTouching(bounds);
    const isIndoors = touched.some((cell) =>
      encloses(this.cells[cell].bounds, bounds, this.toleranceOf(cell)),
    );
    return touched.length === 0 || isIndoors ? touched : [...touched, this.outside];
  }

  /**
   * For each cell that may be seen, the part of the picture that it is seen in. Undefined for an eye that
   * is in no cell and no doorway: from outside, a room may be seen without a portal, as through a missing roof.
   * `margin` is how far the near plane reaches from the eye.
   */
  visibleCells(eye: Vec3, project: Projector, margin: number): Map<number, Window> | undefined {
    const atEye = { min: eye, max: eye };
    const windows = new Map<number, Window>();
    for (const [cell, doors] of this.doorsOf.entries()) {
      const isInside = cell < this.outside && overlaps(this.cells[cell].bounds, atEye, margin);
      if (isInside || doors.some(({ portal }) => overlaps(portal.bounds, atEye, margin)))
        windows.set(cell, WHOLE_PICTURE);
    }
    if (windows.size === 0) return undefined;

    // A cell is walked again only when its window grows, and a window has finitely many shapes: cycles end.
    const waiting = new Set(windows.keys());
    const outlines = new Map<Portal, Window>();
    for (const cell of waiting) {
      waiting.delete(cell);
      for (const { portal, cells } of this.doorsOf[cell]) {
        if (!portal.open) continue;
        const outline = outlines.get(portal) ?? outlineOf(portal.bounds, project);
        outlines.set(portal, outline);
        const through = intersectionOf(windows.get(cell) as Window, outline);
        if (!through) continue;
        for (const next of cells) {
          const known = windows.get(next);
          const widened = known ? unionOf(known, through) : through;
          if (known?.every((edge, i) => edge === widened[i])) continue;
          windows.set(next, widened);
          waiting.add(next);
        }
      }
    }
    return windows;
  }

  private cellsTouching(bounds: Bounds): number[] {
    const touched: number[] = [];
    for (const [index, cell] of this.cells.entries())
      if (overlaps(cell.bounds, bounds, this.toleranceOf(index))) touched.push(index);
    return touched;
  }

  private toleranceOf(cell: number): number {
    return TOUCH_TOLERANCE * radiusOf(this.cells[cell].bounds);
  }
}

function intersectionOf(a: Window, b: Window): Window | undefined {
  const both: Window = [
    Math.max(a[0], b[0]),
    Math.max(a[1], b[1]),
    Math.min(a[2], b[2]),
    Math.min(a[3], b[3]),
  ];
  return both[0] < both[2] && both[1] < both[3] ? both : undefined;
}

/** The rectangle around the part of a box that is in front of the eye. Inverted (empty) if there is none. */
function outlineOf(bounds: Bounds, project: Projector): Window {
  const corners = cornersOf(bounds).map(project);
  const least = 1e-9 * Math.max(...corners.map(([, , w]) => Math.abs(w)));
  let outline: Window = [Infinity, Infinity, -Infinity, -Infinity];
  const include = (x: number, y: number, w: number): void => {
    outline = unionOf(outline, [x / w, y / w, x / w, y / w]);
  };
  for (const corner of corners) if (corner[2] > least) include(...corner);
  for (const [from, to] of BOX_EDGES) {
    const [a, b] = [corners[from], corners[to]];
    if (a[2] > least === b[2] > least) continue;
    const t = (least - a[2]) / (b[2] - a[2]);
    include(a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1]), least);
  }
  return outline;
}
