import type { Bounds } from '../../bounds.ts';
import type { MeshData } from '../../mesh.ts';
import type { Vec3 } from '../../vector.ts';
import { Model, SIDES } from '../kit/model.ts';
import { CHARCOAL, GLASS, OAK, STEEL, WHITE } from '../kit/palette.ts';
import { carved, times } from '../kit/shapes.ts';

/** How far a frame reaches into its opening, and over the wall around it. */
const REVEAL = 0.035;
const CASING = 0.04;
const THRESHOLD = 0.006;
/** The width and depth of the bars of a sash. */
const BAR = 0.06;

/** A hole in a wall that runs along x. Its origin is the middle of its lower edge. */
export interface Opening {
  readonly width: number;
  readonly height: number;
  /** Of the wall. */
  readonly thickness: number;
}

export const doorFrame = (opening: Opening): Model => lining('door frame', opening, THRESHOLD);

/** A lining with a slim sash in it, and no glass. */
export function windowFrame(name: string, opening: Opening, panes: number): Model {
  const [x, top] = [opening.width / 2 - REVEAL / 2, opening.height - REVEAL / 2];
  const pitch = (2 * x - BAR) / panes;
  const lights = times(panes, (pane): Bounds => {
    const left = BAR - x + pane * pitch;
    return { min: [left, REVEAL / 2 + BAR, -1], max: [left + pitch - BAR, top - BAR, 1] };
  });
  const sash = carved({ min: [-x, REVEAL / 2, -BAR / 2], max: [x, top, BAR / 2] }, lights);
  return lining(name, opening, REVEAL).add(CHARCOAL, sash);
}

export function glazedWindow(name: string, opening: Opening, panes: number): MeshData {
  const { width, height } = opening;
  const glass: Vec3 = [width - 2.5 * REVEAL, height - 2.5 * REVEAL, 0.012];
  return windowFrame(name, opening, panes)
    .box(GLASS, glass, [0, height / 2, 0])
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

/** Covers the four sides of an opening, and the edge of the wall around it. */
function lining(name: string, { width, height, thickness }: Opening, sill: number): Model {
  const [x, z] = [width / 2 + CASING, thickness / 2 + 0.015];
  const light: Bounds = {
    min: [REVEAL - width / 2, sill, -1],
    max: [width / 2 - REVEAL, height - REVEAL, 1],
  };
  return new Model(name).add(
    WHITE,
    carved({ min: [-x, -CASING, -z], max: [x, height + CASING, z] }, [light]),
  );
}
