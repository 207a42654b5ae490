import { messageOf, PellucidError } from '../../errors.ts';
import type { Progress } from '../../progress.ts';
import type { Job } from './job.ts';
import { type AutomationGlobals, decode, encode, type Failure, type JobRequest } from './wire.ts';

const JOBS = import.meta.glob<Job<unknown, unknown>>('./jobs/*.ts', { import: 'default' });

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

globals.pellucidRun = async (request) => {
  try {
    const { name, input, profile } = decode<JobRequest>(request);
    const job = await JOBS[`./jobs/${name}.ts`]();
    return encode({ output: await job(input, { profile, onProgress }) });
  } catch (thrown) {
    return encode({ failure: failureOf(thrown) });
  }
};
