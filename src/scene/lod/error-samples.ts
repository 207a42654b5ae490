import { boundsOfPoints, radiusOf } from '../bounds.ts';
import { gather, sequence, weld } from './arrays.ts';
import { spanAt } from './normals.ts';
import type { CutPatch, Patch } from './patches.ts';

/** Error samples lie about this share of their patch's radius apart, or closer. */
const SPACING = 0.6;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
/** A triangle this many times longer than wide may be the side of a rod, and needs samples between its ends. */
const SLIVER_RATIO = 6;
const MAX_SLIVER_ROWS = 3;
/** For each triangle. */
export const MIN_SAMPLES_TO_THIN = 16;
/** As a share of one level's error, and so about half as much of the next one's. */
const THINNING_CELL = 0.4;

/**
 * Points of a full-detail patch, as xyz, from which the distance to every simpler version is measured:
 * its vertices, and more along long edges and within large faces.
 */
export const errorSamplesOf = (patch: Patch): Float32Array =>
  samplesOf(patch, sequence(patch.normals.length), new Uint8Array(patch.normals.length));

/** The same for all the patches of a surface. A vertex on a border is a sample of only the first that has it. */
export function distinctErrorSamples(cuts: readonly CutPatch[], vertexCount: number): Float32Array[] {
  const isTaken = new Uint8Array(vertexCount);
  return cuts.map(({ patch, sources }) => samplesOf(patch, sources, isTaken));
}

function samplesOf(
  { positions, corners, pointRadius }: Patch,
  sources: Uint32Array,
  isTaken: Uint8Array,
): Float32Array {
  if (pointRadius > 0) return positions;
  const spacing = SPACING * radiusOf(boundsOfPoints(positions));
  const points: number[] = [];
  const addVertex = (at: number): void => {
    if (!isTaken[sources[at / 3]]) points.push(positions[at], positions[at + 1], positions[at + 2]);
    isTaken[sources[at / 3]] = 1;
  };
  const addBetween = (a: number, b: number, c: number, u: number, v: number): void => {
    for (let axis = 0; axis < 3; axis++)
      points.push((1 - u - v) * positions[a + axis] + u * positions[b + axis] + v * positions[c + axis]);
  };
  const vertexAt = (first: number, place: number): number => 3 * corners[first + (place % 3)];
  /** For each corner, the length of the side opposite it. */
  const sides = new Float64Array(3);

  for (let first = 0; first < corners.length; first += 3) {
    for (let place = 0; place < 3; place++)
      sides[place] = spanAt(positions, vertexAt(first, place + 1), positions, vertexAt(first, place + 2));
    // The apex lies opposite the shortest side, so that rows run across a sliver.
    const width = Math.min(sides[0], sides[1], sides[2]);
    const length = Math.max(sides[0], sides[1], sides[2]);
    const turn = sides[0] === width ? 0 : sides[1] === width ? 1 : 2;
    const apex = vertexAt(first, turn);
    const left = vertexAt(first, turn + 1);
    const right = vertexAt(first, turn + 2);
    if (apex === left || left === right || right === apex) continue;
    addVertex(apex);
    addVertex(left);
    addVertex(right);
    if (length <= spacing && length <= SLIVER_RATIO * width) continue;
    const rows = Math.ceil(
      Math.max(length / spacing, Math.min(length / (SLIVER_RATIO * width), MAX_SLIVER_ROWS)),
    );
    for (let row = 0; row < rows; row++) {
      // Each triangle starts its rows elsewhere, so that those around a rod cover its length between them.
      const down = (row + ((0.5 + first * GOLDEN_RATIO) % 1)) / rows;
      const columns = Math.max(1, Math.ceil((down * width) / spacing));
      for (let column = 0; column < columns; column++) {
        const across = (column + 0.5) / columns;
        addBetween(apex, left, right, down * (1 - across), down * across);
      }
    }
  }
  return new Float32Array(points);
}

/** Where samples far outnumber the triangles, one for each cell of a grid that is finer than the error. */
export function thinned(samples: Float32Array, error: number, triangles: number): Float32Array {
  if (samples.length / 3 < MIN_SAMPLES_TO_THIN * triangles) return samples;
  const cell = THINNING_CELL * error;
  const cells = new Uint32Array(samples.length);
  for (let at = 0; at < samples.length; at++) cells[at] = Math.floor(samples[at] / cell);
  return gather(samples, weld(cells, 3).firsts, 3);
}
