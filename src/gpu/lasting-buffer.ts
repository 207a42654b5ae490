import type { Gpu } from './gpu.ts';
import type { RenderGraph } from './graph.ts';
import type { BufferHandle } from './handles.ts';

/** A buffer that lasts from frame to frame, and starts again from zeros when its size changes. */
export class LastingBuffer {
  private buffer: GPUBuffer | undefined;
  private bytes = 0;

  constructor(
    private readonly gpu: Gpu,
    private readonly label: string,
  ) {}

  /** Returns whether the contents were lost. */
  resize(bytes: number): boolean {
    if (this.buffer && bytes === this.bytes) return false;
    this.dispose();
    this.buffer = this.gpu.memory.createBuffer(this.label, bytes);
    this.bytes = bytes;
    return true;
  }

  in(graph: RenderGraph): BufferHandle {
    this.resize(this.bytes);
    return graph.importBuffer(this.buffer as GPUBuffer);
  }

  dispose(): void {
    this.gpu.memory.destroy(this.buffer);
    this.buffer = undefined;
  }
}
