import table from '../shaders/common/table.wgsl';
import type { Gpu } from './gpu.ts';
import { texelBytes } from './memory.ts';

const WIDTH = table.constants.TABLE_WIDTH;

/** Larger writes are worth a command of their own. */
const BATCH_BYTES = 2 ** 16;

/** A run of texels, and its new place. */
export interface Move {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** A growable array of texels, which any shader stage can read in any profile. */
export class DataTable {
  texture: GPUTexture;
  /** Texels up to the last one written. */
  length = 0;
  /** While writes are batched: the latest run of them, which is not on the GPU yet. */
  private batch: { bytes?: Uint8Array; first: number; end: number } | undefined;

  constructor(
    private readonly gpu: Gpu,
    private readonly label: string,
    private readonly format: 'rgba32uint' | 'rg32uint' | 'r32uint' = 'rgba32uint',
  ) {
    this.texture = this.createTexture(1);
  }

  /** Makes room for this many texels, so that a run of writes grows the texture once. */
  reserve(texels: number): void {
    const rows = Math.ceil(texels / WIDTH);
    const old = this.texture;
    if (rows <= old.height) return;
    const { device, memory } = this.gpu;
    this.texture = this.createTexture(
      Math.max(rows, Math.min(Math.ceil(1.25 * old.height), device.limits.maxTextureDimension2D)),
    );
    const encoder = device.createCommandEncoder({ label: `grow ${this.label}` });
    encoder.copyTextureToTexture({ texture: old }, { texture: this.texture }, [WIDTH, old.height]);
    device.queue.submit([encoder.finish()]);
    memory.destroy(old);
  }

  /** Writes whole texels from `first` on. */
  write(first: number, data: ArrayBufferView): void {
    const size = texelBytes(this.format);
    const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
    const end = first + bytes.length / size;
    this.reserve(end);
    this.length = Math.max(this.length, end);
    const { batch } = this;
    if (batch && (first !== batch.end || (end - batch.first) * size > BATCH_BYTES)) this.flush(first);
    if (batch && bytes.length <= BATCH_BYTES) {
      batch.bytes ??= new Uint8Array(BATCH_BYTES);
      batch.bytes.set(bytes, (first - batch.first) * size);
      batch.end = end;
    } else this.send(first, bytes);
  }

  /** Until `work` returns, writes that follow on from each other are joined, since thousands of small ones are slow. */
  static batching<T>(tables: readonly DataTable[], work: () => T): T {
    for (const table of tables) table.batch = { first: 0, end: 0 };
    try {
      return work();
    } finally {
      for (const table of tables) {
        table.flush();
        table.batch = undefined;
      }
    }
  }

  /** Replaces the texture by the smallest that holds these runs, at their new places. */
  keepOnly(moves: readonly Move[]): void {
    this.flush();
    const { device, memory } = this.gpu;
    const old = this.texture;
    const length = moves.reduce((end, { to, count }) => Math.max(end, to + count), 0);
    this.texture = this.createTexture(tableShape(length).height);
    this.length = length;
    const encoder = device.createCommandEncoder({ label: `compact ${this.label}` });
    const originOf = (index: number): number[] => [index % WIDTH, Math.floor(index / WIDTH)];
    for (const { from, to, count } of moves) {
      for (let done = 0; done < count; ) {
        const [source, target] = [originOf(from + done), originOf(to + done)];
        const width = Math.min(WIDTH - Math.max(source[0], target[0]), count - done);
        encoder.copyTextureToTexture(
          { texture: old, origin: source },
          { texture: this.texture, origin: target },
          [width],
        );
        done += width;
      }
    }
    device.queue.submit([encoder.finish()]);
    memory.destroy(old);
  }

  dispose(): void {
    this.gpu.memory.destroy(this.texture);
  }

  /** Sends the batch, and begins the next at a texel. */
  private flush(next = 0): void {
    const { batch } = this;
    if (!batch) return;
    const { bytes, first, end } = batch;
    if (bytes) this.send(first, bytes.subarray(0, (end - first) * texelBytes(this.format)));
    batch.first = batch.end = next;
  }

  /** As a part of a row, whole rows, and a part of a row. */
  private send(first: number, bytes: Uint8Array): void {
    const size = texelBytes(this.format);
    const end = first + bytes.length / size;
    for (let at = first; at < end; ) {
      const x = at % WIDTH;
      const width = Math.min(WIDTH - x, end - at);
      const height = width === WIDTH ? Math.floor((end - at) / WIDTH) : 1;
      const start = (at - first) * size;
      const piece = bytes.subarray(start, start + width * height * size) as Uint8Array<ArrayBuffer>;
      const destination = { texture: this.texture, origin: [x, Math.floor(at / WIDTH)] };
      this.gpu.device.queue.writeTexture(destination, piece, { bytesPerRow: WIDTH * size }, [width, height]);
      at += width * height;
    }
  }

  private createTexture(height: number): GPUTexture {
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST | GPUTextureUsage.COPY_SRC;
    return this.gpu.memory.createTexture(this.label, { width: WIDTH, height, format: this.format }, usage);
  }
}

/** The shape of a transient texture that shaders index like a table. */
export function tableShape(texels: number): { width: number; height: number; format: 'rgba32uint' } {
  return { width: WIDTH, height: Math.max(Math.ceil(texels / WIDTH), 1), format: 'rgba32uint' };
}

export const maxTexelsOf = ({ device }: Gpu): number => WIDTH * device.limits.maxTextureDimension2D;
