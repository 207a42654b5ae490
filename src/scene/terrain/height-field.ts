import { checkArgument, type ErrorOrigin, PellucidError } from '../../errors.ts';
import { type Bounds, POINT_AT_ORIGIN } from '../bounds.ts';
import type { MaterialData } from '../material.ts';
import type { MeshData } from '../mesh.ts';
import type { Vec3 } from '../vector.ts';

/** Heights on a regular grid. The first lies at x = z = 0; columns run east (x) and rows south (z). */
export interface HeightFieldData {
  /** Row by row, from the north-west corner. NaN is a hole. A `Float32Array` is kept, not copied. */
  readonly heights: ArrayLike<number>;
  readonly columns: number;
  readonly rows: number;
  /** The distance between points: one number, or that along x and that along z. 1 by default. */
  readonly cellSize?: number | readonly [number, number];
  /** Keeps every point of the four edges, so that tiles which share an edge meet. */
  readonly keepEdges?: boolean;
}

/** A checked height field, never changed once made. */
export interface HeightField extends HeightFieldData {
  readonly heights: Float32Array;
  readonly cellSize: readonly [number, number];
  readonly keepEdges: boolean;
  readonly hasHoles: boolean;
  /** At full detail. */
  readonly triangleCount: number;
  /** Of the points that are not holes. */
  readonly bounds: Bounds;
}

export interface TerrainData extends HeightFieldData {
  readonly name?: string;
  /** A texture is draped over the whole grid. With no material, terrain is tinted by height and slope. */
  readonly material?: MaterialData;
}

/** The largest texture, and the words of the largest buffer, that every core device allows. */
const MAX_SIDE = 8192;
const MAX_POINTS = 30_000_000;
/** Shaders keep the numbers beyond this for holes and for errors that force a split. */
export const MAX_HEIGHT = 1e15;

/** A prime, so that the samples do not line up in columns. */
const SLOPE_SAMPLES = 20_011;

/** The name of the material that stands for a tint by height and slope. */
export const RELIEF_MATERIAL = 'pellucid:relief';

/** A mesh for `Scene.add` whose triangles are chosen on the GPU, anew for each frame. */
export function terrainMesh(data: TerrainData): MeshData {
  checkArgument(typeof data === 'object' && data !== null, 'Terrain needs heights, columns and rows.');
  const { name = 'terrain', material = { name: RELIEF_MATERIAL, roughness: 1 }, ...heightField } = data;
  return { name, material, positions: new Float32Array(), heightField };
}

/** Refuses a grid that is too large. It needs only the header of a file. */
export function checkGridLimit(columns: number, rows: number, origin?: ErrorOrigin): void {
  if (Math.max(columns, rows) <= MAX_SIDE && columns * rows <= MAX_POINTS) return;
  const limit = `${MAX_SIDE} points along a side and ${MAX_POINTS.toLocaleString('en-US')} in all`;
  const reason = `A grid of ${columns} x ${rows} points is over the limit of ${limit}. Crop it, or cut it into tiles.`;
  throw new PellucidError('limit-exceeded', reason, origin);
}

/** The sizes along x and z. */
export function checkedCellSize(given: number | readonly [number, number]): readonly [number, number] {
  const sizes = typeof given === 'number' ? [given, given] : given;
  checkArgument(
    sizes?.length === 2 && sizes.every((size) => size > 0 && Number.isFinite(size)),
    `A cell size is one or two numbers above 0, not ${given}.`,
  );
  return [sizes[0], sizes[1]];
}

/** Checks a grid and measures it, in O(points). */
export function createHeightField(data: HeightFieldData): HeightField {
  const { columns, rows, keepEdges = false } = data;
  checkArgument(
    [columns, rows].every((count) => Number.isInteger(count) && count >= 2),
    `Terrain needs at least 2 columns and 2 rows, not ${columns} x ${rows}.`,
  );
  checkGridLimit(columns, rows);
  checkArgument(
    data.heights?.length === columns * rows,
    `Terrain of ${columns} x ${rows} points needs ${columns * rows} heights, not ${data.heights?.length}.`,
  );
  const cellSize = checkedCellSize(data.cellSize ?? 1);
  const heights = data.heights instanceof Float32Array ? data.heights : Float32Array.from(data.heights);
  const { bounds, hasHoles } = measure(heights, columns, cellSize);
  checkArgument(
    Math.max(-bounds.min[1], bounds.max[1]) < MAX_HEIGHT,
    `Terrain has heights from ${bounds.min[1]} to ${bounds.max[1]}. Mark a hole with NaN.`,
  );
  const triangleCount = hasHoles ? countTriangles(heights, columns, rows) : 2 * (columns - 1) * (rows - 1);
  return { heights, columns, rows, cellSize, keepEdges, hasHoles, triangleCount, bounds };
}

export const heightRangeOf = ({ bounds }: HeightField): number => bounds.max[1] - bounds.min[1];

/** That of the nearest point of the grid, which is NaN for a hole. */
export function heightNear({ heights, columns, rows, cellSize }: HeightField, [x, , z]: Vec3): number {
  const nearest = (place: number, count: number): number =>
    Math.min(Math.max(Math.round(place), 0), count - 1);
  return heights[nearest(z / cellSize[1], rows) * columns + nearest(x / cellSize[0], columns)];
}

/** The mean size of the gradient, from a sample of the points. It is 0 where no three neighbours have heights. */
export function meanSlopeOf({
  heights,
  columns,
  cellSize,
}: Pick<HeightField, 'heights' | 'columns' | 'cellSize'>): number {
  const stride = Math.max(heights.length / SLOPE_SAMPLES, 1);
  let sum = 0;
  let count = 0;
  for (let place = 0; place < heights.length - columns; place += stride) {
    const at = Math.floor(place);
    const slope = Math.hypot(
      (heights[at + 1] - heights[at]) / cellSize[0],
      (heights[at + columns] - heights[at]) / cellSize[1],
    );
    if (Number.isNaN(slope) || (at + 1) % columns === 0) continue;
    sum += slope;
    count++;
  }
  return sum / (count || 1);
}

function measure(
  heights: Float32Array,
  columns: number,
  [width, depth]: readonly [number, number],
): Pick<HeightField, 'bounds' | 'hasHoles'> {
  let [west, low, north, east, high, south] = [Infinity, Infinity, Infinity, -1, -Infinity, -1];
  let hasHoles = false;
  for (let row = 0, at = 0; at < heights.length; row++) {
    for (let column = 0; column < columns; column++) {
      const height = heights[at++];
      if (Number.isNaN(height)) {
        hasHoles = true;
        continue;
      }
      if (height < low) low = height;
      if (height > high) high = height;
      if (column < west) west = column;
      if (column > east) east = column;
      if (row < north) north = row;
      south = row;
    }
  }
  if (south < 0) return { bounds: POINT_AT_ORIGIN, hasHoles };
  return {
    bounds: { min: [west * width, low, north * depth], max: [east * width, high, south * depth] },
    hasHoles,
  };
}

/** A triangle exists where its three corners do. The diagonals of cells alternate like a chequerboard. */
function countTriangles(heights: Float32Array, columns: number, rows: number): number {
  const exists = (at: number): number => Number(!Number.isNaN(heights[at]));
  let count = 0;
  for (let row = 0; row < rows - 1; row++) {
    for (let column = 0; column < columns - 1; column++) {
      const at = row * columns + column;
      const falling = exists(at) + exists(at + columns + 1);
      const rising = exists(at + 1) + exists(at + columns);
      count += (row + column) % 2 === 0 ? (falling >> 1) * rising : (rising >> 1) * falling;
    }
  }
  return count;
}
