/** The load is left alone while it lies between this share of the limit and the limit itself. */
const CONTENT_FROM = 0.8;
/** The share of the limit that a correction aims at. */
const AIM = 0.92;
/** Triangles fall about as the inverse of the allowed error, between linearly and with its square. */
const RESPONSE = 1.3;
/** The largest steps, as factors: detail is given up quickly, and taken back with care. */
const MAX_RISE = 4;
const MAX_FALL = 1.25;
/** Once at rest, more detail is tried only after the load has dropped to this share of what it was then. */
const RETRY_BELOW = 0.85;

/**
 * Finds the factor on the allowed error that keeps a load, such as triangles or frame time, within a limit.
 * Levels are steps, so there may be no factor that lands just under it. It then stays on the safe side
 * of the step, remembering the factor that failed, instead of crossing back and forth.
 */
export class DetailGovernor {
  scale = 1;
  /** The last scale that was too fine. */
  private failedScale = 0;
  private restingLoad: number | undefined;
  private readonly loads: number[] = [];

  /** `framesPerDecision` is 1 for an exact load, and more for a noisy one, whose median is then taken. */
  constructor(
    private readonly framesPerDecision: number,
    readonly maxScale = 256,
  ) {}

  /**
   * Takes a frame's load, as a share of the limit, and the scale that the frame was drawn with.
   * Returns whether more frames are needed to settle.
   */
  observe(share: number, drawnWith: number): boolean {
    // Frames that were already in flight at the last change say nothing about it.
    if (drawnWith !== this.scale) return true;
    this.loads.push(share);
    if (this.loads.length < this.framesPerDecision)
      return share > 1 ? this.scale < this.maxScale : this.scale > 1;
    const load = this.loads.sort((a, b) => a - b)[this.loads.length >> 1];
    this.loads.length = 0;

    const previous = this.scale;
    const correction = (load / AIM) ** (1 / RESPONSE);
    if (load < RETRY_BELOW * (this.restingLoad ?? 0)) {
      this.failedScale = 0;
      this.restingLoad = undefined;
    }
    if (load > 1) {
      this.failedScale = previous;
      this.restingLoad = undefined;
      this.scale = Math.min(previous * Math.min(correction, MAX_RISE), this.maxScale);
    } else if (this.restingLoad === undefined) {
      const finer = Math.max(previous * Math.max(correction, 1 / MAX_FALL), 1);
      // Keeping a whole step clear of the scale that failed means that the step is not crossed again.
      if (load < CONTENT_FROM && finer >= this.failedScale * MAX_FALL) this.scale = finer;
      else this.restingLoad = load;
    }
    return this.scale !== previous;
  }
}
