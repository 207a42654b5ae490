import { radiusOf } from '../bounds.ts';
import { gather } from './arrays.ts';
import { DistanceQuery, findPinchedTriangles, findSharpSites } from './distance-query.ts';
import { growMeshlets, sliceMeshlets } from './meshlets.ts';
import { type CutPatch, cutIntoPatches } from './patches.ts';
import { ReferenceSurface } from './reference-surface.ts';
import {
  collapseEdges,
  commitRegion,
  extractRegion,
  Lock,
  mergeVertices,
  type Reduction,
  type Region,
} from './region.ts';
import { properTriangles, type Surface, type Vertices } from './surface.ts';
import { tighten } from './tighten.ts';
import { type Effort, TriangleTree } from './triangle-tree.ts';

/** Nothing is simplified to fewer triangles than a tetrahedron has. */
const MIN_TRIANGLES = 4;
/** A step that keeps more than this share of the triangles is not worth its memory. */
const MAX_KEPT = 0.85;
/** Halving the triangles about doubles the error. Much more than that means that some part was lost. */
const USUAL_GROWTH = 2;
const USUAL_UNDERESTIMATE = 2;
const RETRIES = 2;
const CAREFUL_RETRIES = 7;
/** From this many times fewer triangles on, a level is small enough to fit closely. Distant crowds are made of those. */
const COARSE_REDUCTION = 24;
/** A file may hold hundreds of smaller meshes, so for those a quick build matters more than the fewest triangles. */
const MIN_DETAILED_TRIANGLES = 8000;
/** As a share of the mesh's radius. */
const FINE_ERROR = 0.008;
/**
 * A large mesh skips its first level where its edges are this many times as long as the estimate for the second. Full
 * detail is then only drawn with edges of a few pixels or more, when a screen holds few of them.
 */
const MIN_FULL_DETAIL_EDGE = 4;
/** Errors are at least this share of the mesh's radius, so that only full detail has none. */
const MIN_ERROR = 1e-6;

/** A whole mesh, or one group of its meshlets, at its present level of detail. */
export interface Submesh {
  /** Into the vertices of the surface. */
  readonly indices: Uint32Array;
  /** Points on the part of the full-detail surface that it approximates. */
  readonly samples: Float32Array;
  readonly error: number;
  /** The number of triangles to aim for next, in place of a half. */
  readonly aim?: number;
}

export interface Simplified {
  readonly patches: CutPatch[];
  /** The sampled two-sided Hausdorff distance from full detail. */
  readonly error: number;
  /** The patches' triangles before they were cut, and where their vertices are. The next step moves them. */
  readonly indices: Uint32Array;
  readonly positions: Float32Array;
  /** For each of the submesh's samples, one of those triangles that lies within the error. */
  readonly covers: Uint32Array;
}

interface Candidate {
  readonly reduction: Reduction;
  readonly distances: DistanceQuery;
  readonly covers: Uint32Array;
  readonly error: number;
}

/** Halves submeshes of one surface by quadric edge collapse, and measures the geometric error of each step. */
export class Simplifier {
  readonly minError: number;
  /** Whether the mesh is large enough to be worth every level, and a close fit of the coarse ones. */
  readonly isDetailed: boolean;
  /** Whether the surface is one block of a mesh, which is then so large that time matters most. */
  readonly isBlock: boolean;
  /** Errors below this only show once the mesh is large on the screen. */
  private readonly fineError: number;
  private readonly effort: Effort;
  private readonly original: ReferenceSurface;
  /** The sites at which the original comes to a point or a knife edge. A smooth mesh never asks. */
  private sharpSites: ReadonlySet<number> | undefined;
  /** A collapse moves the vertices that remain. Each belongs to one submesh or is fixed, so one copy serves all. */
  private readonly vertices: Vertices;

  /** A surface that is one block of a mesh is told how many triangles the whole of that has. */
  constructor(
    private readonly surface: Surface,
    private readonly meshTriangles = surface.indices.length / 3,
  ) {
    const { positions, uvs, tangents, colors, materials } = surface;
    this.minError = MIN_ERROR * radiusOf(surface.bounds);
    this.fineError = FINE_ERROR * radiusOf(surface.bounds);
    this.isDetailed = meshTriangles >= MIN_DETAILED_TRIANGLES;
    this.isBlock = meshTriangles > surface.indices.length / 3;
    this.effort = this.isBlock ? 'quick' : 'careful';
    this.original = new ReferenceSurface(surface, this.effort);
    this.vertices = {
      positions: positions.slice(),
      uvs: uvs?.slice(),
      tangents,
      colors: colors?.slice(),
      materials,
    };
  }

  /** About half of the triangles or fewer, with the sites on the border left as they are; or nothing, if that cannot be done. */
  halve(submesh: Submesh, isOnBorder: (site: number) => boolean = () => false): Simplified | undefined {
    const { surface, original, vertices } = this;
    const region = extractRegion(vertices, properTriangles(submesh.indices, surface.sites));
    if (region.indices.length <= 3 * MIN_TRIANGLES) return undefined;
    const locks = new Uint8Array(region.sources.length);
    for (let vertex = 0; vertex < locks.length; vertex++) {
      const site = surface.sites[region.sources[vertex]];
      locks[vertex] = isOnBorder(site) ? Lock.fixed : original.isOnSeam[site] ? Lock.seam : Lock.free;
    }
    const isWorthCare =
      this.isDetailed &&
      !locks.includes(Lock.fixed) &&
      3 * this.meshTriangles >= COARSE_REDUCTION * region.indices.length;
    const reduced = this.bestReduction(region, locks, submesh, isWorthCare ? CAREFUL_RETRIES : RETRIES);
    if (!reduced) return undefined;

    // The top of a large mesh is built on one core while the others wait, and is a tiny part of it.
    const best = isWorthCare && !this.isBlock ? this.tightened(reduced, locks, submesh) : reduced;

    const { triangles, stray } = original.shade(
      vertices.positions,
      commitRegion(vertices, best.reduction),
      best.error,
      isOnBorder,
    );
    return {
      patches: cutIntoPatches(vertices, triangles, this.isBlock ? sliceMeshlets : growMeshlets),
      error: Math.max(best.error, stray, this.minError),
      indices: triangles.indices,
      positions: vertices.positions,
      covers: best.covers,
    };
  }

  /**
   * The quadric error of removing a thin part, such as a chair's leg, is only the part's width. So where the measured
   * error is far above that estimate, the lost parts are locked and the submesh is simplified again.
   */
  private bestReduction(
    region: Region,
    locks: Uint8Array,
    submesh: Submesh,
    retries: number,
  ): Candidate | undefined {
    const count = region.indices.length / 3;
    const { target, first } = this.firstReduction(region, locks, submesh);
    const candidates: Candidate[] = [];
    const attempt = (reduction: Reduction): Candidate | undefined => {
      const kept = reduction.indices.length / 3;
      if (kept < MIN_TRIANGLES || kept > MAX_KEPT * count) return undefined;
      candidates.push(this.measure(reduction, submesh));
      return candidates.at(-1);
    };

    const pins = locks.slice();
    let before: TriangleTree | undefined;
    for (let retry = 0; ; retry++) {
      const candidate = attempt(
        this.keptOnSurface(retry === 0 ? first : collapseEdges(region, pins, target), region, submesh.error),
      );
      if (!candidate) break;
      const usual = Math.max(
        USUAL_UNDERESTIMATE * candidate.reduction.estimate,
        USUAL_GROWTH * submesh.error,
      );
      if (candidate.error <= Math.max(usual, this.isDetailed ? 0 : this.fineError))
        return cheapest(candidates);
      if (retry === retries) break;
      before ??= new TriangleTree(region.positions, region.indices);
      pinLostParts(
        pins,
        region,
        before,
        candidate.distances,
        submesh.samples,
        0.8 * usual,
        retry > 0 || !this.isDetailed,
      );
    }

    const fixed = locks.filter((lock) => lock === Lock.fixed).length;
    const smears = region.weights.length > 0 || this.spansMaterials(region);
    if (fixed < target) attempt(mergeVertices(region, locks, target + (fixed >> 1), smears));
    return cheapest(candidates);
  }

  /** Half of the triangles; or a quarter, where the level between would seldom be drawn. */
  private firstReduction(
    region: Region,
    locks: Uint8Array,
    submesh: Submesh,
  ): { target: number; first: Reduction } {
    if (submesh.aim) return { target: submesh.aim, first: collapseEdges(region, locks, submesh.aim) };
    const towards = (share: number): { target: number; first: Reduction } => {
      const target = Math.max(Math.floor((share * region.indices.length) / 3), MIN_TRIANGLES);
      return { target, first: collapseEdges(region, locks, target) };
    };
    const limit = this.errorWorthAQuarter(submesh);
    if (limit === 0) return towards(1 / 2);
    const bold = towards(1 / 4);
    return bold.first.estimate <= limit && bold.first.indices.length <= 3 * bold.target
      ? bold
      : towards(1 / 2);
  }

  /** The estimate up to which a step may keep only a quarter of the triangles, or 0 if it may not. */
  private errorWorthAQuarter({ error }: Submesh): number {
    if (!this.isDetailed) return USUAL_GROWTH * error > this.fineError ? 0 : this.fineError;
    return this.isBlock && error === 0 ? Math.sqrt(2 * this.original.meanArea) / MIN_FULL_DETAIL_EDGE : 0;
  }

  /** Clamps vertices to the mesh's bounds, and undoes the moves that left the surface, as at the tip of a thin part. */
  private keptOnSurface(reduction: Reduction, region: Region, priorError: number): Reduction {
    const { positions, attributes, weights } = reduction;
    const { min, max } = this.surface.bounds;
    const reach = Math.max(USUAL_UNDERESTIMATE * reduction.estimate, priorError);
    for (let at = 0; at < positions.length; at += 3) {
      let moved = false;
      for (let axis = 0; axis < 3; axis++) {
        positions[at + axis] = Math.min(Math.max(positions[at + axis], min[axis]), max[axis]);
        moved ||= positions[at + axis] !== region.positions[at + axis];
      }
      if (!moved) continue;
      if (this.original.tree.distanceTo(positions, at, reach) <= reach) continue;
      const first = (at / 3) * weights.length;
      positions.set(region.positions.subarray(at, at + 3), at);
      attributes.set(region.attributes.subarray(first, first + weights.length), first);
    }
    return reduction;
  }

  private tightened(candidate: Candidate, locks: Uint8Array, submesh: Submesh): Candidate {
    const target = { tree: this.original.tree, samples: submesh.samples, bounds: this.surface.bounds };
    const { reduction, error } = candidate;
    const positions = tighten(reduction, locks, target, error);
    if (positions === reduction.positions) return candidate;
    const tighter = this.measure({ ...reduction, positions }, submesh);
    return tighter.error < error ? tighter : candidate;
  }

  private measure(reduction: Reduction, submesh: Submesh): Candidate {
    const { positions, indices, estimate } = reduction;
    const sites = gather(this.surface.sites, reduction.sources);
    const distances = new DistanceQuery(
      positions,
      indices,
      findPinchedTriangles(positions, indices, sites, (site) => this.wasSharp(site)),
      this.effort,
    );
    const covers = new Uint32Array(submesh.samples.length / 3);
    const lost = distances.maxDistance(submesh.samples, Math.max(submesh.error, estimate), covers);
    return {
      reduction,
      distances,
      covers,
      error: this.original.maxDistanceFrom(positions, indices, lost),
    };
  }

  private wasSharp(site: number): boolean {
    const { positions, indices, sites, faces } = this.surface;
    this.sharpSites ??= findSharpSites(positions, indices, sites, faces);
    return this.sharpSites.has(site);
  }

  private spansMaterials({ sources }: Region): boolean {
    const { materials } = this.surface;
    return sources.some((source) => materials[source] !== materials[sources[0]]);
  }
}

/** On a smooth surface error times triangles is constant, so that product compares results of any size. */
function cheapest(candidates: readonly Candidate[]): Candidate | undefined {
  const cost = (candidate: Candidate): number => candidate.error * candidate.reduction.indices.length;
  return candidates.toSorted((a, b) => cost(a) - cost(b))[0];
}

/** Locks the vertex, or the whole triangle, that was nearest to each error sample that is now beyond `reach`. */
function pinLostParts(
  pins: Uint8Array,
  region: Region,
  before: TriangleTree,
  after: DistanceQuery,
  samples: Float32Array,
  reach: number,
  wholeTriangles: boolean,
): void {
  for (let at = 0; at < samples.length; at += 3) {
    if (after.distanceAt(samples, at, reach) <= reach) continue;
    before.distanceTo(samples, at);
    const weights = [1 - before.u - before.v, before.u, before.v];
    weights.forEach((weight, corner) => {
      if (wholeTriangles || weight === Math.max(...weights))
        pins[region.indices[3 * before.triangle + corner]] |= Lock.fixed;
    });
  }
}
