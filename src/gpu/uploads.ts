import { type Layout, type Value, writeValue } from './layout.ts';
import { roundUp } from './memory.ts';

/** Where some uploaded bytes lie in the graph's upload buffer. */
export interface Slice {
  readonly offset: number;
  readonly size: number;
}

/** The strictest offset alignment that WebGPU allows a device to ask for. */
const ALIGNMENT = 256;

/** Gathers a graph's uniforms and small uploads, so that they reach the GPU in one write. */
export class Uploads {
  private bytes = new Uint8Array(16 * ALIGNMENT);
  private used = 0;
  private readonly packed = new Map<Value, Slice>();

  get contents(): Uint8Array<ArrayBuffer> {
    return this.bytes.subarray(0, this.used);
  }

  addBytes(data: ArrayBufferView): Slice {
    const slice = this.reserve(data.byteLength);
    this.bytes.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), slice.offset);
    return slice;
  }

  /** An object that many passes bind, such as the view, is packed once. It must fit the same struct each time. */
  addValue(layout: Layout, value: Value, name: string): Slice {
    const known = typeof value === 'object' ? this.packed.get(value) : undefined;
    if (known?.size === roundUp(layout.size, 16)) return known;
    const slice = this.reserve(roundUp(layout.size, 16));
    writeValue(new DataView(this.bytes.buffer), slice.offset, layout, value, name);
    this.packed.set(value, slice);
    return slice;
  }

  private reserve(size: number): Slice {
    const offset = this.used;
    this.used += roundUp(size, ALIGNMENT);
    if (this.used > this.bytes.length) {
      const grown = new Uint8Array(2 * this.used);
      grown.set(this.bytes);
      this.bytes = grown;
    }
    return { offset, size };
  }
}
