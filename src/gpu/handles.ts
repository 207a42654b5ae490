import type { TextureShape } from './memory.ts';

/** A buffer of one graph. A transient one has memory only while that graph's passes need it. */
export class BufferHandle {
  readonly kind = 'buffer';

  /** @internal */
  constructor(
    readonly label: string,
    readonly bytes: number,
    /** @internal */
    readonly imported?: GPUBuffer,
  ) {}
}

/** A texture of one graph. A transient one has memory only while that graph's passes need it. */
export class TextureHandle {
  readonly kind = 'texture';
  readonly width: number;
  readonly height: number;
  readonly format: GPUTextureFormat;
  /** @internal Gathered from the passes that use it. */
  usage: GPUTextureUsageFlags = 0;

  /** @internal */
  constructor(
    readonly label: string,
    /** @internal */
    readonly shape: TextureShape,
    /** @internal */
    readonly imported?: GPUTexture,
  ) {
    this.width = shape.width;
    this.height = shape.height;
    this.format = shape.format;
  }
}

export type Handle = BufferHandle | TextureHandle;

/** What a pass is given to record its commands. */
export interface PassContext {
  readonly device: GPUDevice;
  readonly encoder: GPUCommandEncoder;
  /** The memory behind a handle that the pass declared. */
  buffer(handle: BufferHandle): GPUBuffer;
  texture(handle: TextureHandle): GPUTexture;
  /** Put this in the descriptor of a compute or render pass to have it timed. */
  timestampWrites(): GPUComputePassTimestampWrites | undefined;
}

/** A step of a frame. It is dropped if nothing reads what it writes. */
export interface Pass {
  readonly name: string;
  readonly reads: readonly Handle[];
  /** A resource that the pass changes only in part belongs in `reads` as well. */
  readonly writes: readonly Handle[];
  record(context: PassContext): void;
}
