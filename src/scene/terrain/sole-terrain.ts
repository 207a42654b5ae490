import { PellucidError } from '../../errors.ts';
import type { Scene } from '../scene.ts';
import type { SceneObject } from '../scene-object.ts';
import type { HeightField } from './height-field.ts';

/** The terrain of a scene that has exactly one. `file` is for the error otherwise. */
export function soleTerrainOf(scene: Scene, file?: string): { object: SceneObject; field: HeightField } {
  const { length } = scene.terrainIds;
  const object = length === 1 ? scene.find(scene.terrainIds[0]) : undefined;
  if (object?.mesh.heightField) return { object, field: object.mesh.heightField };
  const reason =
    length === 0
      ? 'This is not an elevation file (.tif, .asc, .hgt or .png).'
      : `It holds ${length} grids of heights. Give one at a time.`;
  throw new PellucidError('unsupported-format', reason, { file });
}
