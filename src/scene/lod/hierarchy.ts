import { boundsOfPoints } from '../bounds.ts';
import { concatenate } from './arrays.ts';
import { enclose, type LodNode, sphereAround } from './assemble.ts';
import { distinctErrorSamples, errorSamplesOf } from './error-samples.ts';
import { findBorders, groupPatches } from './grouping.ts';
import { sliceMeshlets } from './meshlets.ts';
import { type CutPatch, cutIntoPatches } from './patches.ts';
import { assignAll, assignOutermost } from './sample-owners.ts';
import { Simplifier } from './simplifier.ts';
import type { Surface } from './surface.ts';

/** When a round keeps more than this share of the triangles, its locked borders have stalled it. */
const STALLED = 0.9;
/** What is left of a mesh is one group, with no border, once it is this small. */
const MAX_LAST_GROUP_TRIANGLES = 6000;
const MIN_GROUP_TRIANGLES = 256;
/** A patch sits out a round while its error is over `MAX_LEAD` times the error that `USUAL_SHARE` of the triangles have at most. */
const MAX_LEAD = 3;
const USUAL_SHARE = 0.75;

/** A node that nothing has replaced yet. */
export interface Root extends CutPatch {
  readonly node: LodNode;
  readonly samples: Float32Array;
}

/** The meshlets of a surface at full detail. */
export function leavesOf(surface: Surface): Root[] {
  const cuts = cutIntoPatches(surface, surface);
  return asLeaves(
    cuts,
    cuts.map(({ patch }) => errorSamplesOf(patch)),
  );
}

/** The same for one block of a large mesh, where time matters most: they are cut quickly, and share no error sample. */
export function leavesOfBlock(surface: Surface): Root[] {
  const cuts = cutIntoPatches(surface, surface, sliceMeshlets);
  return asLeaves(cuts, distinctErrorSamples(cuts, surface.sites.length));
}

function asLeaves(cuts: readonly CutPatch[], samples: readonly Float32Array[]): Root[] {
  return cuts.map((cut, i) => ({
    ...cut,
    node: { patch: cut.patch, own: sphereAround(boundsOfPoints(cut.patch.positions), 0) },
    samples: samples[i],
  }));
}

/**
 * Builds a cluster DAG for continuous LOD, as Nanite does. Each round groups the meshlets, halves every group with
 * its border locked, and cuts the result into meshlets again. A group and its replacement have the same border, so
 * any cut through the DAG is free of cracks.
 */
export class HierarchyBuilder {
  /** One for each round. */
  readonly levels: LodNode[][] = [];
  private readonly simplifier: Simplifier;

  /** `onProgress` is given the share of the first roots' triangles that are gone. */
  constructor(
    private readonly surface: Surface,
    public roots: Root[],
    meshTriangles: number,
    private readonly onProgress: (fraction: number) => void,
  ) {
    this.simplifier = new Simplifier(surface, meshTriangles);
  }

  /** Adds exactly this many levels to one block of a mesh. The sites of the `halo`'s triangles stay where they are. */
  growWithin(halo: Uint32Array, rounds: number): void {
    while (this.levels.length < rounds) {
      const plan = planRound(this.roots, this.surface);
      this.addLevel(this.simplifyGroups(plan, halo));
    }
  }

  /** Adds levels to a whole mesh until it cannot get smaller. */
  growToTop(maxRounds: number): void {
    for (let stalled = false; this.levels.length < maxRounds; ) {
      const { roots } = this;
      const before = trianglesIn(roots);
      const isOneGroup: boolean = stalled || before <= MAX_LAST_GROUP_TRIANGLES;
      const plan = isOneGroup ? { groups: [roots], resting: [] } : planRound(roots, this.surface);
      const round = this.simplifyGroups(plan, new Uint32Array());
      if (round.made.length > 0) this.addLevel(round);
      else if (isOneGroup) break;
      stalled = trianglesIn(this.roots) > STALLED * before;
    }
  }

  private simplifyGroups({ groups, resting }: Plan, halo: Uint32Array): Round {
    const borders = findBorders([...groups, [...resting, { sources: halo }]], this.surface);
    const round: Round = { made: [], kept: [...resting] };
    let left = trianglesIn(this.roots);
    for (const group of groups) {
      this.onProgress(1 - (3 * left) / this.surface.indices.length);
      const replacements = simplifyGroup(this.simplifier, group, borders);
      if (replacements) left -= trianglesIn(group) - trianglesIn(replacements);
      for (const root of replacements ?? group) (replacements ? round.made : round.kept).push(root);
    }
    return round;
  }

  private addLevel({ made, kept }: Round): void {
    this.roots = [...made, ...kept.map((root) => carriedOver(root, this.simplifier.minError))];
    this.levels.push(this.roots.map((root) => root.node));
  }
}

interface Plan {
  readonly groups: Root[][];
  readonly resting: Root[];
}

interface Round {
  readonly made: Root[];
  readonly kept: Root[];
}

/**
 * Errors only grow towards the root, so a patch whose error is far above the others' would raise that of every group
 * that it later joins. It sits out rounds until they catch up. So does a small loose part, which would save little.
 */
function planRound(roots: readonly Root[], surface: Surface): Plan {
  const errorOf = (root: Root): number => root.node.own.error;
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
  root.node.parent = enclose([root.node], minError, []);
  return { ...root, node: { patch: root.patch, own: root.node.parent } };
}

function simplifyGroup(
  simplifier: Simplifier,
  group: readonly Root[],
  borders: Uint8Array,
): Root[] | undefined {
  const nodes = group.map((root) => root.node);
  const submesh = {
    indices: concatenate(
      Uint32Array,
      group.map((root) => root.indices),
    ),
    samples: concatenate(
      Float32Array,
      group.map((root) => root.samples),
    ),
    error: nodes.reduce((worst, node) => Math.max(worst, node.own.error), 0),
  };
  const simplified = simplifier.halve(submesh, (site) => borders[site] === 1);
  if (!simplified) return undefined;

  const own = enclose(
    nodes,
    simplified.error,
    simplified.patches.map((cut) => cut.patch),
  );
  for (const node of nodes) node.parent = own;
  const shares = (simplifier.isBlock ? assignOutermost : assignAll)(submesh.samples, simplified);
  return simplified.patches.map((cut, i) => ({
    ...cut,
    node: { patch: cut.patch, own },
    samples: shares[i],
  }));
}

const trianglesIn = (roots: readonly CutPatch[]): number =>
  roots.reduce((sum, root) => sum + root.indices.length / 3, 0);
