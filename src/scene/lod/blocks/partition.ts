import { yieldIfDue } from '../../../time-slices.ts';
import type { Vec3 } from '../../vector.ts';
import { sequence } from '../arrays.ts';

export const AXES: readonly Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export const DIAGONALS: readonly Vec3[] = [
  [1, 1, 1],
  [1, 1, -1],
  [1, -1, 1],
  [-1, 1, 1],
];

/** A binary space partition (BSP) into cells that each hold about as many of some points. */
export class Partition {
  /** For each inner node, its plane's normal and offset. */
  private readonly planes: Float64Array;
  /** For each inner node, its two children. A cell's number is stored with its bits inverted. */
  private readonly children: Int32Array;
  private root = 0;
  private nodeCount = 0;

  /** Each plane faces whichever of `normals` the points spread along most. It is made in slices of time. */
  static async of(points: Float32Array, cellCount: number, normals: readonly Vec3[]): Promise<Partition> {
    const partition = new Partition(points, cellCount, normals);
    partition.root = await partition.split(sequence(points.length / 3), 0, cellCount);
    return partition;
  }

  private constructor(
    private readonly points: Float32Array,
    cellCount: number,
    private readonly normals: readonly Vec3[],
  ) {
    this.planes = new Float64Array(4 * cellCount);
    this.children = new Int32Array(2 * cellCount);
  }

  /** The cell of the xyz at `at`. Equal points get the same cell. */
  cellAt(points: Float32Array, at: number): number {
    const { planes, children } = this;
    let node = this.root;
    while (node >= 0) {
      const plane = 4 * node;
      const height =
        planes[plane] * points[at] + planes[plane + 1] * points[at + 1] + planes[plane + 2] * points[at + 2];
      node = children[2 * node + Number(height >= planes[plane + 3])];
    }
    return ~node;
  }

  private async split(members: Uint32Array, firstCell: number, cellCount: number): Promise<number> {
    if (cellCount === 1 || members.length < 2) return ~firstCell;
    await yieldIfDue();
    const { points } = this;
    const lowCells = cellCount >> 1;
    const cuts = this.normals.map((normal) => {
      const [x, y, z] = normal;
      const heights = new Float64Array(members).map(
        (i) => x * points[3 * i] + y * points[3 * i + 1] + z * points[3 * i + 2],
      );
      const sorted = heights.toSorted();
      const at = (share: number): number => sorted[Math.floor(share * sorted.length)];
      // The spread leaves out the ends, where a stray point may lie.
      return { normal, heights, offset: at(lowCells / cellCount), spread: at(0.9) - at(0.1) };
    });
    const { normal, heights, offset } = cuts.reduce((best, cut) => (cut.spread > best.spread ? cut : best));
    const node = this.nodeCount++;
    this.planes.set([...normal, offset], 4 * node);
    const below = members.filter((_, i) => heights[i] < offset);
    const above = members.filter((_, i) => heights[i] >= offset);
    this.children[2 * node] = await this.split(below, firstCell, lowCells);
    this.children[2 * node + 1] = await this.split(above, firstCell + lowCells, cellCount - lowCells);
    return node;
  }
}
