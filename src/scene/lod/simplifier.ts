import { radiusOf } from '../bounds.ts';
import { gather } from './arrays.ts';
import { findPinchedTriangles, findSharpCorners, Gauge } from './gauge.ts';
import { Original } from './original.ts';
import { type CutPatch, cutIntoPatches } from './patches.ts';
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
import { TriangleTree } from './triangle-tree.ts';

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
/** Files hold smaller meshes by the hundred, so their time to load counts for more than their last triangle. */
const MIN_DETAILED_TRIANGLES = 8000;
/** As a share of the mesh's radius. */
const FINE_ERROR = 0.008;
/** Errors are at least this share of the mesh's radius, so that only full detail has none. */
const MIN_ERROR = 1e-6;

/** A part of a mesh at its present detail. */
export interface Stretch {
  /** Into the vertices of the surface. */
  readonly indices: Uint32Array;
  /** Points of the full-detail surface that it stands for. */
  readonly witnesses: Float32Array;
  readonly error: number;
  /** The number of triangles to aim for next, in place of a half. */
  readonly aim?: number;
}

export interface Simplified {
  readonly patches: CutPatch[];
  /** The measured distance from full detail, both ways. */
  readonly error: number;
  /** Where the patches' vertices are. The next step moves them. */
  readonly positions: Float32Array;
}

interface Candidate extends Reduction {
  readonly gauge: Gauge;
  readonly error: number;
}

/** Halves stretches of one surface, step by step, and measures what each step costs. */
export class Simplifier {
  readonly minError: number;
  /** Whether the mesh is large enough to be worth every level, and a close fit of the coarse ones. */
  readonly isDetailed: boolean;
  /** Errors below this only show once the mesh is large on the screen. */
  private readonly fineError: number;
  private readonly original: Original;
  /** For each site, whether the original comes to a point or a knife edge there. */
  private readonly wasSharp: Uint8Array;
  /** Vertices move as their neighbours go. Each belongs to one stretch or is fixed, so one copy serves all. */
  private readonly vertices: Vertices;

  constructor(private readonly surface: Surface) {
    const { positions, uvs, colors, materials } = surface;
    this.minError = MIN_ERROR * radiusOf(surface.bounds);
    this.fineError = FINE_ERROR * radiusOf(surface.bounds);
    this.isDetailed = surface.indices.length >= 3 * MIN_DETAILED_TRIANGLES;
    this.original = new Original(surface);
    this.wasSharp = new Uint8Array(surface.siteCount);
    findSharpCorners(positions, surface.indices, surface.sites).forEach((isSharp, corner) => {
      this.wasSharp[surface.sites[surface.indices[corner]]] = isSharp;
    });
    this.vertices = { positions: positions.slice(), uvs: uvs?.slice(), colors: colors?.slice(), materials };
  }

  /** About half of the triangles or fewer, with the sites on the border left as they are; or nothing, if that cannot be done. */
  halve(stretch: Stretch, isOnBorder: (site: number) => boolean = () => false): Simplified | undefined {
    const { surface, original, vertices } = this;
    const region = extractRegion(vertices, properTriangles(stretch.indices, surface.sites));
    if (region.indices.length <= 3 * MIN_TRIANGLES) return undefined;
    const locks = Uint8Array.from(gather(surface.sites, region.sources), (site) =>
      isOnBorder(site) ? Lock.fixed : original.isOnSeam[site] ? Lock.seam : Lock.free,
    );
    const isWorthCare =
      this.isDetailed &&
      !locks.includes(Lock.fixed) &&
      surface.indices.length >= COARSE_REDUCTION * region.indices.length;
    const reduced = this.bestReduction(region, locks, stretch, isWorthCare ? CAREFUL_RETRIES : RETRIES);
    if (!reduced) return undefined;

    const best = isWorthCare ? this.tightened(reduced, locks, stretch) : reduced;

    const { triangles, stray } = original.shade(
      vertices.positions,
      commitRegion(vertices, best),
      best.error,
      isOnBorder,
    );
    return {
      patches: cutIntoPatches(vertices, triangles),
      error: Math.max(best.error, stray, this.minError),
      positions: vertices.positions,
    };
  }

  /**
   * To a quadric, losing a thin leg costs only its width. So where a result is much worse than its
   * estimate, the parts that it lost are pinned and it is made again.
   */
  private bestReduction(
    region: Region,
    locks: Uint8Array,
    stretch: Stretch,
    retries: number,
  ): Candidate | undefined {
    const count = region.indices.length / 3;
    const { target, first } = this.firstReduction(region, locks, stretch);
    const candidates: Candidate[] = [];
    const attempt = (reduction: Reduction): Candidate | undefined => {
      const kept = reduction.indices.length / 3;
      if (kept < MIN_TRIANGLES || kept > MAX_KEPT * count) return undefined;
      candidates.push(this.measure(reduction, stretch));
      return candidates.at(-1);
    };

    const pins = locks.slice();
    let before: TriangleTree | undefined;
    for (let retry = 0; ; retry++) {
      const candidate = attempt(
        this.reined(retry === 0 ? first : collapseEdges(region, pins, target), region, stretch.error),
      );
      if (!candidate) break;
      const usual = Math.max(USUAL_UNDERESTIMATE * candidate.estimate, USUAL_GROWTH * stretch.error);
      if (candidate.error <= Math.max(usual, this.isDetailed ? 0 : this.fineError))
        return cheapest(candidates);
      if (retry === retries) break;
      before ??= new TriangleTree(region.positions, region.indices);
      pinLostParts(
        pins,
        region,
        before,
        candidate.gauge,
        stretch.witnesses,
        0.8 * usual,
        retry > 0 || !this.isDetailed,
      );
    }

    const fixed = locks.filter((lock) => lock === Lock.fixed).length;
    const smears = region.weights.length > 0 || this.spansMaterials(region);
    if (fixed < target) attempt(mergeVertices(region, locks, target + (fixed >> 1), smears));
    return cheapest(candidates);
  }

  /** Half of the triangles; or for a small mesh a quarter, where the level between would seldom be drawn. */
  private firstReduction(
    region: Region,
    locks: Uint8Array,
    stretch: Stretch,
  ): { target: number; first: Reduction } {
    if (stretch.aim) return { target: stretch.aim, first: collapseEdges(region, locks, stretch.aim) };
    const towards = (share: number): { target: number; first: Reduction } => {
      const target = Math.max(Math.floor((share * region.indices.length) / 3), MIN_TRIANGLES);
      return { target, first: collapseEdges(region, locks, target) };
    };
    if (this.isDetailed || USUAL_GROWTH * stretch.error > this.fineError) return towards(1 / 2);
    const bold = towards(1 / 4);
    return bold.first.estimate <= this.fineError && bold.first.indices.length <= 3 * bold.target
      ? bold
      : towards(1 / 2);
  }

  /** Takes back the moves that left the surface, as at the tip of a thin part, or the mesh's bounds. */
  private reined(reduction: Reduction, region: Region, priorError: number): Reduction {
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

  private tightened(candidate: Candidate, locks: Uint8Array, stretch: Stretch): Candidate {
    const target = { tree: this.original.tree, witnesses: stretch.witnesses, bounds: this.surface.bounds };
    const positions = tighten(candidate, locks, target, candidate.error);
    if (positions === candidate.positions) return candidate;
    const tighter = this.measure({ ...candidate, positions }, stretch);
    return tighter.error < candidate.error ? tighter : candidate;
  }

  private measure(reduction: Reduction, stretch: Stretch): Candidate {
    const { positions, indices, estimate } = reduction;
    const sites = gather(this.surface.sites, reduction.sources);
    const gauge = new Gauge(
      positions,
      indices,
      findPinchedTriangles(positions, indices, sites, this.wasSharp),
    );
    const lost = gauge.widestGap(stretch.witnesses, Math.max(stretch.error, estimate));
    return { ...reduction, gauge, error: this.original.strayOf(positions, indices, lost) };
  }

  private spansMaterials({ sources }: Region): boolean {
    const { materials } = this.surface;
    return sources.some((source) => materials[source] !== materials[sources[0]]);
  }
}

/** On a smooth surface error times triangles is constant, so that product compares results of any size. */
function cheapest(candidates: readonly Candidate[]): Candidate | undefined {
  const cost = (candidate: Candidate): number => candidate.error * candidate.indices.length;
  return candidates.toSorted((a, b) => cost(a) - cost(b))[0];
}

/** Fixes the vertex, or the whole triangle, that was nearest to each witness that is now out of reach. */
function pinLostParts(
  pins: Uint8Array,
  region: Region,
  before: TriangleTree,
  after: Gauge,
  witnesses: Float32Array,
  reach: number,
  wholeTriangles: boolean,
): void {
  for (let at = 0; at < witnesses.length; at += 3) {
    if (after.gapAt(witnesses, at, reach) <= reach) continue;
    before.distanceTo(witnesses, at);
    const weights = [1 - before.u - before.v, before.u, before.v];
    weights.forEach((weight, corner) => {
      if (wholeTriangles || weight === Math.max(...weights))
        pins[region.indices[3 * before.triangle + corner]] |= Lock.fixed;
    });
  }
}
