import type { MaterialData } from '../../material.ts';
import type { MeshData } from '../../mesh.ts';
import { around, CORNERS, Model, SIDES } from '../kit/model.ts';
import { CHARCOAL, OAK, SAND, STEEL, WALNUT } from '../kit/palette.ts';
import { loft, times } from '../kit/shapes.ts';

// Every piece of furniture stands on the origin and faces +z.

export function officeChair(detail: number, fabric: MaterialData): MeshData {
  const chair = new Model('office chair', detail);
  for (let spoke = 0; spoke < 5; spoke++) {
    chair.tube(CHARCOAL, [[0, 0.13, 0], around(spoke / 5, 0.31, 0.075)], 0.024, 0.016);
    chair.ball(CHARCOAL, 0.032, around(spoke / 5, 0.295, 0.032));
  }
  chair.lathe(STEEL, [
    [0.036, 0.09],
    [0.036, 0.26],
    [0.022, 0.27],
    [0.022, 0.44],
  ]);
  chair.box(fabric, [0.49, 0.08, 0.47], [0, 0.47, 0.01], { round: 0.035, corner: 0.09 });
  chair.box(fabric, [0.45, 0.065, 0.52], [0, 0.83, -0.245], {
    round: 0.03,
    corner: 0.1,
    rotation: [81, 0, 0],
  });
  chair.tube(
    CHARCOAL,
    [
      [0, 0.42, 0],
      [0, 0.42, -0.26],
      [0, 0.8, -0.29],
    ],
    0.022,
  );
  for (const side of SIDES) {
    chair.tube(
      CHARCOAL,
      [
        [0.1 * side, 0.425, -0.03],
        [0.28 * side, 0.425, -0.03],
        [0.28 * side, 0.66, -0.03],
      ],
      0.014,
    );
    chair.box(CHARCOAL, [0.06, 0.028, 0.26], [0.28 * side, 0.665, 0], { round: 0.012 });
  }
  return chair.build();
}

export function sideChair(detail: number, shell: MaterialData): MeshData {
  const chair = new Model('chair', detail);
  for (const [x, z] of CORNERS)
    chair.tube(
      OAK,
      [
        [0.22 * x, 0.002, 0.22 * z],
        [0.16 * x, 0.44, 0.15 * z],
      ],
      0.012,
      0.019,
    );
  chair.box(shell, [0.45, 0.045, 0.44], [0, 0.45, 0], { round: 0.02, corner: 0.1 });
  for (const side of SIDES)
    chair.tube(
      OAK,
      [
        [0.14 * side, 0.44, -0.17],
        [0.15 * side, 0.76, -0.215],
      ],
      0.013,
    );
  const steps = chair.steps(8);
  const back = times(steps + 1, (i) => {
    const across = (2 * i) / steps - 1;
    const [z, reach] = [-0.235 + 0.06 * across ** 2, 0.11 - 0.035 * across ** 4];
    return times(10, (j) => {
      const [depth, , rise] = around(j / 10, 1, 0);
      return [0.23 * across, 0.73 + reach * rise, z + 0.018 * depth] as const;
    });
  });
  return chair.add(shell, loft(back)).build();
}

export function stool(detail: number, seat: MaterialData): MeshData {
  const model = new Model('stool', detail);
  for (const [x, z] of CORNERS)
    model.tube(
      CHARCOAL,
      [
        [0.18 * x, 0.002, 0.18 * z],
        [0.1 * x, 0.66, 0.1 * z],
      ],
      0.012,
    );
  for (const side of SIDES)
    model.tube(
      CHARCOAL,
      [
        [-0.15, 0.25, 0.15 * side],
        [0.15, 0.25, 0.15 * side],
      ],
      0.008,
    );
  return model
    .lathe(seat, [
      [0.16, 0.645],
      [0.18, 0.66],
      [0.18, 0.68],
      [0.165, 0.7],
    ])
    .build();
}

/** With one seat, an armchair. */
export function sofa(detail: number, seats: number, fabric: MaterialData, pillow = SAND): MeshData {
  const model = new Model(seats === 1 ? 'armchair' : 'sofa', detail);
  const width = 0.62 * seats;
  for (const [x, z] of CORNERS)
    model.tube(
      WALNUT,
      [
        [(width / 2 + 0.08) * x, 0.003, 0.35 * z],
        [(width / 2 + 0.06) * x, 0.18, 0.33 * z],
      ],
      0.016,
      0.026,
    );
  model.box(fabric, [width + 0.1, 0.16, 0.8], [0, 0.24, 0], { round: 0.012 });
  model.box(fabric, [width + 0.14, 0.6, 0.15], [0, 0.47, -0.36], { round: 0.05 });
  for (const side of SIDES)
    model.box(fabric, [0.16, 0.46, 0.85], [(width / 2 + 0.07) * side, 0.38, 0], { round: 0.06 });
  for (let seat = 0; seat < seats; seat++) {
    const x = 0.62 * (seat + 0.5) - width / 2;
    model.box(fabric, [0.61, 0.15, 0.68], [x, 0.385, 0.1], { round: 0.05 });
    model.box(fabric, [0.6, 0.42, 0.17], [x, 0.65, -0.23], { round: 0.07, rotation: [-12, 0, 0] });
  }
  for (const side of seats > 1 ? SIDES : [])
    model.box(pillow, [0.36, 0.36, 0.12], [(width / 2 - 0.22) * side, 0.62, -0.04], {
      round: 0.055,
      rotation: [-22, -22 * side, 0],
    });
  return model.build();
}
