import { boundsOfPoints } from '../bounds.ts';
import { MAX_LEVELS } from '../clustered-mesh.ts';
import { bucket, concatenate, gather } from './arrays.ts';
import { enclose, type Piece, sphereAround } from './assemble.ts';
import { findBorders, groupPatches } from './grouping.ts';
import { type CutPatch, cutIntoPatches } from './patches.ts';
import { type Simplified, Simplifier } from './simplifier.ts';
import type { Surface } from './surface.ts';
import { TriangleTree } from './triangle-tree.ts';
import { trianglesNear, witnessesOf } from './witnesses.ts';

/** When a round keeps more than this share of the triangles, its borders are in the way. */
const STALLED = 0.9;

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
    // The last round takes all that is left, so that every root lies in the last level.
    const groups = stalled || levels.length === MAX_LEVELS - 1 ? [roots] : groupPatches(roots, surface);
    const borders = findBorders(groups, surface);
    const made: Piece[] = [];
    roots = groups.flatMap((group) => {
      onProgress(1 - left / total);
      const replacements = simplifyGroup(simplifier, group, borders);
      if (!replacements) return group;
      for (const root of replacements) made.push(root.piece);
      left -= trianglesIn(group) - trianglesIn(replacements);
      return replacements;
    });
    if (made.length > 0) levels.push(made);
    else if (groups.length === 1) break;
    stalled = left > STALLED * before;
  }
  return withRootsLast(levels);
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
  const shares = shareOut(stretch.witnesses, simplified);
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

/** A group that got stuck leaves simplified roots behind in earlier levels. */
function withRootsLast([full, ...simplified]: Piece[][]): Piece[][] {
  const replaced = simplified.map((level) => level.filter((piece) => piece.parent));
  const roots = simplified.flat().filter((piece) => !piece.parent);
  return [full, ...[...replaced, roots].filter((level) => level.length > 0)];
}

const trianglesIn = (roots: readonly Root[]): number =>
  roots.reduce((sum, root) => sum + root.indices.length / 3, 0);
