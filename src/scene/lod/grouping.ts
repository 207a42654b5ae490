import { boundsOfPoints, centerOf } from '../bounds.ts';
import { DisjointSets, gather } from './arrays.ts';
import type { CutPatch } from './patches.ts';
import { spatialOrder } from './spatial-order.ts';
import type { Surface } from './surface.ts';

/** Larger groups have less border to lock; smaller ones follow the camera more closely. */
const MAX_GROUP_TRIANGLES = 2560;

/**
 * Groups patches so that they share as much border as they can within a group. A border that was
 * locked before is dense with vertices, and so is the first to end up inside. O(n log n).
 */
export function groupPatches<T extends CutPatch>(patches: readonly T[], surface: Surface): T[][] {
  const sizes = patches.map((patch) => patch.indices.length / 3);
  const groups = new DisjointSets(patches.length);
  const tryJoin = (a: number, b: number): boolean => {
    if (sizes[a] + sizes[b] > MAX_GROUP_TRIANGLES) return false;
    groups.join(a, b);
    sizes[a] += sizes[b];
    return true;
  };

  // Each round pairs groups off, best match first.
  let borders = sharedSites(patches, surface);
  for (let joined = true; joined; ) {
    const paired = new Set<number>();
    // Engines round a power differently, but not a root. One tie that falls otherwise changes every level above it.
    for (const border of borders)
      border.affinity = border.sites * (1 / Math.sqrt(sizes[border.a]) + 1 / Math.sqrt(sizes[border.b]));
    for (const { a, b } of borders.sort((one, other) => other.affinity - one.affinity))
      if (!paired.has(a) && !paired.has(b) && tryJoin(a, b)) paired.add(a).add(b);
    borders = regrouped(borders, groups, patches.length);
    joined = paired.size > 0;
  }

  // Loose parts share no border, and join whatever is near.
  const small = [...sizes.keys()].filter((i) => groups.find(i) === i && sizes[i] < MAX_GROUP_TRIANGLES / 3);
  const centers = Float32Array.from(
    small.flatMap((i) => centerOf(boundsOfPoints(patches[i].patch.positions))),
  );
  let open: number | undefined;
  for (const group of gather(Uint32Array.from(small), spatialOrder(centers)))
    if (open === undefined || !tryJoin(open, group)) open = group;

  const members = patches.map((): T[] => []);
  for (const [i, patch] of patches.entries()) members[groups.find(i)].push(patch);
  return members.filter((group) => group.length > 0);
}

/** For each site, whether more than one group uses it. */
export function findBorders(
  groups: readonly (readonly Pick<CutPatch, 'sources'>[])[],
  surface: Surface,
): Uint8Array {
  const owners = new Int32Array(surface.siteCount).fill(-1);
  const isOnBorder = new Uint8Array(surface.siteCount);
  groups.forEach((group, owner) => {
    for (const { sources } of group) {
      for (let i = 0; i < sources.length; i++) {
        const site = surface.sites[sources[i]];
        if (owners[site] >= 0 && owners[site] !== owner) isOnBorder[site] = 1;
        owners[site] = owner;
      }
    }
  });
  return isOnBorder;
}

interface Border {
  readonly a: number;
  readonly b: number;
  sites: number;
  /** How much of each side's outline it is. */
  affinity: number;
}

function sharedSites(patches: readonly CutPatch[], surface: Surface): Border[] {
  const lastUser = new Int32Array(surface.siteCount).fill(-1);
  return patches.flatMap(({ sources }, b) => {
    const counts = new Map<number, number>();
    for (let i = 0; i < sources.length; i++) {
      const site = surface.sites[sources[i]];
      const a = lastUser[site];
      if (a >= 0 && a !== b) counts.set(a, (counts.get(a) ?? 0) + 1);
      lastUser[site] = b;
    }
    return Array.from(counts, ([a, sites]) => ({ a, b, sites, affinity: 0 }));
  });
}

function regrouped(borders: readonly Border[], groups: DisjointSets, count: number): Border[] {
  const merged = new Map<number, Border>();
  for (const border of borders) {
    const a = Math.min(groups.find(border.a), groups.find(border.b));
    const b = Math.max(groups.find(border.a), groups.find(border.b));
    const known = merged.get(a * count + b);
    if (known) known.sites += border.sites;
    else if (a !== b) merged.set(a * count + b, { a, b, sites: border.sites, affinity: 0 });
  }
  return [...merged.values()];
}
