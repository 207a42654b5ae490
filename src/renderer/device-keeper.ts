import { PellucidError } from '../errors.ts';
import { deviceLostError, type Profile, requestDevice } from '../gpu/device.ts';
import type { LoadingOptions } from '../residency/mesh-loader.ts';
import type { Scene } from '../scene/scene.ts';
import type { Canvas } from './canvas-size.ts';
import { DeviceSession } from './device-session.ts';
import type { ViewKind } from './feature.ts';
import { loadFeatures, missingFeatures } from './features.ts';
import type { Settings } from './settings/schema.ts';

/** After a lost device, or with less memory each time. */
const MAX_RETRIES = 8;
/** Losses with no good frame between them, after which no further device is asked for. */
const MAX_LOSSES = 4;
/** A frame notices the loss of its device before the device says so, but not by this long. */
const LOSS_NOTICE_MS = 1000;

/**
 * What work waits for: a sound device; also some version of every mesh, and the features of a sketch; also every
 * feature; also the meshes' real levels.
 */
export type Readiness = 'device' | 'sketchable' | 'drawable' | 'finished';

const viewFor = (readiness: Readiness): ViewKind => (readiness === 'sketchable' ? 'sketch' : 'still');

/** The renderer, as its keeper sees it. */
export interface DeviceUser {
  readonly canvas: Canvas;
  /** False for a device that was given: it is neither destroyed nor replaced. */
  readonly ownsDevice: boolean;
  readonly profile: Profile | undefined;
  settings(): Settings;
  loading(): LoadingOptions;
  /** The canvas no longer shows the last frame. */
  wantFrame(): void;
  onFailure(error: unknown): void;
}

/** Keeps a renderer supplied with a working session: it waits for what is loading, and recovers from faults. */
export class DeviceKeeper {
  session: DeviceSession;
  isDisposed = false;
  /** Why there will be no further device. */
  failure: PellucidError | undefined;
  private recovery: Promise<void> | undefined;
  private lossesSinceGoodFrame = 0;

  constructor(
    device: GPUDevice,
    scene: Scene,
    private readonly user: DeviceUser,
  ) {
    this.session = this.open(device, scene);
  }

  /** Whether a frame can be drawn now, though perhaps without something that is still loading. */
  get hasDevice(): boolean {
    return !this.recovery && !this.isDisposed;
  }

  /** Whether the finished picture still waits for something. */
  get isLoading(): boolean {
    return !this.session.scene.isPrepared || this.missingFor('finished').length > 0;
  }

  /** Whether a frame now would show every object, if only coarsely. */
  get isSketchable(): boolean {
    return this.session.scene.meshes.loader.isDrawable && this.missingFor('sketchable').length === 0;
  }

  private missingFor(readiness: Readiness): ReturnType<typeof missingFeatures> {
    return missingFeatures(this.user.settings(), this.session.scene.source, viewFor(readiness));
  }

  loadFeatures(readiness: Readiness): Promise<void> {
    return loadFeatures(this.user.settings(), this.session.scene.source, viewFor(readiness));
  }

  async prepare(readiness: Readiness): Promise<void> {
    await this.recovery;
    this.checkAlive();
    if (readiness === 'device') return;
    const { session } = this;
    const { scene } = session;
    const isCurrent = (): boolean => this.hasDevice && scene === this.session.scene;
    let isDone = false;
    try {
      const options = this.user.loading();
      await Promise.all([
        this.loadFeatures(readiness),
        readiness === 'finished' ? scene.prepare(options) : scene.meshes.loader.makeDrawable(options),
      ]);
      isDone = readiness === 'finished' ? !this.isLoading : this.missingFor(readiness).length === 0;
    } catch (error) {
      if (isCurrent() && !(await this.survivesLoss(error, session))) throw error;
    }
    if (!isCurrent() || !isDone) await this.prepare(readiness);
  }

  /** Runs work on a session that is ready for it, and again after any fault that can be recovered from. */
  async run<T>(work: (session: DeviceSession) => Promise<T>, readiness: Readiness = 'finished'): Promise<T> {
    for (let attempt = 0; ; attempt++) {
      await this.prepare(readiness);
      // Work that was declared behind a backlog would be stale by its turn.
      while (this.session.gpu.backlog) await this.session.gpu.backlog.then(() => this.prepare(readiness));
      const { session } = this;
      try {
        return await work(session);
      } catch (error) {
        this.checkAlive();
        if (attempt === MAX_RETRIES || !(await this.recoversFrom(error, session)))
          throw this.failure ?? error;
      }
    }
  }

  /** Whether the work that threw this on a session is worth trying again. */
  async recoversFrom(error: unknown, session: DeviceSession): Promise<boolean> {
    if (this.isDisposed || this.failure || !(error instanceof PellucidError)) return false;
    if (session !== this.session) return true;
    return error.code === 'out-of-memory' ? session.economize() : this.survivesLoss(error, session);
  }

  /** Call when a session has drawn the whole scene as well as it can. A lesser frame does not show that a device holds up. */
  noteGoodFrame(session: DeviceSession): void {
    if (session === this.session && this.hasDevice) this.lossesSinceGoodFrame = 0;
  }

  checkAlive(): void {
    if (this.isDisposed) throw new PellucidError('disposed', 'The renderer has been disposed of.');
  }

  dispose(): void {
    this.isDisposed = true;
    this.session.dispose();
    if (this.user.ownsDevice) this.session.gpu.device.destroy();
  }

  /** Whether this error is a lost device that the keeper deals with. It waits for the device to confirm the loss. */
  private async survivesLoss(error: unknown, { gpu }: DeviceSession): Promise<boolean> {
    if (!(error instanceof PellucidError && error.code === 'device-lost' && this.user.ownsDevice))
      return false;
    const notice = await Promise.race([
      gpu.device.lost,
      new Promise((resolve) => setTimeout(resolve, LOSS_NOTICE_MS)),
    ]);
    // A confirmed loss is counted where the device is replaced.
    return notice !== undefined || ++this.lossesSinceGoodFrame < MAX_LOSSES;
  }

  private open(device: GPUDevice, scene: Scene): DeviceSession {
    DeviceKeeper.watch(device, new WeakRef(this));
    return new DeviceSession(device, this.user.canvas, scene, this.user.wantFrame);
  }

  /** Weakly, since a shared device outlives its renderers and would otherwise keep all their scenes. */
  private static async watch(device: GPUDevice, reference: WeakRef<DeviceKeeper>): Promise<void> {
    const { message } = await device.lost;
    const keeper = reference.deref();
    if (!keeper || keeper.isDisposed) return;
    keeper.recovery = keeper.replaceDevice(message);
    keeper.recovery.catch(keeper.user.onFailure);
  }

  private async replaceDevice(reason: string): Promise<void> {
    const giveUp = (what: string, cause?: unknown): never => {
      this.failure = deviceLostError(reason ? `${what} (${reason.trim()}).` : `${what}.`, cause);
      throw this.failure;
    };
    if (!this.user.ownsDevice) giveUp('The GPU device that the renderer was given is lost');
    if (++this.lossesSinceGoodFrame >= MAX_LOSSES)
      giveUp(`The GPU device was lost ${MAX_LOSSES} times in a row`);
    // Browsers stop giving devices to a page that keeps losing them.
    const device = await requestDevice(this.user.profile).catch((cause) =>
      giveUp('The GPU device was lost, and the browser offers no other', cause),
    );
    if (this.isDisposed) return device.destroy();
    const { source } = this.session.scene;
    this.session.dispose();
    this.session = this.open(device, source);
    this.recovery = undefined;
    this.user.wantFrame();
  }
}
