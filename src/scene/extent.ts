// Where a scene's geometry lies, in more detail than its bounds tell: for framing it, and for leaving strays out.

import { type Bounds, boundsOfPoints, centerOf, overlaps, radiusOf, unionOf } from './bounds.ts';
import { boundsOfBox } from './bvh.ts';
import type { Mesh } from './mesh.ts';
import { ObjectFlag } from './object-table.ts';
import type { Scene } from './scene.ts';

/** The box around a small object, or around a triangle or a point of a large one. */
export interface Piece extends Bounds {
  /** Its squared size, times the number of pieces that it stands for. */
  readonly weight: number;
}

/** About this many small objects are looked at, and as many triangles. */
const SAMPLES = 3000;
/** An object whose radius is over this share of the scene's is looked at by its triangles. */
const LARGE_SHARE = 1 / 16;
/** On each side of each axis, this share of the weight may be strays. */
const STRAY_SHARE = 0.03;
/** Strays are left out only if the rest would otherwise be at most this share of the picture's width. */
const SPOILT_SHARE = 1 / 4;

/** A sample of the scene's geometry. It takes O(objects), however large the meshes are. */
export function piecesOf(scene: Scene): Piece[] {
  const { table, meshes } = scene;
  const box = new Float64Array(6);
  const pieces: Piece[] = [];
  const sceneRadius = radiusOf(scene.bounds);
  const add = (id: number, local: Bounds, count: number): void => {
    table.placeBounds(id, local, box);
    const placed = boundsOfBox(box);
    // Points have no size, and weigh alike.
    pieces.push({
      min: placed.min,
      max: placed.max,
      weight: count * (radiusOf(placed) + 1e-9 * sceneRadius) ** 2,
    });
  };

  const large: number[] = [];
  const stride = Math.ceil(table.length / SAMPLES);
  for (let id = 0; id < table.length; id++) {
    if (table.has(id, ObjectFlag.removed)) continue;
    const { bounds } = meshes[table.columns.mesh[id]];
    table.placeBounds(id, bounds, box);
    const isLarge =
      Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]) > 2 * LARGE_SHARE * sceneRadius;
    if (isLarge && large.length < SAMPLES) large.push(id);
    else if (id % stride === 0) add(id, bounds, stride);
  }
  for (const id of large) {
    const mesh = meshes[table.columns.mesh[id]];
    const total = mesh.pointRadius === undefined ? mesh.indices.length / 3 : mesh.positions.length / 3;
    const count = Math.min(total, Math.ceil(SAMPLES / large.length) + 12);
    if (total === 0 || mesh.lines) add(id, mesh.bounds, 1);
    // The golden ratio keeps the steps out of tune with the rows of a grid.
    for (let i = 0; i < count; i++)
      add(id, primitiveOf(mesh, Math.floor(((i + ((0.618 * i) % 1)) * total) / count)), total / count);
  }
  return pieces;
}

function primitiveOf({ positions, indices, pointRadius }: Mesh, index: number): Bounds {
  return boundsOfPoints(
    positions,
    pointRadius === undefined ? indices.subarray(3 * index, 3 * index + 3) : [index],
  );
}

/**
 * The scene's bounds, without what is both slight and far from the rest: a stray triangle or point, or a marker at
 * the origin. The rest is the middle of the weight, and whatever lies within its own size of that.
 */
export function mainBoundsOf(scene: Scene, pieces = piecesOf(scene)): Bounds {
  if (!pieces.some(({ weight }) => weight > 0)) return scene.bounds;
  if (isSpreadOut(pieces, scene.bounds)) return scene.bounds;
  const low = (axis: number): number => lowEndOf(pieces, (piece) => piece.min[axis]);
  const high = (axis: number): number => -lowEndOf(pieces, (piece) => -piece.max[axis]);
  let main: Bounds = { min: [low(0), low(1), low(2)], max: [high(0), high(1), high(2)] };
  for (let joined = 0; radiusOf(main) < SPOILT_SHARE * radiusOf(scene.bounds); ) {
    const near = pieces.filter((piece) => overlaps(main, piece, 2 * radiusOf(main)));
    if (near.length === joined) return radiusOf(main) > 0 ? main : scene.bounds;
    joined = near.length;
    main = near.reduce<Bounds>((all, piece) => unionOf(all, piece), main);
  }
  return scene.bounds;
}

/** Whether more than strays lie on both sides of a wide slab through the middle. That settles most scenes, with no sort. */
function isSpreadOut(pieces: readonly Piece[], bounds: Bounds): boolean {
  const reach = SPOILT_SHARE * radiusOf(bounds);
  const strayWeight = STRAY_SHARE * weightOf(pieces);
  return centerOf(bounds).some(
    (middle, axis) =>
      weightOf(pieces.filter(({ min }) => min[axis] <= middle - reach)) > strayWeight &&
      weightOf(pieces.filter(({ max }) => max[axis] >= middle + reach)) > strayWeight,
  );
}

const weightOf = (pieces: readonly Piece[]): number => pieces.reduce((sum, { weight }) => sum + weight, 0);

/** The place below which only the share of the weight lies that may be strays. */
function lowEndOf(pieces: readonly Piece[], placeOf: (piece: Piece) => number): number {
  const places = pieces.map(placeOf);
  let strayWeight = STRAY_SHARE * weightOf(pieces);
  const first = [...places.keys()]
    .sort((a, b) => places[a] - places[b])
    .find((i) => {
      strayWeight -= pieces[i].weight;
      return strayWeight < 0;
    });
  return places[first as number];
}
