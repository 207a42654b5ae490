import { throwIfCancelled } from '../../errors.ts';

/** Anything that draws frames: a variant of a scenario, or another engine. It has been warmed up. */
export interface Contender {
  readonly poseCount: number;
  /** Draws from one pose, waits for the GPU, and gives the time that it took, in milliseconds. */
  timeFrame(pose: number): Promise<number>;
}

/** What each contender gets. It goes on until it has had both, and has drawn every pose equally often. */
export interface Effort {
  readonly seconds: number;
  readonly minFrames: number;
}

interface TurnOptions {
  /** Called and awaited before each turn, with the share of the work that is done. */
  readonly onTurn?: (fraction: number) => unknown;
  readonly signal?: AbortSignal;
}

/** A coarse clock can make work seem to take no time at all. */
export const MIN_TIME_MS = 0.001;
/** Long enough that few frames of a fast contender start on another's caches. */
const TURN_MS = 100;
/** More would only make a result bigger. */
const MAX_FRAMES = 600;

/**
 * Times contenders in turns. Whoever is furthest behind goes next, so all of them are spread over the same stretch
 * of time, and a device that heats up or is disturbed slows all alike. Gives each one's times, in a list for each pose.
 */
export async function takeTurns(
  contenders: readonly Contender[],
  effort: Effort,
  { onTurn, signal }: TurnOptions = {},
): Promise<number[][][]> {
  const timings = contenders.map((contender) => new Timing(contender, effort));
  for (;;) {
    const [next] = timings.filter((timing) => timing.fraction < 1).sort((a, b) => a.fraction - b.fraction);
    if (!next) return timings.map((timing) => timing.samplesMs);
    throwIfCancelled(signal);
    await onTurn?.(next.fraction);
    const untilMs = next.spentMs + TURN_MS;
    while (next.fraction < 1 && next.spentMs < untilMs) await next.timeFrame();
  }
}

/** There by the even poses and back by the odd: a closed lap that has each once, and neither jumps nor stands still. */
export function poseOfFrame(frame: number, poseCount: number): number {
  const there = 2 * (frame % poseCount);
  return there < poseCount ? there : 2 * poseCount - 1 - there;
}

class Timing {
  readonly samplesMs: number[][];
  spentMs = 0;
  private frames = 0;

  constructor(
    private readonly contender: Contender,
    private readonly effort: Effort,
  ) {
    this.samplesMs = Array.from({ length: contender.poseCount }, () => []);
  }

  /** Of the frames that it is expected to draw. */
  get fraction(): number {
    if (this.frames === 0) return 0;
    const { poseCount } = this.contender;
    const affordable = Math.min((this.frames * this.effort.seconds * 1000) / this.spentMs, MAX_FRAMES);
    const laps = Math.ceil(Math.max(affordable, this.effort.minFrames, this.frames) / poseCount);
    return this.frames / (laps * poseCount);
  }

  async timeFrame(): Promise<void> {
    const pose = poseOfFrame(this.frames++, this.contender.poseCount);
    const ms = Math.max(await this.contender.timeFrame(pose), MIN_TIME_MS);
    this.samplesMs[pose].push(ms);
    this.spentMs += ms;
  }
}
