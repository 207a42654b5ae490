import type { MaterialData } from '../../material.ts';
import type { MeshData } from '../../mesh.ts';
import { Model, SIDES } from '../kit/model.ts';
import { CHARCOAL, GLASS, OAK, STEEL } from '../kit/palette.ts';
import { carved, times } from '../kit/shapes.ts';

/** How far a frame reaches into its opening, and over the wall around it. */
const REVEAL = 0.035;
const CASING = 0.04;

/** A hole in a wall that runs along x. Its origin is the middle of its lower edge. */
export interface Opening {
  readonly width: number;
  readonly height: number;
  /** Of the wall. */
  readonly thickness: number;
}

/** Lines an opening on all four sides. With no `sill`, the lower one is a low threshold. */
export function frame(
  name: string,
  material: MaterialData,
  opening: Opening,
  panes = 1,
  sill = REVEAL,
): Model {
  const { width, height, thickness } = opening;
  const pitch = (width - REVEAL) / panes;
  const lights = times(panes, (pane) => {
    const left = -width / 2 + REVEAL + pane * pitch;
    return { min: [left, sill, -1], max: [left + pitch - REVEAL, height - REVEAL, 1] } as const;
  });
  const [x, z] = [width / 2 + CASING, thickness / 2 + 0.015];
  return new Model(name).add(
    material,
    carved({ min: [-x, -CASING, -z], max: [x, height + CASING, z] }, lights),
  );
}

export const doorFrame = (material: MaterialData, opening: Opening): Model =>
  frame('door frame', material, opening, 1, 0.006);

export function glazedWindow(opening: Opening, panes: number): MeshData {
  const { width, height } = opening;
  return frame('window', CHARCOAL, opening, panes)
    .box(GLASS, [width - 0.02, height - 0.02, 0.012], [0, height / 2, 0])
    .build();
}

/** It hinges about the y axis, and reaches along +x. */
export function doorLeaf(detail: number, { width, height }: Opening): MeshData {
  const reach = width - 2 * REVEAL - 0.01;
  const model = new Model('door', detail).box(
    OAK,
    [reach, height - 0.06, 0.04],
    [reach / 2, height / 2 - 0.015, 0],
  );
  for (const side of SIDES)
    model.tube(
      STEEL,
      [
        [reach - 0.07, 1.02, 0.01 * side],
        [reach - 0.07, 1.02, 0.065 * side],
        [reach - 0.2, 1.02, 0.065 * side],
      ],
      0.01,
    );
  return model.build();
}
