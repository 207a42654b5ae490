import type { MaterialData } from '../../material.ts';
import type { MeshData } from '../../mesh.ts';
import { CORNERS, Model, SIDES } from '../kit/model.ts';
import { ACCENTS, CHARCOAL, OAK, SAGE, SCREEN, SLATE, STEEL, WALNUT, WHITE } from '../kit/palette.ts';
import { Random } from '../kit/random.ts';
import { carved, times } from '../kit/shapes.ts';

export const COUNTER_HEIGHT = 0.9;
export const SIDEBOARD_HEIGHT = 0.72;

export function bookshelf(detail: number, seed: number): MeshData {
  const model = new Model('bookshelf', detail);
  const random = new Random(seed);
  const floors = times(5, (shelf) => 0.08 + 0.375 * shelf);
  const bays = floors.map((y) => ({ min: [-0.47, y, -0.15], max: [0.47, y + 0.345, 1] }) as const);
  model.add(OAK, carved({ min: [-0.5, 0, -0.17], max: [0.5, 1.96, 0.17] }, bays));
  for (const floor of floors) {
    const end = random.between(0.1, 0.44);
    const flip = random.pick(SIDES);
    let cover = random.pick(ACCENTS);
    for (let x = -0.462; x < end - 0.06; ) {
      const [width, height, depth] = [
        random.between(0.03, 0.06),
        random.between(0.2, 0.3),
        random.between(0.19, 0.25),
      ];
      if (random.chance(0.55)) cover = random.pick(ACCENTS);
      const center = [flip * (x + width / 2), floor + height / 2 - 0.002, 0.02] as const;
      model.box(cover, [width, height, depth], center, { round: detail > 1 ? 0.003 : 0 });
      x += width + 0.003;
    }
    if (end < 0.26)
      model.lathe(
        WHITE,
        [
          [0.035, -0.002],
          [0.058, 0.05],
          [0.055, 0.1],
          [0.022, 0.17],
          [0.028, 0.21],
        ],
        [0.36 * flip, floor, 0.03],
      );
  }
  return model.build();
}

export function sideboard(detail: number): MeshData {
  const model = new Model('sideboard', detail);
  for (const [x, z] of CORNERS) model.cylinder(CHARCOAL, 0.016, 0.17, [0.72 * x, 0, 0.15 * z]);
  model.box(WALNUT, [1.6, 0.56, 0.42], [0, SIDEBOARD_HEIGHT - 0.28, 0], { round: 0.008 });
  addDoors(model, WHITE, 1.56, 3, [0.18, 0.7], 0.21);
  return model.build();
}

export function filingCabinet(detail: number): MeshData {
  const model = new Model('filing cabinet', detail).box(SLATE, [0.46, 1.3, 0.58], [0, 0.65, 0], {
    round: 0.008,
  });
  for (let drawer = 0; drawer < 4; drawer++)
    addDoors(model, SLATE, 0.43, 1, [0.04 + 0.31 * drawer, 0.34 + 0.31 * drawer], 0.29);
  return model.build();
}

/** A run of cupboards with a sink and a hob. */
export function kitchenCounter(detail: number): MeshData {
  const model = cupboards('kitchen counter', detail, 6, 0.58);
  model.box(STEEL, [0.76, 0.012, 0.44], [-0.6, COUNTER_HEIGHT, 0.02], { corner: 0.04 });
  model.box(SLATE, [0.46, 0.018, 0.36], [-0.71, COUNTER_HEIGHT, 0.02], { corner: 0.06 });
  model.tube(
    STEEL,
    [
      [-0.71, 0.89, -0.23],
      [-0.71, 1.2, -0.23],
      [-0.71, 1.2, -0.04],
      [-0.71, 1.11, -0.04],
    ],
    0.013,
  );
  model.box(CHARCOAL, [0.58, 0.012, 0.48], [0.9, COUNTER_HEIGHT, 0.02], { corner: 0.015 });
  for (const [x, z] of CORNERS)
    model.cylinder(SLATE, 0.085, 0.008, [0.9 + 0.14 * x, 0.902, 0.02 + 0.115 * z]);
  return model.build();
}

export const kitchenIsland = (detail: number): MeshData =>
  cupboards('kitchen island', detail, 4, 0.8).build();

export function wallCupboards(detail: number): MeshData {
  const model = new Model('wall cupboards', detail).box(WHITE, [3.6, 0.68, 0.34], [0, 1.86, 0]);
  addDoors(model, WHITE, 3.58, 6, [1.53, 2.19], 0.17);
  return model.build();
}

export function fridge(detail: number): MeshData {
  const model = new Model('fridge', detail).box(STEEL, [0.7, 1.88, 0.6], [0, 0.94, 0], { round: 0.012 });
  for (const [low, high] of [
    [0.05, 0.68],
    [0.7, 1.87],
  ]) {
    model.box(STEEL, [0.69, high - low, 0.06], [0, (low + high) / 2, 0.322], { round: 0.02 });
    model.box(CHARCOAL, [0.022, 0.34, 0.04], [-0.28, low < 0.5 ? 0.46 : 0.95, 0.365], { round: 0.008 });
  }
  return model.build();
}

export function printer(detail: number): MeshData {
  const model = new Model('printer', detail).box(WHITE, [0.62, 0.72, 0.56], [0, 0.36, 0], { round: 0.014 });
  model.box(CHARCOAL, [0.52, 0.18, 0.46], [0, 0.79, -0.02]);
  model.box(WHITE, [0.64, 0.14, 0.56], [0, 0.94, 0], { round: 0.014 });
  model.box(SLATE, [0.5, 0.05, 0.4], [0, 1.025, -0.05], { round: 0.012 });
  model.box(SCREEN, [0.2, 0.015, 0.13], [0.16, 0.99, 0.3], { rotation: [30, 0, 0] });
  for (const low of [0.05, 0.25, 0.45]) addDoors(model, WHITE, 0.57, 1, [low, low + 0.19], 0.28);
  return model.build();
}

function cupboards(name: string, detail: number, doors: number, depth: number): Model {
  const model = new Model(name, detail);
  const width = 0.6 * doors;
  model.box(CHARCOAL, [width - 0.08, 0.11, depth - 0.1], [0, 0.055, 0]);
  model.box(SAGE, [width, 0.77, depth], [0, 0.485, 0]);
  model.box(OAK, [width + 0.04, 0.04, depth + 0.06], [0, COUNTER_HEIGHT - 0.02, 0.02], { round: 0.006 });
  addDoors(model, SAGE, width - 0.02, doors, [0.11, 0.85], depth / 2);
  return model;
}

/** A row of fronts with handles, between two heights on the face at `z`. */
function addDoors(
  model: Model,
  material: MaterialData,
  width: number,
  count: number,
  [low, high]: readonly [number, number],
  z: number,
): void {
  for (let door = 0; door < count; door++) {
    const x = (width * (door + 0.5)) / count - width / 2;
    model.box(material, [width / count - 0.014, high - low - 0.008, 0.022], [x, (low + high) / 2, z + 0.006]);
    model.box(CHARCOAL, [0.15, 0.014, 0.022], [x, low > 1.4 ? low + 0.06 : high - 0.06, z + 0.024]);
  }
}
