import type { MeshData } from '../../mesh.ts';
import { around, CORNERS, Model, SIDES } from '../kit/model.ts';
import { CHARCOAL, OAK, STEEL, TEAL, WALNUT, WHITE } from '../kit/palette.ts';

export const TABLE_HEIGHT = 0.74;
export const COFFEE_TABLE_HEIGHT = 0.4;

/** The user sits at +z. */
export function desk(detail: number): MeshData {
  const model = new Model('desk', detail);
  model.box(OAK, [1.56, 0.034, 0.78], [0, TABLE_HEIGHT - 0.017, 0], { round: 0.006, corner: 0.03 });
  for (const side of SIDES) {
    const x = 0.71 * side;
    model.tube(
      WHITE,
      [
        [x, 0, 0.33],
        [x, 0.695, 0.33],
        [x, 0.695, -0.33],
        [x, 0, -0.33],
      ],
      0.02,
    );
  }
  model.box(WHITE, [1.42, 0.06, 0.03], [0, 0.68, -0.15]);
  model.box(WHITE, [0.38, 0.56, 0.54], [0.47, 0.29, 0.02], { round: 0.008 });
  for (const y of [0.11, 0.29, 0.47]) {
    model.box(WHITE, [0.35, 0.165, 0.02], [0.47, y, 0.294]);
    model.box(STEEL, [0.12, 0.012, 0.02], [0.47, y + 0.045, 0.31]);
  }
  return model.build();
}

export function meetingTable(detail: number, length: number): MeshData {
  const model = new Model('meeting table', detail);
  model.box(WALNUT, [length, 0.044, 1.3], [0, TABLE_HEIGHT - 0.022, 0], { round: 0.01, corner: 0.4 });
  for (const [x, z] of CORNERS)
    model.tube(
      CHARCOAL,
      [
        [(length / 2 - 0.35) * x, 0.005, 0.42 * z],
        [(length / 2 - 0.5) * x, 0.71, 0.3 * z],
      ],
      0.02,
      0.034,
    );
  return model.box(CHARCOAL, [length - 0.9, 0.05, 0.68], [0, 0.68, 0]).build();
}

export function roundTable(detail: number): MeshData {
  return new Model('round table', detail)
    .lathe(WHITE, [
      [0.28, 0],
      [0.28, 0.012],
      [0.12, 0.04],
      [0.05, 0.12],
      [0.035, 0.35],
      [0.05, 0.62],
      [0.14, 0.715],
    ])
    .lathe(OAK, [
      [0.5, 0.705],
      [0.53, 0.725],
      [0.53, TABLE_HEIGHT],
    ])
    .build();
}

export function coffeeTable(detail: number): MeshData {
  const model = new Model('coffee table', detail);
  model.box(WALNUT, [1.1, 0.034, 0.6], [0, COFFEE_TABLE_HEIGHT - 0.017, 0], { round: 0.008, corner: 0.22 });
  for (const [x, z] of CORNERS)
    model.tube(
      WALNUT,
      [
        [0.44 * x, 0.003, 0.21 * z],
        [0.37 * x, 0.38, 0.16 * z],
      ],
      0.012,
      0.022,
    );
  return model.build();
}

export function sideTable(detail: number): MeshData {
  const model = new Model('side table', detail).cylinder(OAK, 0.24, 0.025, [0, 0.48, 0]);
  for (let leg = 0; leg < 3; leg++)
    model.tube(CHARCOAL, [around(leg / 3, 0.22, 0.002), around(leg / 3, 0.13, 0.49)], 0.009);
  return model.build();
}

/** Visitors stand at +z. */
export function receptionDesk(detail: number): MeshData {
  const model = new Model('reception desk', detail);
  model.box(TEAL, [2.6, 1.04, 0.16], [0, 0.52, 0.36], { corner: 0.05 });
  model.box(WHITE, [2.72, 0.04, 0.36], [0, 1.055, 0.36], { round: 0.008, corner: 0.08 });
  model.box(OAK, [2.5, 0.034, 0.76], [0, TABLE_HEIGHT - 0.017, -0.06]);
  for (const side of SIDES) model.box(TEAL, [0.06, 0.76, 0.8], [1.25 * side, 0.385, -0.06]);
  for (let slat = -11; slat <= 11; slat++) model.box(OAK, [0.05, 0.92, 0.03], [0.105 * slat, 0.54, 0.448]);
  return model.build();
}
