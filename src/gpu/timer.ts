const MAX_TIMED_PASSES = 2048;
export const TIMESTAMP_PAIR_BYTES = 16;

/** The timestamp queries that measure each pass on the GPU. */
export class PassTimer {
  private readonly querySet: GPUQuerySet;

  constructor(device: GPUDevice) {
    this.querySet = device.createQuerySet({
      label: 'pass times',
      type: 'timestamp',
      count: 2 * MAX_TIMED_PASSES,
    });
  }

  /** For the descriptor of the nth timed pass of a graph. Passes past the limit go untimed. */
  writesFor(slot: number): GPUComputePassTimestampWrites | undefined {
    if (slot >= MAX_TIMED_PASSES) return undefined;
    return {
      querySet: this.querySet,
      beginningOfPassWriteIndex: 2 * slot,
      endOfPassWriteIndex: 2 * slot + 1,
    };
  }

  resolve(encoder: GPUCommandEncoder, slots: number, destination: GPUBuffer): void {
    encoder.resolveQuerySet(this.querySet, 0, 2 * slots, destination, 0);
  }

  dispose(): void {
    this.querySet.destroy();
  }
}

/** Milliseconds between a resolved pair, or null where the counter was reset in between. */
export function durationMs(timestamps: BigUint64Array, slot: number): number | null {
  const nanoseconds = Number(timestamps[2 * slot + 1] - timestamps[2 * slot]);
  return nanoseconds < 0 ? null : nanoseconds / 1e6;
}
