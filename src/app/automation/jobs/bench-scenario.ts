import type { Planned } from '../../../bench/plan.ts';
import type { Outcome } from '../../../bench/result.ts';
import type { Pixels } from '../../../renderer/stats.ts';
import type { JobContext } from '../job.ts';
import { begunBenchmark } from './bench.ts';

export interface ScenarioInput {
  readonly name: string;
  readonly wantsPictures: boolean;
  /** Its place among the scenarios that this command runs, for the progress bar. */
  readonly index: number;
  readonly count: number;
}

/** Runs one scenario of the benchmark that the job `bench` began. */
export default async function runScenario(
  { name, wantsPictures, index, count }: ScenarioInput,
  { onProgress }: JobContext,
): Promise<Outcome & { pictures: [variant: string, picture: Pixels][] }> {
  const benchmark = begunBenchmark();
  const pictures: [string, Pixels][] = [];
  const outcome = await benchmark.run(benchmark.plan.find((planned) => planned.name === name) as Planned, {
    onProgress: ({ stage, fraction }) =>
      onProgress({ stage: `${name}: ${stage}`, fraction: (index + fraction) / count }),
    onPicture: wantsPictures ? (variant, picture) => pictures.push([variant, picture]) : undefined,
  });
  return { ...outcome, pictures };
}
