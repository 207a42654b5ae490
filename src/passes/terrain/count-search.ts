/** Triangles fall about as this power of the threshold. */
const RESPONSE = 1.3;
/** The search keeps within this factor of where it started: beyond that, the count no longer changes. */
const REACH = 1e8;
/** The largest first step, as a factor. Each further step in one direction may be bolder. */
const MAX_STEP = 8;

interface Sample {
  readonly threshold: number;
  readonly count: number;
}

export interface SearchGoal {
  readonly triangles: number;
  /** A count that is short of the goal by no more than this is good enough. */
  readonly slack: number;
  /** After this many meshes, the best one so far is taken. */
  readonly maxTries: number;
}

/** Looks for the threshold at which a mesh has just under a number of triangles, from the counts of meshes. */
export class CountSearch {
  threshold: number;
  /** The closest samples with too many triangles, and with few enough. */
  private over: Sample | undefined;
  private under: Sample | undefined;
  private tries = 0;

  constructor(
    private readonly start: number,
    private readonly goal: SearchGoal,
  ) {
    this.threshold = start;
  }

  /** Call when the count for a threshold may have changed, as when the camera has moved. */
  forget(): void {
    this.over = undefined;
    this.under = undefined;
    this.tries = 0;
  }

  /** Takes the count for the current threshold. Returns whether there is now another one to try. */
  observe(count: number): boolean {
    const { threshold, goal } = this;
    if (count <= goal.triangles && count >= goal.triangles - goal.slack) return false;
    this[count > goal.triangles ? 'over' : 'under'] = { threshold, count };
    this.tries++;
    const next =
      this.tries >= goal.maxTries && this.under ? this.under.threshold : this.nextGuess({ threshold, count });
    // Shaders see floats, so a step that a float cannot tell is no step.
    this.threshold = Math.fround(Math.min(Math.max(next, this.start / REACH), this.start * REACH));
    if (this.threshold === this.over?.threshold && this.under) this.threshold = this.under.threshold;
    return this.threshold !== threshold;
  }

  private nextGuess(last: Sample): number {
    const { over, under, goal } = this;
    const excess = ({ count }: Sample): number =>
      Math.log(Math.max(count, 1) / (goal.triangles - goal.slack / 2));
    if (over && under) {
      const share = Math.min(Math.max(excess(over) / (excess(over) - excess(under)), 0.15), 0.85);
      return over.threshold * (under.threshold / over.threshold) ** share;
    }
    const step = Math.min(Math.abs(excess(last)) / RESPONSE, Math.log(MAX_STEP)) * 2 ** (this.tries - 1);
    return last.threshold * Math.exp(Math.sign(excess(last)) * step);
  }
}
