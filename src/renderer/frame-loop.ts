/** With two, the CPU prepares a frame while the GPU draws the last. More would only add lag. */
const MAX_IN_FLIGHT = 2;
/** Frames slower than this are not overlapped: a second one in the queue would double the lag of the controls. */
const SLOW_FRAME_MS = 50;
/** The time step after a pause, and the longest one. */
const FIRST_STEP_SECONDS = 1 / 60;
const MAX_STEP_SECONDS = 1;

/** Draws on the display's beat, but only while something asks for a frame. */
export class FrameLoop {
  isRunning = false;
  private isWanted = true;
  private inFlight = 0;
  private isSlow = false;
  private request: number | undefined;
  private previousMs: number | undefined;

  /** `draw` resolves when the GPU has finished the frame, and never rejects. */
  constructor(private readonly draw: (deltaSeconds: number) => Promise<void>) {}

  start(): void {
    this.isRunning = true;
    this.wantFrame();
  }

  stop(): void {
    this.isRunning = false;
    this.previousMs = undefined;
    if (this.request !== undefined) cancelAnimationFrame(this.request);
    this.request = undefined;
  }

  wantFrame(): void {
    this.isWanted = true;
    this.schedule();
  }

  private schedule(): void {
    if (this.isRunning && this.isWanted && this.inFlight < (this.isSlow ? 1 : MAX_IN_FLIGHT)) {
      this.request ??= requestAnimationFrame((nowMs) => this.tick(nowMs));
    }
  }

  private async tick(nowMs: number): Promise<void> {
    const deltaSeconds =
      this.previousMs === undefined ? FIRST_STEP_SECONDS : (nowMs - this.previousMs) / 1000;
    this.previousMs = nowMs;
    this.isWanted = false;
    this.inFlight++;
    this.request = undefined;
    await this.draw(Math.min(deltaSeconds, MAX_STEP_SECONDS));
    this.inFlight--;
    this.isSlow = performance.now() - nowMs > SLOW_FRAME_MS;
    if (!this.isWanted && this.inFlight === 0) this.previousMs = undefined;
    this.schedule();
  }
}
