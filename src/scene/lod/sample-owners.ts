/** Hands a group's error samples on to the patches that replace it, so that errors are always measured from full detail. */
import { bucket, concatenate, gather, sequence, weld } from './arrays.ts';
import { MIN_SAMPLES_TO_THIN, thinned } from './error-samples.ts';
import { facesOf } from './normals.ts';
import type { CutPatch } from './patches.ts';
import type { Simplified } from './simplifier.ts';
import { TriangleTree } from './triangle-tree.ts';

/** For each patch, the samples that it covers. Only those that nearly coincide are dropped. */
export function assignAll(
  given: Float32Array,
  { patches, positions, indices, error }: Simplified,
): Float32Array[] {
  const samples = thinned(given, error, indices.length / 3);
  const tree = new TriangleTree(positions, cornersOf(patches));
  const triangles = new Uint32Array(samples.length / 3).map((_, sample) => {
    tree.distanceTo(samples, 3 * sample, error);
    return tree.triangle;
  });
  return sortIntoPatches(samples, gather(patchNumbersOf(patches), triangles), patches.length);
}

/** The same for a mesh with millions of samples. It searches nothing again, and keeps a few for each triangle. */
export function assignOutermost(
  samples: Float32Array,
  { patches, indices, covers, positions }: Simplified,
): Float32Array[] {
  const patchOf = patchOfEachTriangle(indices, patches);
  if (covers.length < (MIN_SAMPLES_TO_THIN * indices.length) / 3)
    return sortIntoPatches(samples, gather(patchOf, covers), patches.length);
  const kept = outermostSamples(samples, covers, positions, indices);
  return sortIntoPatches(gather(samples, kept, 3), gather(patchOf, gather(covers, kept)), patches.length);
}

function sortIntoPatches(samples: Float32Array, owners: Uint32Array, count: number): Float32Array[] {
  const { starts, items } = bucket(owners, count);
  return Array.from({ length: count }, (_, i) =>
    gather(samples, items.subarray(starts[i], starts[i + 1]), 3),
  );
}

const cornersOf = (patches: readonly CutPatch[]): Uint32Array =>
  concatenate(
    Uint32Array,
    patches.map((cut) => cut.indices),
  );

/** For each triangle of the patches, end to end. */
const patchNumbersOf = (patches: readonly CutPatch[]): Uint32Array =>
  concatenate(
    Uint32Array,
    patches.map((cut, i) => new Uint32Array(cut.indices.length / 3).fill(i)),
  );

/** Cutting reorders triangles and turns their corners, so they are matched by their sorted vertices. */
function patchOfEachTriangle(indices: Uint32Array, patches: readonly CutPatch[]): Uint32Array {
  const keys = concatenate(Uint32Array, [cornersOf(patches), indices]);
  for (let at = 0; at < keys.length; at += 3) {
    const low = Math.min(keys[at], keys[at + 1], keys[at + 2]);
    const high = Math.max(keys[at], keys[at + 1], keys[at + 2]);
    keys[at + 1] += keys[at] + keys[at + 2] - low - high;
    keys[at] = low;
    keys[at + 2] = high;
  }
  const { ids, firsts } = weld(keys, 3);
  return gather(patchNumbersOf(patches), gather(firsts, ids.subarray(indices.length / 3)));
}

/** For each corner of a triangle: the sample nearest to it, and the highest and lowest of those on its third. */
const EXTREMES = 3;

/**
 * The numbers of the samples that later levels are measured from. Where they far outnumber the triangles that cover
 * them, only the outermost of each triangle are kept: the distance to a coarser level is largest at one of those,
 * or close to it.
 */
function outermostSamples(
  samples: Float32Array,
  covers: Uint32Array,
  positions: Float32Array,
  indices: Uint32Array,
): Uint32Array {
  const { normals } = facesOf(positions, indices);
  const records = new Float64Array(EXTREMES * indices.length).fill(Infinity);
  const holders = new Int32Array(records.length).fill(-1);
  const offer = (record: number, value: number, sample: number): void => {
    if (value >= records[record]) return;
    records[record] = value;
    holders[record] = sample;
  };
  for (let sample = 0; sample < covers.length; sample++) {
    const first = 3 * covers[sample];
    let nearest = first;
    let least = Infinity;
    let height = 0;
    for (let corner = first; corner < first + 3; corner++) {
      const x = samples[3 * sample] - positions[3 * indices[corner]];
      const y = samples[3 * sample + 1] - positions[3 * indices[corner] + 1];
      const z = samples[3 * sample + 2] - positions[3 * indices[corner] + 2];
      const squared = x * x + y * y + z * z;
      height = x * normals[first] + y * normals[first + 1] + z * normals[first + 2];
      if (squared >= least) continue;
      least = squared;
      nearest = corner;
    }
    offer(EXTREMES * nearest, least, sample);
    offer(EXTREMES * nearest + 1, height, sample);
    offer(EXTREMES * nearest + 2, -height, sample);
  }
  const isKept = new Uint8Array(covers.length);
  for (const sample of holders) if (sample >= 0) isKept[sample] = 1;
  return sequence(covers.length).filter((sample) => isKept[sample] === 1);
}
