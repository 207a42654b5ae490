import { join } from 'node:path';
import type scenarioJob from '../../app/automation/jobs/bench-scenario.ts';
import { failedOutcome, type Outcome } from '../../bench/result.ts';
import { messageOf, PellucidError } from '../../errors.ts';
import type { JobPage } from '../browser/job-page.ts';
import { exitStatusOf } from '../exit-status.ts';
import { isInterrupted } from '../interrupt.ts';
import { encodePng, writeWhole } from '../output.ts';
import { tell } from '../terminal.ts';

/** What the Performance panel needs, with the samples of its flame chart and our own tracks. */
const TRACE_CATEGORIES = [
  '-*',
  'blink.user_timing',
  'devtools.timeline',
  'disabled-by-default-devtools.timeline',
  'disabled-by-default-devtools.timeline.frame',
  'disabled-by-default-v8.cpu_profiler',
  'v8.execute',
];

/** Runs scenarios one by one. One that fails sets the exit status, and the others still run. */
export async function* runScenarios(
  page: JobPage,
  names: readonly string[],
  screenshots?: string,
): AsyncGenerator<Outcome> {
  for (const [index, name] of names.entries()) {
    const input = { name, index, count: names.length, wantsPictures: screenshots !== undefined };
    const { pictures, ...outcome } = await page
      .run<typeof scenarioJob>('bench-scenario', input)
      .catch((error) => {
        if (isInterrupted() || (error instanceof PellucidError && error.code === 'no-browser')) throw error;
        tell(`error: ${name}: ${messageOf(error)}`);
        process.exitCode = exitStatusOf(error);
        return { ...failedOutcome(name, messageOf(error)), pictures: [] };
      });
    yield outcome;
    for (const [variant, picture] of pictures)
      writeWhole(join(screenshots as string, `${fileNameOf(`${name}-${variant}`)}.png`), encodePng(picture));
  }
}

/** Records a trace of `work` that the devtools' Performance panel opens. */
export async function withTrace(page: JobPage, path: string, work: () => Promise<void>): Promise<void> {
  await page.guard(page.page.tracing.start({ categories: [...TRACE_CATEGORIES] }));
  await work();
  const trace = await page.guard(page.page.tracing.stop());
  if (!trace) throw new PellucidError('no-browser', 'The browser gave no trace.');
  writeWhole(path, trace);
}

/** Characters that a file system may refuse are escaped, not dropped, so that "α < 1" and "α > 1" stay apart. */
const fileNameOf = (text: string): string =>
  text
    .replaceAll(' ', '-')
    .replace(/[\\/:*?"<>|\p{Cc}]/gu, (character) => `%${character.charCodeAt(0).toString(16)}`);
