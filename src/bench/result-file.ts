import { textOf } from '../formats/text/encoding.ts';
import { parseStored } from '../stored-file.ts';
import { type BenchResult, RESULT, RESULT_FORMAT } from './result.ts';

/** Six digits are more than any timing has, and a list of numbers stays on one line. */
export function resultToJson(result: BenchResult): string {
  const rounded = (_: string, value: unknown): unknown =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(6)) : value;
  const text = JSON.stringify(result, rounded, 2);
  return `${text.replace(/\[\n[-+\d.e,\s]+\]/g, (list) => list.replace(/\s+/g, ''))}\n`;
}

export const parseResult = (file: string, bytes: Uint8Array): BenchResult =>
  parseStored(
    { format: RESULT_FORMAT, noun: 'a result of "pellucid bench"', schema: RESULT },
    textOf(bytes),
    file,
  );
