import type { Command } from 'commander';
import { mergeResults } from '../../bench/merge.ts';
import { gapsOf } from '../../bench/report/tables.ts';
import { outcomesOf } from '../../bench/result.ts';
import { resultToJson } from '../../bench/result-file.ts';
import { printEnvironment, printOutcome } from '../bench/print-report.ts';
import {
  addResultOptions,
  checkResultFiles,
  enforceBudgets,
  type ResultOptions,
  readResult,
  writeResultFiles,
} from '../bench/result-files.ts';
import { printRaw, warn } from '../terminal.ts';

export default function addMerge(program: Command): void {
  const command = program
    .command('merge')
    .description('join the shards of a benchmark run; with one result, print, convert or check it')
    .argument('<results...>', 'JSON files written by "bench" or by the benchmark page')
    .action(merge);
  addResultOptions(command, 'the JSON file to write');
}

async function merge(paths: string[], options: ResultOptions): Promise<void> {
  checkResultFiles(options);
  const result = mergeResults(await Promise.all(paths.map(readResult)));
  writeResultFiles(result, options);
  if (options.json) printRaw(resultToJson(result));
  else {
    printEnvironment(result);
    for (const outcome of outcomesOf(result)) printOutcome(outcome);
  }
  warn(gapsOf(result));
  enforceBudgets(result, options);
}
