import type { HeightField } from '../../scene/terrain/height-field.ts';
import shader from '../../shaders/terrain/quadtree.wgsl';

/** `TreeLevel` in `quadtree.wgsl`. */
type TreeLevel = {
  readonly squares: readonly [number, number];
  readonly half: number;
  readonly firstSlot: number;
};

/** Bind it as `tree`. */
export type Tree = { readonly level: TreeLevel; readonly finer: TreeLevel };

export interface Quadtree {
  /** Finest first. The last has one square. */
  readonly levels: readonly Tree[];
  /** Of a buffer with a word for each vertex. */
  readonly pyramidBytes: number;
  /** Bind it as `grid`. */
  readonly grid: Readonly<Record<string, number | readonly number[]>>;
}

export function layOutQuadtree({ columns, rows, cellSize, bounds }: HeightField): Quadtree {
  const last = [columns - 1, rows - 1];
  const levels: Tree[] = [];
  let finer: TreeLevel = { squares: [0, 0], half: 0, firstSlot: 0 };
  let slots = 0;
  do {
    const half = 2 ** levels.length;
    const [across, down] = last.map((cells) => Math.ceil(cells / (2 * half)));
    const level: TreeLevel = { squares: [across, down], half, firstSlot: slots };
    slots += shader.constants.SLOTS_PER_SQUARE * (across + 1) * (down + 1);
    levels.push({ level, finer });
    finer = level;
  } while (Math.max(...finer.squares) > 1);

  const pinnedFrom = last.map((cells) => (cells === 2 * finer.half ? cells + 1 : cells));
  const grid = { last, pinnedFrom, cellSize, lowest: bounds.min[1], highest: bounds.max[1] };
  return { levels, pyramidBytes: 4 * slots, grid };
}

/** Threads for every square of a level, and for the spare column and row. */
export const withSpares = ({ level }: Tree): number[] => level.squares.map((count) => count + 1);
