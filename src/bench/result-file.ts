import * as v from 'valibot';
import { messageOf, PellucidError } from '../errors.ts';
import { decodeText, narrowText } from '../formats/text/encoding.ts';
import { type BenchResult, RESULT, RESULT_FORMAT } from './result.ts';

/** Six digits are more than any timing has, and a list of numbers stays on one line. */
export function resultToJson(result: BenchResult): string {
  const rounded = (_: string, value: unknown): unknown =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(6)) : value;
  const text = JSON.stringify(result, rounded, 2);
  return `${text.replace(/\[\n[-+\d.e,\s]+\]/g, (list) => list.replace(/\s+/g, ''))}\n`;
}

export function parseResult(file: string, bytes: Uint8Array): BenchResult {
  const json = parseJson(file, decodeText(narrowText(bytes))) as Partial<BenchResult> | null;
  if (json?.format !== RESULT_FORMAT)
    throw new PellucidError('unsupported-format', 'This is not a result of "pellucid bench".', { file });
  if (json.version !== 1) {
    const reason = `This result has version ${json.version}. Only version 1 can be read.`;
    throw new PellucidError('unsupported-format', reason, { file });
  }
  const { success, output, issues } = v.safeParse(RESULT, json, { abortEarly: true });
  if (success) return output;
  const reason = `The result is damaged at ${v.getDotPath(issues[0])}. ${issues[0].message}.`;
  throw new PellucidError('malformed-file', reason, { file });
}

export function parseJson(file: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const position = Number(/position (\d+)/.exec(messageOf(cause))?.[1] ?? Number.NaN);
    const line = position >= 0 ? text.slice(0, position).split('\n').length : undefined;
    throw new PellucidError('malformed-file', 'This is not JSON, or it is cut off.', { file, line, cause });
  }
}
