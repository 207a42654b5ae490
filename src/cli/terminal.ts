import type { Progress } from '../progress.ts';

// Results go to standard output. Everything else goes to standard error, so that `--json` stays clean.

const BAR_CELLS = 20;
const CLEAR_LINE = '\r\x1b[K';

let shownLine = '';

/** Redraws the one line of progress. Off a terminal it shows nothing. */
export function showProgress({ stage, fraction }: Progress): void {
  if (!process.stderr.isTTY) return;
  const bar = '█'.repeat(Math.round(Math.min(Math.max(fraction, 0), 1) * BAR_CELLS)).padEnd(BAR_CELLS, '░');
  const line = `${bar} ${plain(stage)}`.slice(0, (process.stderr.columns || 80) - 1);
  if (line !== shownLine) process.stderr.write(CLEAR_LINE + line);
  shownLine = line;
}

export function clearProgress(): void {
  if (shownLine) process.stderr.write(CLEAR_LINE);
  shownLine = '';
}

/** A result, for people. */
export const print = (text = ''): void => printRaw(`${plain(text)}\n`);

export const printJson = (value: unknown): void => printRaw(`${JSON.stringify(value, null, 2)}\n`);

export function printRaw(text: string): void {
  clearProgress();
  process.stdout.write(text);
}

/** A remark beside the result. */
export function tell(text: string): void {
  clearProgress();
  process.stderr.write(`${plain(text)}\n`);
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) tell(`warning: ${warning}`);
}

/** Lines up cells. The first column is set to the left, and the others to the right. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widthOf(0)) : cell.padStart(widthOf(column));
  return rows.map((row) => `  ${row.map(pad).join('  ')}`.trimEnd()).join('\n');
}

/** Names come from files, and must not be able to send commands to a terminal. */
const plain = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, '�');
