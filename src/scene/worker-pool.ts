import { throwIfCancelled } from '../errors.ts';
import type { JobOptions } from '../progress.ts';
import { nextTask } from '../time-slices.ts';
import { JobRunner, type WorkerJob } from './worker-job.ts';

interface Waiter<Runner> {
  readonly rank: number;
  readonly resume: (runner: Runner) => void;
}

/** Workers that share the runs of one job. They start as they are needed, and end when `signal` aborts. */
export class WorkerPool<Input, Output> {
  private readonly runners: JobRunner<Input, Output>[] = [];
  private readonly idle: JobRunner<Input, Output>[] = [];
  /** Lowest rank first, and within a rank in order of arrival. */
  private readonly waiting: Waiter<JobRunner<Input, Output>>[] = [];

  constructor(
    private readonly job: WorkerJob<Input, Output>,
    private readonly size: number,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener('abort', () => {
      for (const runner of this.runners) runner.close();
    });
  }

  /** Starts workers now, up to this many in all, so that they load while their inputs are being made. */
  startAhead(count: number): void {
    while (this.runners.length < Math.min(count, this.size)) this.idle.push(this.start());
  }

  /** The input is only made once a worker is free for it, so that a long queue takes no memory. */
  async run(rank: number, makeInput: () => Input, onProgress?: JobOptions['onProgress']): Promise<Output> {
    // A signal for each run, since Node warns of more than ten listeners on one.
    const signal = AbortSignal.any([this.signal]);
    throwIfCancelled(signal);
    const runner = await this.acquire(rank);
    try {
      // Several workers may be free at once, and making all their inputs in one task would hold the page up.
      await nextTask();
      throwIfCancelled(signal);
      const input = makeInput();
      // Copying it to the worker takes about as long again.
      await nextTask();
      return await runner.run(input, { signal, onProgress });
    } finally {
      const next = this.waiting.shift();
      if (next) next.resume(runner);
      else this.idle.push(runner);
    }
  }

  private start(): JobRunner<Input, Output> {
    const runner = new JobRunner(this.job);
    this.runners.push(runner);
    return runner;
  }

  private async acquire(rank: number): Promise<JobRunner<Input, Output>> {
    if (this.idle.length === 0 && this.runners.length < this.size) return this.start();
    const place = this.waiting.findLastIndex((waiter) => waiter.rank <= rank) + 1;
    return this.idle.pop() ?? new Promise((resume) => this.waiting.splice(place, 0, { rank, resume }));
  }
}
