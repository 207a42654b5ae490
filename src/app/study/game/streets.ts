/** A rectangle of the ground, in metres: x runs east, and z south. */
export interface Plot {
  readonly x: number;
  readonly z: number;
  readonly width: number;
  readonly depth: number;
}

export const BLOCK_PITCH = 30;
export const BLOCK_SIDE = 19;
/** Streets run along the multiples of the pitch. The marker stands at the origin, south of the statue. */
export const TOWN: Plot = { x: 0, z: 45, width: 6 * BLOCK_PITCH + 10, depth: 5 * BLOCK_PITCH + 10 };

const block = (x: number, z: number): Plot => ({ x, z, width: BLOCK_SIDE, depth: BLOCK_SIDE });
const isPark = ({ x, z }: Plot): boolean => Math.abs(x) < BLOCK_PITCH && z < 0;
const ALL_BLOCKS = [-75, -45, -15, 15, 45, 75].flatMap((x) => [-15, 15, 45, 75, 105].map((z) => block(x, z)));

export const HOUSE_BLOCKS = ALL_BLOCKS.filter((plot) => !isPark(plot));
export const PARKS = ALL_BLOCKS.filter(isPark);

/** Whether a point lies within `margin` of a plot. */
export const isOn = (plot: Plot, x: number, z: number, margin = 0): boolean =>
  Math.abs(x - plot.x) < plot.width / 2 + margin && Math.abs(z - plot.z) < plot.depth / 2 + margin;

/** Whether something of this radius fits in the street here. */
export const isStreet = (x: number, z: number, radius: number): boolean =>
  isOn(TOWN, x, z, -radius) && !ALL_BLOCKS.some((plot) => isOn(plot, x, z, radius));
