import { PellucidError } from '../errors.ts';
import { type AdapterInfo, describeAdapter } from './device.ts';
import { GpuMemory } from './memory.ts';
import { Pipelines } from './pipelines.ts';
import { ResourcePool } from './pool.ts';
import { PassTimer } from './timer.ts';

const LEAST_CEILING = 2 ** 19;

/** Renderers that share a device compile each pipeline once. */
const PIPELINES = new WeakMap<GPUDevice, Pipelines>();

/** A device, and everything that is kept for it between frames. */
export class Gpu {
  readonly adapter: AdapterInfo;
  readonly memory: GpuMemory;
  readonly pool: ResourcePool;
  readonly pipelines: Pipelines;
  /** Absent on a device with no timestamps. */
  readonly timer: PassTimer | undefined;
  /** The most bytes for a buffer whose size the engine may choose. It falls when memory runs out. */
  bufferCeiling: number;

  constructor(readonly device: GPUDevice) {
    this.adapter = describeAdapter(device);
    this.bufferCeiling = device.limits.maxStorageBufferBindingSize;
    this.memory = new GpuMemory(device);
    this.pool = new ResourcePool(this.memory);
    this.pipelines = PIPELINES.get(device) ?? new Pipelines(device);
    PIPELINES.set(device, this.pipelines);
    this.timer = device.features.has('timestamp-query') ? new PassTimer(device) : undefined;
  }

  /** Runs `work` at once, and rejects if it threw, or if the device refuses anything that it did. */
  async checked<T>(work: () => T): Promise<Awaited<T>> {
    const { device } = this;
    device.pushErrorScope('out-of-memory');
    device.pushErrorScope('validation');
    const outcome = (async () => work())();
    const scopes = Promise.all([device.popErrorScope(), device.popErrorScope()]);
    await Promise.allSettled([outcome, scopes]);

    const [invalid, outOfMemory] = await scopes.catch(() => []);
    // A failed allocation also makes its users invalid, so it is the better explanation.
    if (outOfMemory)
      throw new PellucidError('out-of-memory', `The GPU is out of memory. ${outOfMemory.message}`);
    if (invalid)
      throw (
        (await this.pipelines.latestCompileError()) ?? new PellucidError('gpu-validation', invalid.message)
      );
    return await outcome;
  }

  get isShortOfMemory(): boolean {
    return this.bufferCeiling < this.device.limits.maxStorageBufferBindingSize;
  }

  /** Call after memory has run out. Returns false if there is nothing left to give up. */
  economize(): boolean {
    const halved = Math.min(this.bufferCeiling, this.pool.largestBufferBytes) / 2;
    // A failed allocation leaves an invalid resource behind, which must not be lent again.
    this.pool.trim();
    if (halved < LEAST_CEILING) return false;
    this.bufferCeiling = halved;
    return true;
  }

  /** Frees every resource. The device itself is left to its owner. */
  dispose(): void {
    this.memory.destroyAll();
    this.timer?.dispose();
  }
}
