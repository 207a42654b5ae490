import type { MaterialData } from '../../material.ts';
import type { MeshData } from '../../mesh.ts';
import { add, type Vec3 } from '../../vector.ts';
import { around, Model } from '../kit/model.ts';
import {
  ACCENTS,
  CHARCOAL,
  LEAF,
  MUSTARD,
  SAND,
  SOIL,
  TERRACOTTA,
  WALNUT,
  WHITE,
  YOUNG_LEAF,
} from '../kit/palette.ts';
import { Random } from '../kit/random.ts';
import { curve, sweep, times } from '../kit/shapes.ts';

/** The turn from one leaf to the next by which a plant keeps them out of each other's light. */
const GOLDEN_TURN = 0.381966;

/** A fig with broad leaves up a slender trunk. */
export function tallPlant(detail: number): MeshData {
  const model = potted('fig', detail, WHITE, 0.21, 0.42);
  const random = new Random(3);
  const trunkAt = (t: number): Vec3 => curve([0, 0.36, 0], [0.09, 0.9, 0.02], [-0.02, 1.5, 0], t);
  model.tube(WALNUT, [trunkAt(0), trunkAt(0.5), trunkAt(1)], 0.02, 0.01);
  const leaves = 30;
  for (let leaf = 0; leaf < leaves; leaf++) {
    const t = leaf / (leaves - 1);
    const reach = random.between(0.4, 0.52) * (1 - 0.5 * t ** 3);
    const rise = random.between(-0.02, 0.12) + 0.28 * t ** 2;
    addLeaf(model, random, trunkAt(0.3 + 0.7 * t), around(leaf * GOLDEN_TURN, reach, rise), 0.1);
  }
  return model.build();
}

/** Long leaves that arch out of a pot. At a third of its size it suits a desk. */
export function bushyPlant(detail: number): MeshData {
  const model = potted('fern', detail, TERRACOTTA, 0.2, 0.34);
  const random = new Random(5);
  const leaves = 26;
  for (let leaf = 0; leaf < leaves; leaf++) {
    const t = leaf / (leaves - 1);
    const tip = around(leaf * GOLDEN_TURN, 0.52 - 0.42 * t, 0.15 + 0.62 * t + random.between(0, 0.1));
    addLeaf(model, random, around(leaf * GOLDEN_TURN, 0.03, 0.3), tip, 0.055);
  }
  return model.build();
}

export function fruitBowl(detail: number): MeshData {
  const model = new Model('fruit bowl', detail).lathe(WHITE, [
    [0.06, 0],
    [0.13, 0.035],
    [0.16, 0.08],
    [0.15, 0.08],
    [0.05, 0.02],
  ]);
  for (let fruit = 0; fruit < 5; fruit++)
    model.ball([MUSTARD, TERRACOTTA, YOUNG_LEAF][fruit % 3], 0.042, around(fruit / 5, 0.072, 0.078));
  return model.build();
}

/** An abstract print, hung on a wall that lies at z = 0. */
export function picture(detail: number, seed: number): MeshData {
  const model = new Model('picture', detail);
  const ink = (layer: number): MaterialData => ACCENTS[(seed + layer) % 4];
  const side = seed % 2 === 0 ? 1 : -1;
  model.box(CHARCOAL, [1.1, 0.8, 0.026], [0, 1.6, 0.016]).box(WHITE, [1.05, 0.75, 0.01], [0, 1.6, 0.028]);
  model.box(ink(0), [0.46, 0.5, 0.006], [-0.18 * side, 1.62, 0.034]);
  model.cylinder(ink(2), 0.2 + 0.02 * (seed % 3), 0.011, [0.14 * side, 1.64, 0.03], [90, 0, 0]);
  return model.box(ink(1), [0.72, 0.09, 0.012], [0.04 * side, 1.41, 0.038]).build();
}

export function rug(detail: number, wool: MaterialData): MeshData {
  return new Model('rug', detail)
    .box(wool, [3, 0.012, 2.2], [0, 0.0015, 0], { corner: 0.08 })
    .box(SAND, [2.76, 0.012, 1.96], [0, 0.0045, 0], { corner: 0.05 })
    .box(wool, [2.64, 0.012, 1.84], [0, 0.008, 0], { corner: 0.03 })
    .build();
}

function potted(name: string, detail: number, clay: MaterialData, radius: number, height: number): Model {
  return new Model(name, detail)
    .lathe(clay, [
      [0.7 * radius, 0],
      [0.92 * radius, height / 2],
      [radius, height],
      [0.9 * radius, height],
      [0.88 * radius, 0.8 * height],
    ])
    .cylinder(SOIL, 0.92 * radius, 0.15 * height, [0, 0.75 * height, 0]);
}

function addLeaf(model: Model, random: Random, root: Vec3, span: Vec3, width: number): void {
  const control = add(root, [
    0.4 * span[0],
    0.7 * span[1] + 0.35 * Math.hypot(span[0], span[2]),
    0.4 * span[2],
  ]);
  const steps = model.steps(6);
  const spine = times(steps + 1, (i) => curve(root, control, add(root, span), i / steps));
  const radiiAt = (t: number): [number, number] => [0.004 + width * Math.sin(Math.PI * t ** 1.5), 0.004];
  model.add(random.chance(0.6) ? LEAF : YOUNG_LEAF, sweep(spine, radiiAt, 2 * model.steps(2)));
}
