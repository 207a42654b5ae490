import type { CameraPose } from '../camera.ts';
import { Scene } from '../scene.ts';
import { erode, type Land, subdivide } from '../terrain/erosion.ts';
import { terrainMesh } from '../terrain/height-field.ts';
import type { Vec3 } from '../vector.ts';
import { Model } from './kit/model.ts';
import { noise } from './kit/random.ts';
import { lathe, times } from './kit/shapes.ts';

const SIDE = 1025;
const CELL_METERS = 8;
const WIDTH_METERS = (SIDE - 1) * CELL_METERS;
const PEAK_METERS = 1250;
const TREE_LINE_METERS = 470;
const SNOW_LINE_METERS = 680;
const FIR_TRIES = 40_000;

/** Steps of erosion on each grid, from 65 points a side up: coarse grids settle the valleys cheaply. */
const EROSION_STEPS = [120, 36, 9, 3];

const COLORS = {
  shallows: [92, 178, 178],
  deep: [30, 88, 132],
  shore: [196, 186, 152],
  meadow: [126, 156, 84],
  forest: [60, 102, 62],
  heath: [146, 140, 92],
  rock: [146, 141, 136],
  snow: [250, 252, 255],
} as const;

/** Mountains round a lake, 8 km across. With `objects`, firs stand on the slopes and boats lie on the water. */
export function buildTerrain(objects: boolean): Scene {
  const mountains = raiseMountains();
  const { heights } = mountains;
  const rgba = paint(mountains);
  const scene = new Scene();
  const texture = {
    image: { name: 'ground', width: SIDE, height: SIDE, rgba },
    wrap: ['clamp', 'clamp'],
  } as const;
  const material = { name: 'ground', color: '#ffffff', roughness: 1, texture };
  scene.add({
    name: 'terrain',
    mesh: terrainMesh({ heights, columns: SIDE, rows: SIDE, cellSize: CELL_METERS, material }),
  });
  if (objects) {
    plantFirs(scene, heights);
    launchBoats(scene);
  }
  scene.camera = viewAt(0);
  scene.cameraPath = times(33, (step) => viewAt(step / 32));
  return scene;
}

/** Up the lake, towards the peaks. */
function viewAt(t: number): CameraPose {
  const v = 0.97 - 0.35 * t;
  const eye: Vec3 = [WIDTH_METERS * v, 950 - 450 * t, WIDTH_METERS * lakeAxisAt(v)];
  return { eye, target: [eye[0] - 3600, 130 + 250 * t, WIDTH_METERS * (0.45 + 0.05 * t)], fov: 45 };
}

const smoothstep = (from: number, to: number, value: number): number => {
  const t = Math.min(Math.max((value - from) / (to - from), 0), 1);
  return t * t * (3 - 2 * t);
};

/** Value noise from -1 to 1, with a feature in each unit square. */
function swell(seed: number, x: number, y: number): number {
  const corner = 4096 * Math.floor(y) + Math.floor(x);
  const across = smoothstep(0, 1, x % 1);
  const north = noise(seed, corner) * (1 - across) + noise(seed, corner + 1) * across;
  const south = noise(seed, corner + 4096) * (1 - across) + noise(seed, corner + 4097) * across;
  return 2 * (north + (south - north) * smoothstep(0, 1, y % 1)) - 1;
}

/** `u` runs south, across the lake, and `v` east, along it. Both run from 0 to 1. */
const lakeAxisAt = (v: number): number => 0.5 + 0.07 * Math.sin(9 * v + 0.6);

/** As a share of the width. It is negative on the water. */
function distanceFromLake(u: number, v: number): number {
  const fromAxis = Math.sqrt((u - lakeAxisAt(v)) ** 2 + Math.max(0.45 - v, 0) ** 2);
  return fromAxis - 0.035 - 0.06 * v * v + 0.025 * swell(1, 9 * u, 9 * v) + 0.01 * swell(2, 23 * u, 23 * v);
}

function sample(side: number, valueAt: (u: number, v: number, at: number) => number): Float32Array {
  const values = new Float32Array(side * side);
  for (let at = 0; at < values.length; at++)
    values[at] = valueAt(Math.floor(at / side) / (side - 1), (at % side) / (side - 1), at);
  return values;
}

/** For each point: its height, its `distanceFromLake`, and the logarithm of the land that drains through it. */
type Mountains = Readonly<Record<'heights' | 'shore' | 'drained', Float32Array>>;

function raiseMountains(): Mountains {
  let land: Land = { side: 65, heights: sample(65, (u, v) => Math.max(distanceFromLake(u, v), 0)) };
  let drained: Float32Array = new Float32Array();
  for (const [stage, steps] of EROSION_STEPS.entries()) {
    if (stage > 0) land = subdivide(land);
    const { side, heights } = land;
    const uplift = sample(side, (u, v) => {
      const inland = distanceFromLake(u, v);
      const toEdge = Math.min(u, 1 - u, v, 1 - v);
      const strength =
        (0.12 + smoothstep(0, 0.24, inland)) * (1.25 - 0.7 * v) * (0.15 + smoothstep(0, 0.14, toEdge));
      return inland > 0 && toEdge > 0 ? (strength * (1 + 0.35 * swell(3, 5 * u, 5 * v))) / side ** 0.9 : 0;
    });
    for (let at = 0; at < heights.length; at++) heights[at] += 2.5 * uplift[at] * (noise(stage, at) - 0.5);
    drained = erode(land, { uplift, incision: 0.085, creep: 0.2 }, steps);
  }
  const scale = PEAK_METERS / land.heights.reduce((highest, height) => Math.max(highest, height));
  const shore = subdivide({ side: land.side, heights: sample(land.side, distanceFromLake) }).heights;
  const heights = subdivide(land).heights.map(
    (height, at) => Math.max(scale * height, 4) * smoothstep(0, 0.008, shore[at]),
  );
  return { heights, shore, drained: subdivide({ side: land.side, heights: drained.map(Math.log2) }).heights };
}

function slopeAt(heights: Float32Array, at: number): number {
  const east = (heights[at + 1] ?? 0) - (heights[at - 1] ?? 0);
  const south = (heights[at + SIDE] ?? heights[at]) - (heights[at - SIDE] ?? heights[at]);
  return Math.sqrt(east * east + south * south) / (2 * CELL_METERS);
}

/** From 0 to 1. */
function woodsAt(u: number, v: number, height: number): number {
  const patches = swell(4, 26 * u, 26 * v) + 0.5 * swell(5, 90 * u, 90 * v);
  return smoothstep(
    -0.35,
    -0.15,
    patches + Math.min(height / 90 - 0.7, 0.5) - 2.2 * smoothstep(0.55, 1.25, height / TREE_LINE_METERS),
  );
}

function paint({ heights, shore, drained }: Mountains): Uint8Array {
  const rgba = new Uint8Array(4 * heights.length).fill(255);
  const color = new Float32Array(3);
  const cover = (tint: readonly number[], share: number): void => {
    for (let channel = 0; channel < 3; channel++) color[channel] += share * (tint[channel] - color[channel]);
  };
  for (let at = 0; at < heights.length; at++) {
    const u = Math.floor(at / SIDE) / (SIDE - 1);
    const v = (at % SIDE) / (SIDE - 1);
    const height = heights[at];
    let shade = 1;
    if (height === 0) {
      cover(COLORS.shallows, 1);
      cover(COLORS.deep, smoothstep(0.003, -0.02, shore[at]));
    } else {
      const slope = slopeAt(heights, at);
      const gully = smoothstep(0.5, 4, drained[at]);
      const level = height + 70 * swell(6, 40 * u, 40 * v);
      const woods = woodsAt(u, v, height);
      cover(COLORS.meadow, 1);
      cover(COLORS.heath, smoothstep(200, 520, level));
      cover(COLORS.forest, woods);
      cover(COLORS.rock, smoothstep(1.3, 1.75, slope + level / 750));
      cover(COLORS.snow, smoothstep(0, 90, level + 170 * gully - 200 * (slope - 1) - SNOW_LINE_METERS));
      cover(COLORS.shore, smoothstep(2.5, 0.5, height));
      shade = 1 - 0.1 * gully - (0.05 + 0.15 * woods) * noise(7, at);
    }
    for (let channel = 0; channel < 3; channel++) rgba[4 * at + channel] = shade * color[channel];
  }
  return rgba;
}

/** Only near the water, where the camera passes: further off, the paint is enough. */
function plantFirs(scene: Scene, heights: Float32Array): void {
  const needles = { name: 'needles', color: '#35603a', roughness: 1 };
  const mesh = new Model('fir', 0.3)
    .lathe(needles, [
      [0.03, -0.2],
      [0.03, 0.1],
      [0.24, 0.1],
      [0.1, 0.5],
      [0.16, 0.5],
      [0, 1],
    ])
    .build();
  for (let fir = 0; fir < FIR_TRIES; fir++) {
    const [column, row] = [8, 9].map((seed) => Math.floor(SIDE * noise(seed, fir)));
    const [u, v] = [row / (SIDE - 1), column / (SIDE - 1)];
    const height = heights[row * SIDE + column];
    if (height < 4 || distanceFromLake(u, v) > 0.12 * noise(10, fir) || woodsAt(u, v, height) < 0.5) continue;
    scene.add({
      mesh,
      position: [column * CELL_METERS, height, row * CELL_METERS],
      scale: 24 + 14 * noise(11, fir),
    });
  }
}

function launchBoats(scene: Scene): void {
  const mesh = new Model('boat')
    .ball({ name: 'hull', color: '#8a3b2a' }, [3, 2.4, 12], [0, 0.5, 0])
    .add(
      { name: 'sail', color: '#f6f2e8' },
      lathe(
        [
          [9, 0],
          [0, 26],
        ],
        4,
      ),
      { position: [0, 3.5, 0], scale: [0.08, 1, 1] },
    )
    .build();
  for (const [boat, v] of [0.56, 0.63, 0.68, 0.72, 0.76].entries()) {
    const position: Vec3 = [
      WIDTH_METERS * v,
      0,
      WIDTH_METERS * (lakeAxisAt(v) + 0.06 * (noise(12, boat) - 0.5)),
    ];
    scene.add({ mesh, position, rotation: [0, -30 + 60 * noise(13, boat), 0] });
  }
}
