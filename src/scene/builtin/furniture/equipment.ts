import type { MaterialData } from '../../material.ts';
import type { MeshData } from '../../mesh.ts';
import { around, Model } from '../kit/model.ts';
import {
  ACCENTS,
  BRASS,
  CHARCOAL,
  LIGHT,
  MUSTARD,
  NAVY,
  SCREEN,
  SCREEN_PANEL,
  SLATE,
  SOIL,
  STEEL,
  TEAL,
  TERRACOTTA,
  WHITE,
} from '../kit/palette.ts';
import { bulge } from '../kit/shapes.ts';

export function monitor(detail: number): MeshData {
  return new Model('monitor', detail)
    .box(STEEL, [0.24, 0.012, 0.17], [0, 0.006, 0], { corner: 0.03 })
    .box(STEEL, [0.06, 0.3, 0.018], [0, 0.155, -0.03], { corner: 0.006 })
    .box(CHARCOAL, [0.62, 0.37, 0.03], [0, 0.32, -0.01], { round: 0.008 })
    .box(SCREEN, [0.59, 0.335, 0.006], [0, 0.322, 0.005])
    .box(SCREEN_PANEL, [0.3, 0.24, 0.004], [-0.11, 0.33, 0.009])
    .box(SCREEN_PANEL, [0.18, 0.11, 0.004], [0.17, 0.395, 0.009])
    .build();
}

/** With its mouse. */
export function keyboard(detail: number): MeshData {
  const model = new Model('keyboard', detail).box(SLATE, [0.42, 0.014, 0.135], [0, 0.007, 0], {
    corner: 0.01,
  });
  const columns = detail > 1 ? 14 : 3;
  for (let key = 0; key < 4 * columns; key++) {
    const center = [
      (0.4 * ((key % columns) + 0.5)) / columns - 0.2,
      0.015,
      0.03 * Math.floor(key / columns) - 0.045,
    ] as const;
    model.box(WHITE, [0.4 / columns - 0.005, 0.01, 0.025], center, { round: detail > 1 ? 0.002 : 0 });
  }
  return model.ball(WHITE, [0.03, 0.018, 0.052], [0.3, 0.016, 0]).build();
}

export function laptop(detail: number): MeshData {
  const rotation = [-15, 0, 0] as const;
  return new Model('laptop', detail)
    .box(STEEL, [0.33, 0.014, 0.23], [0, 0.007, 0], { corner: 0.012 })
    .box(CHARCOAL, [0.29, 0.004, 0.1], [0, 0.015, -0.03])
    .box(STEEL, [0.326, 0.22, 0.008], [0, 0.115, -0.138], { rotation })
    .box(SCREEN, [0.3, 0.19, 0.004], [0, 0.118, -0.134], { rotation })
    .build();
}

export function television(detail: number): MeshData {
  const model = new Model('television', detail);
  model.box(CHARCOAL, [1.7, 0.98, 0.05], [0, 1.5, 0.03], { round: 0.01 });
  model.box(SCREEN, [1.64, 0.92, 0.008], [0, 1.5, 0.056]);
  [0.2, 0.32, 0.27, 0.46, 0.62].forEach((height, bar) => {
    model.box(SCREEN_PANEL, [0.16, height, 0.006], [0.26 * (bar - 2), 1.16 + height / 2, 0.061]);
  });
  return model.build();
}

export function whiteboard(detail: number): MeshData {
  const model = new Model('whiteboard', detail);
  model.box(STEEL, [1.8, 1.1, 0.024], [0, 1.45, 0.016]).box(WHITE, [1.75, 1.05, 0.01], [0, 1.45, 0.028]);
  for (let note = 0; note < 7; note++) {
    const center = [0.3 + 0.19 * (note % 3), 1.78 - 0.19 * Math.floor(note / 3), 0.034] as const;
    model.box([MUSTARD, TERRACOTTA, TEAL][(note * 2) % 3], [0.12, 0.12, 0.006], center);
  }
  return model
    .tube(
      NAVY,
      [
        [-0.72, 1.15, 0.032],
        [-0.48, 1.5, 0.032],
        [-0.3, 1.33, 0.032],
        [0.02, 1.8, 0.032],
      ],
      0.008,
    )
    .build();
}

export function deskLamp(detail: number, shade: MaterialData): MeshData {
  return new Model('desk lamp', detail)
    .cylinder(shade, 0.07, 0.016, [0, 0, 0])
    .tube(
      BRASS,
      [
        [0, 0.008, 0],
        [0, 0.28, -0.07],
        [0, 0.45, 0.1],
      ],
      0.007,
    )
    .lathe(shade, bulge(0.075, [0, 0], 0, 90, Math.round(4 * detail)), [0, 0.39, 0.13], [-20, 0, 0])
    .ball(LIGHT, 0.028, [0, 0.39, 0.13])
    .build();
}

export function floorLamp(detail: number): MeshData {
  const model = new Model('floor lamp', detail);
  for (let leg = 0; leg < 3; leg++)
    model.tube(BRASS, [around(leg / 3, 0.26, 0.003), around(leg / 3, 0.02, 1.32)], 0.011);
  return model
    .lathe(LIGHT, [
      [0.24, 1.28],
      [0.18, 1.62],
    ])
    .build();
}

/** It hangs from the origin. */
export function pendantLamp(detail: number, shade: MaterialData): MeshData {
  return new Model('pendant lamp', detail)
    .cylinder(CHARCOAL, 0.006, 0.6, [0, -0.59, 0])
    .lathe(shade, bulge(0.22, [0, -0.8], 0, 90, Math.round(5 * detail)))
    .ball(LIGHT, 0.06, [0, -0.8, 0])
    .build();
}

export function mug(detail: number, glaze: MaterialData): MeshData {
  return new Model('mug', detail)
    .lathe(glaze, [
      [0.034, 0],
      [0.042, 0.012],
      [0.042, 0.095],
      [0.037, 0.095],
      [0.037, 0.07],
    ])
    .cylinder(SOIL, 0.039, 0.016, [0, 0.064, 0])
    .tube(
      glaze,
      [
        [0.039, 0.078, 0],
        [0.07, 0.078, 0],
        [0.07, 0.025, 0],
        [0.039, 0.025, 0],
      ],
      0.006,
    )
    .build();
}

export function bookStack(detail: number): MeshData {
  const model = new Model('books', detail);
  for (let book = 0; book < 3; book++)
    model.box(ACCENTS[book + 1], [0.2 - 0.015 * book, 0.03, 0.27], [0, 0.015 + 0.028 * book, 0], {
      rotation: [0, 13 * book, 0],
    });
  return model.build();
}

export function coffeeMachine(detail: number): MeshData {
  return new Model('coffee machine', detail)
    .box(TERRACOTTA, [0.3, 0.36, 0.2], [0, 0.185, -0.08], { round: 0.02 })
    .box(TERRACOTTA, [0.31, 0.11, 0.36], [0, 0.32, -0.005], { round: 0.02 })
    .box(STEEL, [0.27, 0.04, 0.32], [0, 0.02, 0.02], { round: 0.006 })
    .cylinder(STEEL, 0.035, 0.06, [0, 0.215, 0.1])
    .cylinder(WHITE, 0.035, 0.075, [0, 0.037, 0.1])
    .build();
}
