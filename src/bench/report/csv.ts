import { METRICS } from '../metrics.ts';
import type { BenchResult } from '../result.ts';
import { adapterName } from './tables.ts';

/** One row for each run, with a column for each metric and for the GPU time of each pass. */
export function resultToCsv({ runs, environment }: BenchResult): string {
  const passNames = [...new Set(runs.flatMap(({ passes }) => passes.map(({ name }) => name)))];
  const header = ['scenario', 'variant', 'adapter', 'width', 'height', ...Object.keys(METRICS), 'spoiled'];
  const rows = runs.map((run) => [
    run.scenario,
    run.variant,
    adapterName(environment),
    run.size.width,
    run.size.height,
    ...Object.values(METRICS).map((metricOf) => metricOf(run)),
    run.spoiled,
    ...passNames.map((name) => run.passes.find((pass) => pass.name === name)?.gpuMs),
  ]);
  const lines = [[...header, ...passNames.map((name) => `gpuMs: ${name}`)], ...rows];
  // Without the byte order mark, Excel misreads every name that is not ASCII.
  return `\uFEFF${lines.map((cells) => `${cells.map(csvCell).join(',')}\r\n`).join('')}`;
}

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
export function csvCell(value: string | number | null | undefined): string {
  if (typeof value === 'number')
    return String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
  const text = (value ?? '').replace(/^\s*[=+\-@]|^[\t\r]/, "'$&");
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
