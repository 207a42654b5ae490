import { boundsOfPoints } from '../bounds.ts';
import { MAX_LEVELS } from '../clustered-mesh.ts';
import { bucket, concatenate, gather } from './arrays.ts';
import { enclose, type Piece, sphereAround } from './assemble.ts';
import { findBorders, groupPatches } from './grouping.ts';
import { type CutPatch, cutIntoPatches } from './patches.ts';
import { type Simplified, Simplifier } from './simplifier.ts';
import type { Surface } from './surface.ts';
import { TriangleTree } from './triangle-tree.ts';
import { thinned, trianglesNear, witnessesOf } from './witnesses.ts';

/** When a round keeps more than this share of the triangles, its borders are in the way. */
const STALLED = 0.9;
/** What is left of a mesh is one group, with no border, once it is this small. */
const MAX_LAST_GROUP_TRIANGLES = 6000;
const MIN_GROUP_TRIANGLES = 256;
/** A patch rests while its error is this many times the one that this share of the triangles stays within. */
const MAX_LEAD = 3;
const USUAL_SHARE = 0.75;

/** A piece that nothing has replaced yet. */
interface Root extends CutPatch {
  readonly piece: Piece;
  readonly witnesses: Float32Array;
}

/**
 * The depths of a continuous hierarchy. Each round groups the patches, halves every group with its
 * border fixed, and cuts it up again. A group and what replaces it have the same border, so any mix
 * of depths fits together. `onProgress` is given the share that is done.
 */
export function continuousLevels(surface: Surface, onProgress: (fraction: number) => void): Piece[][] {
  let roots: Root[] = cutIntoPatches(surface, surface).map((cut) => ({
    ...cut,
    piece: { patch: cut.patch, own: sphereAround(boundsOfPoints(cut.patch.positions), 0) },
    witnesses: witnessesOf(cut.patch),
  }));
  const levels = [roots.map((root) => root.piece)];
  const simplifier = new Simplifier(surface);
  const total = trianglesIn(roots);
  let left = total;

  for (let stalled = false; levels.length < MAX_LEVELS; ) {
    const before = left;
    const isOneGroup = stalled || left <= MAX_LAST_GROUP_TRIANGLES;
    const { groups, resting } = isOneGroup ? { groups: [roots], resting: [] } : planRound(roots, surface);
    const borders = findBorders([...groups, resting], surface);
    const made = groups.flatMap((group) => {
      onProgress(1 - left / total);
      const replacements = simplifyGroup(simplifier, group, borders);
      if (replacements) left -= trianglesIn(group) - trianglesIn(replacements);
      else for (const root of group) resting.push(root);
      return replacements ?? [];
    });
    if (made.length > 0) {
      roots = [...made, ...resting.map((root) => carriedOver(root, simplifier.minError))];
      levels.push(roots.map((root) => root.piece));
    } else if (isOneGroup) break;
    stalled = left > STALLED * before;
  }
  return levels;
}

/**
 * Errors only grow towards the root, so a part that runs ahead would spoil every group that it later
 * joins. It rests until the others catch up. So does a small loose part, which has little to give.
 */
function planRound(roots: readonly Root[], surface: Surface): { groups: Root[][]; resting: Root[] } {
  const errorOf = (root: Root): number => root.piece.own.error;
  let uncounted = USUAL_SHARE * trianglesIn(roots);
  const usual = roots
    .toSorted((a, b) => errorOf(a) - errorOf(b))
    .find((root) => {
      uncounted -= root.indices.length / 3;
      return uncounted <= 0;
    });
  const limit = usual ? MAX_LEAD * errorOf(usual) : Infinity;
  const groups = groupPatches(
    roots.filter((root) => errorOf(root) <= limit),
    surface,
  );
  const isSmall = (group: Root[]): boolean => trianglesIn(group) < MIN_GROUP_TRIANGLES;
  return {
    groups: groups.filter((group) => !isSmall(group)),
    resting: [...roots.filter((root) => errorOf(root) > limit), ...groups.filter(isSmall).flat()],
  };
}

/** The same patch one level up, so that every level is a whole mesh and every parent is in the next. */
function carriedOver(root: Root, minError: number): Root {
  root.piece.parent = enclose([root.piece], minError, []);
  return { ...root, piece: { patch: root.patch, own: root.piece.parent } };
}

function simplifyGroup(
  simplifier: Simplifier,
  group: readonly Root[],
  borders: Uint8Array,
): Root[] | undefined {
  const pieces = group.map((root) => root.piece);
  const stretch = {
    indices: concatenate(
      Uint32Array,
      group.map((root) => root.indices),
    ),
    witnesses: concatenate(
      Float32Array,
      group.map((root) => root.witnesses),
    ),
    error: pieces.reduce((worst, piece) => Math.max(worst, piece.own.error), 0),
  };
  const simplified = simplifier.halve(stretch, (site) => borders[site] === 1);
  if (!simplified) return undefined;

  const own = enclose(
    pieces,
    simplified.error,
    simplified.patches.map((cut) => cut.patch),
  );
  for (const piece of pieces) piece.parent = own;
  const shares = shareOut(
    thinned(stretch.witnesses, simplified.error, trianglesIn(simplified.patches)),
    simplified,
  );
  return simplified.patches.map((cut, i) => ({
    ...cut,
    piece: { patch: cut.patch, own },
    witnesses: shares[i],
  }));
}

/** Hands each witness on to a patch that stands for it, so that errors are always measured from full detail. */
function shareOut(witnesses: Float32Array, { patches, positions, error }: Simplified): Float32Array[] {
  const patchOf = concatenate(
    Uint32Array,
    patches.map((cut, i) => new Uint32Array(cut.indices.length / 3).fill(i)),
  );
  const tree = new TriangleTree(
    positions,
    concatenate(
      Uint32Array,
      patches.map((cut) => cut.indices),
    ),
  );
  const { starts, items } = bucket(gather(patchOf, trianglesNear(witnesses, tree, error)), patches.length);
  return patches.map((_, i) => gather(witnesses, items.subarray(starts[i], starts[i + 1]), 3));
}

const trianglesIn = (roots: readonly CutPatch[]): number =>
  roots.reduce((sum, root) => sum + root.indices.length / 3, 0);
