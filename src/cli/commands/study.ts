import { resolve } from 'node:path';
import type { Command } from 'commander';
import { analyze } from '../../app/study/analysis/analysis.ts';
import { cautionsOf, summaryOf, tablesOf } from '../../app/study/analysis/findings.ts';
import { profileOf } from '../../app/study/analysis/profile.ts';
import { reportToHtml } from '../../app/study/analysis/report.ts';
import { logToCsv } from '../../app/study/log/csv.ts';
import { distinctSessions, parseLog, type Session } from '../../app/study/log/log.ts';
import { formatCell } from '../../bench/report/tables.ts';
import { PellucidError } from '../../errors.ts';
import { toJson } from '../../stored-file.ts';
import { readInput } from '../inputs.ts';
import { JSON_HELP } from '../options.ts';
import { checkOutput, writeWhole } from '../output.ts';
import { formatTable, print, printJson, warn } from '../terminal.ts';

interface StudyOptions {
  readonly output?: string;
  readonly report?: string;
  readonly csv?: string;
  readonly json?: boolean;
}

export default function addStudy(program: Command): void {
  program
    .command('study')
    .description("analyse logs of the study's game, and make a profile for gaze.curve; needs no browser")
    .argument('<logs...>', 'JSON files that the study page saved, of one player or many')
    .option('-o, --output <file>', 'the profile to write, as JSON')
    .option('--report <file>', 'an HTML report with plots to write')
    .option('--csv <file>', 'a table of every change and false alarm to write')
    .option('--json', JSON_HELP)
    .action(study);
}

async function study(logs: string[], { output, report, csv, json }: StudyOptions): Promise<void> {
  for (const [extension, file] of Object.entries({ '.json': output, '.html': report, '.csv': csv })) {
    if (file === undefined) continue;
    checkOutput(file, [extension]);
    if (logs.some((log) => resolve(log) === resolve(file)))
      throw new PellucidError('invalid-argument', 'This is one of the logs, and would be overwritten.', {
        file,
      });
  }
  const sessions = await readSessions(logs);
  const analysis = analyze(sessions);
  const profile = profileOf(analysis);
  if (output) writeWhole(output, toJson(profile));
  if (report) writeWhole(report, reportToHtml(analysis));
  if (csv) writeWhole(csv, logToCsv(sessions));

  if (json) return printJson({ ...analysis, profile, warnings: cautionsOf(analysis) });
  print(summaryOf(analysis));
  for (const { title, columns, rows } of tablesOf(analysis))
    print(`\n${title}\n${formatTable([columns, ...rows.map((row) => row.map(formatCell))])}`);
  print(`\nUse it with: --set gaze.enabled=true --set gaze.curve=${profile.settings.gaze.curve}`);
  for (const file of [output, report, csv]) if (file) print(`Wrote ${file}.`);
  warn(cautionsOf(analysis));
}

async function readSessions(logs: readonly string[]): Promise<Session[]> {
  const sessions: Session[][] = [];
  for (const log of logs) sessions.push(parseLog(log, await readInput(log)));
  if (!sessions.flat().some(({ changes }) => changes.length > 0))
    throw new PellucidError('invalid-argument', 'There is no change of level to analyse.', {
      file: logs.join(', '),
    });
  return distinctSessions(sessions.flat());
}
