import { messageOf, PellucidError } from '../errors.ts';
import type { Sum } from '../frame/refinement.ts';
import type { Tally } from '../frame/tally.ts';
import type { CustomPass } from './custom-pass.ts';
import type { DeviceKeeper, Readiness } from './device-keeper.ts';
import type { DeviceSession, DrawnFrame, FrameInput } from './device-session.ts';
import { FrameLoop } from './frame-loop.ts';

/** A frame that had to enlarge a buffer or lower its detail is drawn again, at most this often. */
const MAX_REDRAWS = 12;
/** Enough to fill the cache of impostors twice over. */
const MAX_WARM_UP_FRAMES = 48;

/** The renderer, as its driver sees it. */
export interface FrameSource {
  readonly customPasses: Iterable<CustomPass>;
  inputFor(deltaSeconds: number, mustBeExact: boolean): FrameInput;
  /** Before each frame of the loop. */
  onTick(deltaSeconds: number): void;
  onFrame(drawn: DrawnFrame): void;
  /** Something that frames went without has arrived. */
  onArrival(): void;
  /** The loop has stopped for this. */
  onError(error: PellucidError): void;
}

/** Decides when frames are drawn: by the loop as long as they improve, or one after another for a finished picture. */
export class FrameDriver {
  readonly loop = new FrameLoop((deltaSeconds) => this.drawInLoop(deltaSeconds));
  /** While it is set, frames have this size and not the canvas's, and the loop waits. */
  private offscreenSize: FrameInput['size'];
  private offscreenWork: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly keeper: DeviceKeeper,
    private readonly source: FrameSource,
  ) {}

  /** While the loop runs, a question is about what is on the screen. Otherwise it is about the finished picture. */
  get readinessToAnswer(): Readiness {
    return this.loop.isRunning ? 'drawable' : 'finished';
  }

  /** One frame, as the loop draws it, whatever falls short in it. */
  async drawOnce(deltaSeconds: number, readiness: Readiness): Promise<void> {
    await this.keeper.run(() => this.drawFrame(deltaSeconds, false, readiness === 'sketchable'), readiness);
  }

  /** Frames of a camera that `move` moves, until one has built no proxy and filled no cache. */
  async drawUntilPrepared(move: (frame: number) => unknown): Promise<void> {
    for (let frame = 0; frame < MAX_WARM_UP_FRAMES; frame++) {
      await move(frame);
      const { tally, isMoving } = (await this.keeper.run(() => this.drawFrame(0, false))).frame;
      if (tally.jobs.length === 0 && !tally.isWarmingUp && (isMoving || frame > 0)) return;
      await Promise.all(tally.jobs);
    }
  }

  /** The finished picture, on the canvas. */
  async drawFinished(deltaSeconds: number): Promise<void> {
    if (this.offscreenSize) await this.offscreenWork;
    await this.drawAllSamples(deltaSeconds);
  }

  /** Draws the finished picture at a size of its own, and reads it. Calls take turns. */
  drawOffscreen<T>(
    size: NonNullable<FrameInput['size']>,
    beforeSample: (sum: Sum) => void,
    read: (session: DeviceSession) => Promise<T>,
  ): Promise<T> {
    const { keeper } = this;
    const result = this.offscreenWork.then(async () => {
      this.offscreenSize = size;
      try {
        await this.drawAllSamples(0, beforeSample);
        return await keeper.run(async (session) => {
          // A device that was replaced since the last frame has no picture.
          if (!session.lastInput) await this.drawAllSamples(0, beforeSample);
          return read(session);
        });
      } finally {
        this.offscreenSize = undefined;
        if (keeper.hasDevice) keeper.session.forgetPicture();
        this.loop.wantFrame();
      }
    });
    this.offscreenWork = result.catch(() => {});
    return result;
  }

  /** Runs work on the canvas's last picture. If there is none yet, or it lacks its x-ray, it draws one. */
  async withPicture<T>(work: (session: DeviceSession) => Promise<T>): Promise<T> {
    if (this.offscreenSize) await this.offscreenWork;
    return this.keeper.run(async (session) => {
      if (!session.lastInput || session.lacksXray)
        await (this.loop.isRunning ? this.drawOnce(0, 'drawable') : this.drawFinished(0));
      return work(session);
    }, 'device');
  }

  /** Stops the loop, and reports why. Without a loop, whoever awaits the work gets the error. */
  fail(thrown: unknown): void {
    if (!this.loop.isRunning) return;
    this.loop.stop();
    this.source.onError(
      thrown instanceof PellucidError
        ? thrown
        : new PellucidError('invalid-argument', messageOf(thrown), { cause: thrown }),
    );
  }

  /** A change meanwhile starts it again. */
  private async drawAllSamples(deltaSeconds: number, beforeSample?: (sum: Sum) => void): Promise<void> {
    for (let changes = 0; changes <= MAX_REDRAWS; changes++) {
      const { isAnimating } = await this.drawUntilSound(changes === 0 ? deltaSeconds : 0);
      const sum = this.keeper.session.refinement.begin(!isAnimating);
      while (!sum.isComplete && sum === this.keeper.session.refinement.sum) {
        beforeSample?.(sum);
        await this.drawUntilSound(0);
      }
      if (sum.isComplete) return;
    }
  }

  /** Draws until no buffer has overflowed and no job is pending. */
  private async drawUntilSound(deltaSeconds: number): Promise<Tally> {
    for (let frames = 0, redraws = 0; ; frames++) {
      const tally = await this.keeper.run(async () => {
        const { tally } = (await this.drawFrame(frames === 0 ? deltaSeconds : 0, true)).frame;
        await Promise.all(tally.jobs);
        return tally;
      });
      if (tally.isStreaming) continue;
      if (redraws++ === MAX_REDRAWS || !(tally.canImprove || tally.jobs.length > 0)) return tally;
    }
  }

  private async drawInLoop(deltaSeconds: number): Promise<void> {
    const { keeper, source } = this;
    const { session } = keeper;
    const redraw = (): void => this.loop.wantFrame();
    const fail = (error: unknown): void => this.fail(error);
    const recover = async (error: unknown): Promise<void> =>
      (await keeper.recoversFrom(error, session)) ? redraw() : fail(error);
    try {
      source.onTick(deltaSeconds);
      if (keeper.failure) throw keeper.failure;
      if (!keeper.hasDevice || this.offscreenSize) return;
      const { isSketchable } = keeper;
      if (!isSketchable) keeper.prepare('sketchable').then(source.onArrival, fail);
      if (session.gpu.backlog) return void session.gpu.backlog.then(redraw);
      const { frame, sum } = await this.drawFrame(deltaSeconds, false, true);
      const { tally } = frame;
      if (tally.lacksXray) keeper.prepare('drawable').then(source.onArrival, fail);
      // Workers start once there is a picture, and leave the cores to a reader that is still at work.
      if (isSketchable && keeper.isLoading && keeper.session.scene.source.pendingLoads === 0)
        keeper.prepare('finished').then(redraw, fail);
      for (const job of tally.jobs) job.then(redraw, recover);
      if (tally.isAnimating || tally.canImprove) redraw();
      else if (tally.jobs.length === 0 && !keeper.isLoading) session.refinement.beginAfterRest(sum, redraw);
    } catch (error) {
      await recover(error);
    }
  }

  private async drawFrame(
    deltaSeconds: number,
    mustBeExact: boolean,
    mayBeFirstPicture = false,
  ): Promise<DrawnFrame> {
    const { keeper, source } = this;
    const { session, isLoading } = keeper;
    const isFirstPicture = mayBeFirstPicture && !session.lastInput && session.scene.source.objectCount > 0;
    const input = { ...source.inputFor(deltaSeconds, mustBeExact), size: this.offscreenSize, isFirstPicture };
    const drawn = await session.draw(input, source.customPasses);
    const { canImprove, jobs } = drawn.frame.tally;
    if (!isLoading && !canImprove && jobs.length === 0) keeper.noteGoodFrame(session);
    source.onFrame(drawn);
    return drawn;
  }
}
