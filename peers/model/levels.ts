import { type Camera, tanHalfFov } from '../../src/scene/camera.ts';
import { distinctColor } from '../../src/scene/color.ts';
import { distance } from '../../src/scene/vector.ts';
import { type Geometry, mergePieces } from './geometry.ts';
import { groupBy, type Model, type Placed, type Surface } from './model.ts';

/** The distance from which one unit of the scene is `errorPx` long on the screen. */
export function reachOf(camera: Camera, heightPx: number, errorPx: number): number {
  return heightPx / (2 * tanHalfFov(camera) * errorPx);
}

/**
 * For each level, the distance from the object's centre at which it starts: where its error, at the nearest point
 * of the object's sphere, is small enough. One more follows, at which the whole object is, and is left out.
 */
export function switchDistances({ shape, stretch, radius }: Placed, reach: number): number[] {
  const vanishing = radius + 2 * radius * reach;
  const starts = shape.levels.map(
    ({ error }) => error && Math.min(radius + error * stretch * reach, vanishing),
  );
  return [...starts, vanishing];
}

export function levelAt(distances: readonly number[], range: number): number {
  let level = 0;
  while (range >= distances[level + 1]) level++;
  return level;
}

/** A few meshes that hold a whole scene. */
export type Merged = ReadonlyMap<Surface, Geometry>;

/** The scene as one camera needs it, with one mesh for each surface: the least work that a frame can be. */
export function mergeModel(model: Model, camera: Camera, reach: number, isFlat = false): Merged {
  const pieces = model.objects.flatMap((object) => {
    const level = levelAt(switchDistances(object, reach), distance(object.center, camera.eye));
    const color = isFlat ? distinctColor(object.id) : undefined;
    return [...(object.shape.levels[level]?.parts ?? [])].map(([surface, geometry]) => ({
      surface,
      geometry,
      matrix: object.matrix,
      color,
    }));
  });
  return new Map(
    [...groupBy(pieces, ({ surface }) => surface)].map(([surface, own]) => [surface, mergePieces(own)]),
  );
}

export function trianglesOf(merged: Merged): number {
  return [...merged.values()].reduce((sum, { indices }) => sum + indices.length / 3, 0);
}
