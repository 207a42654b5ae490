import { messageOf, PellucidError } from '../../errors.ts';
import type { Progress } from '../../progress.ts';
import type { Job } from './job.ts';
import { type AutomationGlobals, decode, encode, type Failure, type JobRequest } from './wire.ts';

/** Reports cost a message each, which must not show in the time of a frame. */
const PROGRESS_EVERY_MS = 200;

const globals = globalThis as unknown as AutomationGlobals;
let lastProgressMs = Number.NEGATIVE_INFINITY;

function onProgress(progress: Progress): void {
  if (performance.now() - lastProgressMs < PROGRESS_EVERY_MS) return;
  lastProgressMs = performance.now();
  globals.pellucidProgress?.(progress);
}

function failureOf(thrown: unknown): Failure {
  if (!(thrown instanceof PellucidError)) return { reason: messageOf(thrown) };
  const { code, reason, file, line } = thrown;
  return { code, reason, file, line };
}

/** Lets the command line run jobs in this page. `load` finds a job by its name. */
export function serveJobs(load: (name: string) => Promise<Job<never, unknown>>): void {
  globals.pellucidRun = async (request) => {
    try {
      const { name, input, profile } = decode<JobRequest>(request);
      const job = await load(name);
      return encode({ output: await job(input as never, { profile, onProgress }) });
    } catch (thrown) {
      return encode({ failure: failureOf(thrown) });
    }
  };
}
