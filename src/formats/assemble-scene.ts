import { checkArgument } from '../errors.ts';
import { type Bounds, boundsOfPoints } from '../scene/bounds.ts';
import type { MeshData } from '../scene/mesh.ts';
import { Scene } from '../scene/scene.ts';
import { IDENTITY, type Model, type ModelObject } from './model.ts';

/** The axis that points up in a file. */
export type UpAxis = 'y' | 'z';

export function checkUpAxis(up: unknown): void {
  checkArgument(up === undefined || up === 'y' || up === 'z', `The up axis is "y" or "z", not "${up}".`);
}

/** Places a model's objects in a scene. Those named `cell_*` and `portal_*` become cells and portals. */
export function assembleScene(model: Model, up: UpAxis = 'y'): Scene {
  const scene = new Scene();
  scene.warnings.push(...model.warnings);
  for (const object of model.objects) {
    const { name, mesh } = object;
    const copies = (object.matrices ?? IDENTITY).length / 16;
    for (let copy = 0; copy < copies; copy++) {
      const matrix = matrixOf(object, copy, up);
      if (name.startsWith('cell_')) scene.addCell({ name, bounds: placedBounds(mesh, matrix) });
      else if (name.startsWith('portal_')) scene.addPortal({ name, bounds: placedBounds(mesh, matrix) });
      // Copies go by the mesh's name and their number, which costs no string each.
      else scene.add({ mesh, matrix, name: copies === 1 && name ? name : undefined });
    }
  }
  return scene;
}

function matrixOf(
  { matrices = IDENTITY, origin = [0, 0, 0] }: ModelObject,
  copy: number,
  up: UpAxis,
): Float64Array {
  const matrix = matrices.slice(16 * copy, 16 * copy + 16);
  for (let axis = 0; axis < 3; axis++) matrix[12 + axis] = placedCoordinate(matrix, origin, 0, axis);
  if (up === 'z') {
    // A quarter turn about x, which takes (x, y, z) to (x, z, -y).
    for (let at = 0; at < 16; at += 4)
      [matrix[at + 1], matrix[at + 2]] = [matrix[at + 2], 0 - matrix[at + 1]];
  }
  return matrix;
}

const placedCoordinate = (
  matrix: Float64Array,
  points: ArrayLike<number>,
  at: number,
  axis: number,
): number =>
  matrix[axis] * points[at] +
  matrix[4 + axis] * points[at + 1] +
  matrix[8 + axis] * points[at + 2] +
  matrix[12 + axis];

const placedBounds = ({ positions }: MeshData, matrix: Float64Array): Bounds =>
  boundsOfPoints(
    Float64Array.from(positions, (_, i) => placedCoordinate(matrix, positions, i - (i % 3), i % 3)),
  );
