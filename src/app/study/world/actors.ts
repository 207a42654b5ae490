import type { MeshData } from '../../../index.ts';
import { MARKER_RADIUS } from '../game/drive.ts';
import { Blocks } from './blocks.ts';

const [ARMOUR, DARK_ARMOUR, TRACK] = ['#7d9a4e', '#5f7a3c', '#34373b'];

/** It faces north. */
export function tank(): MeshData {
  const blocks = new Blocks()
    .box(ARMOUR, [0, 0.45, 0], [2.3, 0.85, 4], [0.85, 0.8])
    .turned(
      DARK_ARMOUR,
      [0, 1.3, 0.2],
      [
        [0.95, 0],
        [0.9, 0.4],
        [0.6, 0.7],
      ],
    )
    .turned(
      '#e8c46f',
      [0.2, 2, 0.3],
      [
        [0.3, 0],
        [0.25, 0.1],
      ],
    )
    .box(DARK_ARMOUR, [0, 1.55, -1.8], [0.24, 0.24, 2.6])
    .box(TRACK, [0, 1.5, -3.1], [0.34, 0.34, 0.35]);
  for (const side of [-1, 1]) {
    blocks.box(TRACK, [1.25 * side, 0, 0], [0.6, 0.75, 3.6], [1, 1.2]);
    blocks.box(ARMOUR, [1.25 * side, 0.75, 0], [0.7, 0.12, 4.3]);
    blocks.box('#ff5a3c', [0.7 * side, 0.8, 1.85], [0.3, 0.16, 0.12]);
  }
  return blocks.build('tank');
}

/** The gun as the gunner sees it, one unit long and upright. */
export function barrel(): MeshData {
  return new Blocks()
    .turned(
      ARMOUR,
      [0, 0, 0],
      [
        [0.075, 0],
        [0.07, 0.55],
        [0.05, 0.57],
        [0.045, 0.9],
      ],
      10,
    )
    .turned(
      TRACK,
      [0, 0.9, 0],
      [
        [0.06, 0],
        [0.06, 0.1],
      ],
      10,
    )
    .build('barrel');
}

/** A ring on the street, under a beam that shows above the roofs. */
export function marker(): MeshData {
  return new Blocks()
    .turned(
      '#ffd23f',
      [0, 0.03, 0],
      [
        [MARKER_RADIUS, 0],
        [MARKER_RADIUS, 0.02],
      ],
      24,
    )
    .turned(
      '#686c75',
      [0, 0.05, 0],
      [
        [MARKER_RADIUS - 0.7, 0],
        [MARKER_RADIUS - 0.7, 0.02],
      ],
      24,
    )
    .turned(
      '#ffd23f',
      [0, 2, 0],
      [
        [0.02, 0],
        [1.5, 2.4],
        [0.45, 2.4],
        [0.45, 70],
      ],
    )
    .build('marker', { unlit: true });
}

/** A flying saucer of radius 1. */
export function saucer(color: string): MeshData {
  const blocks = new Blocks()
    .turned(
      color,
      [0, 0, 0],
      [
        [0.35, -0.42],
        [1, -0.1],
        [1, 0.04],
        [0.5, 0.26],
      ],
      12,
    )
    .turned(
      '#d9fbff',
      [0, 0.26, 0],
      [
        [0.48, 0],
        [0.38, 0.3],
        [0.12, 0.46],
      ],
      10,
    );
  for (let lamp = 0; lamp < 6; lamp++)
    blocks.ball(
      '#ffe66b',
      [0.98 * Math.sin((lamp * Math.PI) / 3), -0.03, 0.98 * Math.cos((lamp * Math.PI) / 3)],
      0.13,
    );
  return blocks.build('saucer', { emissive: '#401830' });
}

export const bolt = (): MeshData => new Blocks().ball('#ff4fd8', [0, 0, 0], 1).build('bolt', { unlit: true });
