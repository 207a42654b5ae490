// Sizes the buffers of meshlet selection by what recent frames wanted, so that memory follows the picture and not
// the scene. The GPU counts what it was asked for, whether or not it fitted, and the counts come back a frame later.
import { CutDetector } from '../../frame/cut-detector.ts';
import type { Frame } from '../../frame/frame.ts';
import type { Tally } from '../../frame/tally.ts';
import type { Gpu } from '../../gpu/gpu.ts';
import { type ArrayLayout, readScalars, type StructLayout } from '../../gpu/layout.ts';
import { MAX_QUEUE_THREADS } from '../../gpu/queue.ts';
import { hasVertexBudget, MAX_INDEX_SPAN } from '../../gpu/vertex-budget.ts';
import shader from '../../shaders/visibility/clusters/draw-record.wgsl';

const { Draws } = shader.structs;
const { BIN_COUNT, RECORD_VERTICES } = shader.constants;
/** The `IndexedDraw`s that end the buffer of `Draws`. */
export const INDEXED_DRAWS = Draws.members.indexed as ArrayLayout & { offset: number; element: StructLayout };
export const TRIANGLE_BYTES = 12;
const RECORD_BYTES = 16;
/** The texels of a table that every device allows. */
const MAX_RECORDS = 2 ** 24;
/** Their vertices must be numbered in 31 bits. */
const MAX_SPILLED_CLUSTERS = 2 ** 22;
/**
 * With a vertex budget, capacity costs render passes even while it is empty. So there is less of it, enough for a
 * moving camera, and a long spill list is only provided for after a cut.
 */
const BUDGETED = { leastRecords: 2 ** 13, leastSpill: 2 ** 10, spillAfterCut: 2 ** 15 };

/** A first picture makes room for a whole scene of up to this many, and so compiles no draw of spilled clusters. */
const FIRST_PICTURE_TRIANGLES = 2 ** 19;

/** Capacity is this many times what a frame wanted, so that a moving camera does not outgrow it at once. */
const HEADROOM = 1.5;
/** Capacity that this many selections in a row have left mostly idle is given back. */
const IDLE_SELECTIONS = 16;

/** A capacity that grows at once, and shrinks after a while: a first frame or a cut needs far more than the next. */
class Demand {
  private idleFor = 0;
  private peakWhileIdle = 0;
  held: number;

  constructor(private readonly least: number) {
    this.held = least;
  }

  note(wanted: number): void {
    const isIdle = 2 * HEADROOM * wanted < this.held;
    this.idleFor = isIdle ? this.idleFor + 1 : 0;
    this.peakWhileIdle = isIdle ? Math.max(this.peakWhileIdle, wanted) : 0;
    if (wanted <= this.held && this.idleFor < IDLE_SELECTIONS) return;
    this.held = Math.max(Math.ceil(HEADROOM * Math.max(wanted, this.peakWhileIdle)), this.least);
    this.idleFor = 0;
    this.peakWhileIdle = 0;
  }
}

/** One indexed draw's part of the index buffer and of the table of draw records. */
export interface DrawRange {
  readonly bin: number;
  readonly firstTriangle: number;
  readonly triangles: number;
  readonly firstRecord: number;
  readonly records: number;
}

/** How much one phase of selection can hold. */
export interface Capacity {
  /** Beyond every object's coarsest version. */
  readonly spareClusters: number;
  readonly clusters: number;
  /** Those with triangles that the early phase may leave to the late one. */
  readonly postponedClusters: number;
  /** It is 0 where the whole scene fits in the indexed draws. */
  readonly spilledClusters: number;
  /** In the order of their bins. A bin that is in use has one, or with a vertex budget as many as it needs. */
  readonly ranges: readonly DrawRange[];
}

/** Plans each selection's `Capacity`, and learns from its counters. */
export class DrawCapacity {
  /** It never shrinks, since a lack of it would show in the picture. */
  private spareClusters = 2 ** 17;
  private readonly emittedClusters = new Demand(2 ** 15);
  private readonly spilledClusters = new Demand(BUDGETED.leastSpill);
  private readonly bins: readonly { readonly triangles: Demand; readonly records: Demand }[];
  private readonly cuts = new CutDetector();

  constructor(private readonly gpu: Gpu) {
    this.bins = Array.from({ length: BIN_COUNT }, () => ({
      triangles: new Demand(2 ** 18),
      records: new Demand(hasVertexBudget(gpu) ? BUDGETED.leastRecords : 2 ** 15),
    }));
  }

  /** `usedBins` says which bins the frame's materials and settings can fill. */
  plan(frame: Frame, usedBins: readonly boolean[]): Capacity {
    const totals = frame.scene.clusterTotals;
    const spareClusters = Math.max(
      Math.min(
        this.spareClusters,
        totals.clusters - totals.coarsestClusters,
        MAX_QUEUE_THREADS - totals.coarsestClusters,
      ),
      0,
    );
    const clusters = totals.coarsestClusters + spareClusters;
    const postponedClusters = Math.min(this.emittedClusters.held, clusters);
    // A cut through a continuous mesh, or a pair of fading levels, can have a few more triangles than full detail.
    const triangles = 2 * frame.scene.totals.triangles;
    // At worst triangles share no vertex, and each cluster is seen from both sides.
    const records = 2 * (Math.ceil((3 * triangles) / RECORD_VERTICES) + totals.clusters);
    const ranges = this.planRanges(
      usedBins,
      { triangles, records },
      frame.isFirstPicture && triangles <= FIRST_PICTURE_TRIANGLES,
    );
    const maySpill = ranges.some((range) => range.triangles < triangles || range.records < records);
    const spilledClusters = maySpill ? Math.min(clusters + postponedClusters, this.spillLimit(frame)) : 0;
    return { spareClusters, clusters, postponedClusters, spilledClusters, ranges };
  }

  /** Adds the GPU's counters to the frame's tally, and grows whatever overflowed. */
  learn(frame: Frame, capacity: Capacity, bytes: ArrayBuffer): void {
    const { tally } = frame;
    const counts = readScalars(Draws, bytes);
    tally.objects += counts.objects;
    tally.clusters += counts.clusters;
    tally.triangles += counts.triangles;
    tally.vertices += counts.vertices;
    tally.rasterizedTriangles += this.learnRanges(capacity.ranges, bytes);
    tally.isAnimating ||= counts.fadingObjects > 0;

    this.learnClusters(frame, capacity, bytes);
    this.emittedClusters.note(counts.emittedClusters);
    this.spilledClusters.note(counts.spilledClusters);

    const missing = counts.spilledClusters - capacity.spilledClusters;
    if (missing > 0) {
      reportOverflow(
        tally,
        `The index buffer was full, so ${missing} clusters are missing from this frame.`,
        capacity.spilledClusters < MAX_SPILLED_CLUSTERS,
      );
    }
  }

  /** The part of `learn` for a selection that stops at the clusters, and draws none. */
  learnClusters({ tally }: Frame, capacity: Capacity, bytes: ArrayBuffer): void {
    const counts = readScalars(Draws, bytes);
    if (counts.wantedClusters > this.spareClusters)
      this.spareClusters = Math.ceil(HEADROOM * counts.wantedClusters);
    if (counts.loweredObjects > 0) {
      reportOverflow(
        tally,
        `The cluster buffer was full, so ${counts.loweredObjects} objects were drawn at their coarsest.`,
        capacity.clusters < MAX_QUEUE_THREADS,
      );
    }
  }

  private planRanges(
    usedBins: readonly boolean[],
    most: { triangles: number; records: number },
    holdsAll: boolean,
  ): DrawRange[] {
    const { bufferCeiling } = this.gpu;
    const fit = (what: keyof typeof most, limit: number): number[] => {
      const wanted = this.bins.map((held, bin) =>
        usedBins[bin] ? Math.min(holdsAll ? Infinity : held[what].held, most[what]) : 0,
      );
      const share = Math.min(limit / sum(wanted), 1);
      return wanted.map((count) => Math.floor(share * count));
    };
    const binTriangles = fit('triangles', bufferCeiling / TRIANGLE_BYTES);
    const binRecords = fit('records', Math.min(bufferCeiling / RECORD_BYTES, MAX_RECORDS));

    const ranges: DrawRange[] = [];
    let [firstTriangle, firstRecord] = [0, 0];
    for (let bin = 0; bin < BIN_COUNT; bin++) {
      if (!(binTriangles[bin] > 0)) continue;
      const span = RECORD_VERTICES * binRecords[bin];
      const drawCount = hasVertexBudget(this.gpu) ? Math.max(Math.ceil(span / MAX_INDEX_SPAN), 1) : 1;
      const triangles = Math.floor(binTriangles[bin] / drawCount);
      const records = Math.floor(binRecords[bin] / drawCount);
      for (let draw = 0; draw < drawCount; draw++) {
        ranges.push({ bin, firstTriangle, triangles, firstRecord, records });
        firstTriangle += triangles;
        firstRecord += records;
      }
    }
    return ranges;
  }

  private spillLimit(frame: Frame): number {
    if (!hasVertexBudget(this.gpu)) return MAX_SPILLED_CLUSTERS;
    const least = this.cuts.isCut(frame) ? BUDGETED.spillAfterCut : 0;
    return Math.min(Math.max(this.spilledClusters.held, least), MAX_SPILLED_CLUSTERS);
  }

  /** Returns the triangles that culling left. A bin's draws are alike, so each must hold what the fullest wanted. */
  private learnRanges(ranges: readonly DrawRange[], bytes: ArrayBuffer): number {
    const { element, offset, stride } = INDEXED_DRAWS;
    const wanted = ranges.map(({ bin }, draw) => {
      const counts = readScalars(element, bytes, offset + draw * stride);
      return {
        bin,
        triangles: counts.wantedTriangles + counts.unplacedTriangles,
        records: counts.wantedRecords,
      };
    });
    for (const [bin, demands] of this.bins.entries()) {
      const draws = wanted.filter((draw) => draw.bin === bin);
      for (const what of ['triangles', 'records'] as const)
        demands[what].note(draws.length * Math.max(0, ...draws.map((draw) => draw[what])));
    }
    return sum(wanted.map(({ triangles }) => triangles));
  }
}

function reportOverflow(tally: Tally, what: string, canGrow: boolean): void {
  tally.canImprove ||= canGrow;
  const remedy = canGrow ? 'It has been enlarged.' : 'Raise lod.errorPx, or draw fewer objects.';
  tally.warnings.add(`${what} ${remedy}`);
}

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
