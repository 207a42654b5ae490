import type { Gpu } from '../../gpu/gpu.ts';
import type { ArrayLayout } from '../../gpu/layout.ts';
import { readScalars } from '../../gpu/layout.ts';
import { MAX_QUEUE_THREADS } from '../../gpu/queue.ts';
import shader from '../../shaders/geometry/draw-record.wgsl';
import type { Frame } from '../frame.ts';

const { Draws } = shader.structs;
const { BIN_COUNT, RECORD_SHIFT } = shader.constants;
const MAX_RECORDS = 2 ** (32 - RECORD_SHIFT);
export const TRIANGLE_BYTES = 12;
/** Room is made for this much more than a frame wanted, so that a moving camera does not outgrow it at once. */
const HEADROOM = 1.5;

/** How much one phase of selection has room for. */
export interface Room {
  /** Beyond every object's coarsest version. */
  readonly spareClusters: number;
  readonly clusters: number;
  readonly records: number;
  /** For each bin. */
  readonly triangles: readonly number[];
  /** False where the whole scene fits, so that no cluster can spill. */
  readonly maySpill: boolean;
}

/** Sizes the buffers of selection by what recent frames wanted, so that memory follows the picture and not the scene. */
export class DrawCapacity {
  private spareClusters = 2 ** 17;
  private records = 2 ** 15;
  private readonly triangles: number[] = Array(BIN_COUNT).fill(2 ** 18);

  constructor(private readonly gpu: Gpu) {}

  /** `usedBins` says which bins the frame's materials and settings can fill. */
  roomFor({ scene: { totals } }: Frame, usedBins: readonly boolean[]): Room {
    const spareClusters = Math.max(
      Math.min(
        this.spareClusters,
        totals.clusters - totals.coarsestClusters,
        MAX_QUEUE_THREADS - totals.coarsestClusters,
      ),
      0,
    );
    const clusters = totals.coarsestClusters + spareClusters;
    const records = Math.min(this.records, clusters);
    // A cut through a continuous mesh, or a pair of fading levels, can have a few more triangles than full detail.
    const mostTriangles = 2 * totals.triangles;
    const wanted = this.triangles.map((count, bin) => (usedBins[bin] ? Math.min(count, mostTriangles) : 0));
    const share = Math.min(this.gpu.bufferCeiling / (TRIANGLE_BYTES * sum(wanted)), 1);
    const triangles = wanted.map((count) => Math.floor(share * count));
    const maySpill =
      records < totals.clusters || triangles.some((count, bin) => usedBins[bin] && count < mostTriangles);
    return { spareClusters, clusters, records, triangles, maySpill };
  }

  /** Adds the GPU's counters to the frame's tally, and makes room for what did not fit. */
  learn({ tally }: Frame, room: Room, bytes: ArrayBuffer): void {
    const counts = readScalars(Draws, bytes);
    const { offset, size } = Draws.members.wantedTriangles as ArrayLayout & { offset: number };
    const wantedTriangles = [...new Uint32Array(bytes, offset, size / 4)];
    tally.objects += counts.objects;
    tally.clusters += counts.clusters;
    tally.triangles += counts.triangles;
    tally.vertices += counts.vertices;
    tally.rasterizedTriangles += sum(wantedTriangles);
    tally.isAnimating ||= counts.fadingObjects > 0;

    const grown = (held: number, wanted: number): number =>
      wanted > held ? Math.ceil(HEADROOM * wanted) : held;
    this.records = Math.min(grown(this.records, counts.wantedRecords), MAX_RECORDS);
    this.spareClusters = grown(this.spareClusters, counts.wantedClusters);
    for (const [bin, wanted] of wantedTriangles.entries())
      this.triangles[bin] = grown(this.triangles[bin], wanted);

    if (counts.loweredObjects > 0) {
      const canGrow = room.clusters < MAX_QUEUE_THREADS;
      tally.canImprove ||= canGrow;
      const remedy = canGrow ? 'It has been enlarged.' : 'Raise lod.errorPx, or draw fewer objects.';
      tally.warnings.add(
        `The cluster buffer was full, so ${counts.loweredObjects} objects were drawn at their coarsest. ${remedy}`,
      );
    }
  }
}

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
