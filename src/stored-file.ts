import * as v from 'valibot';
import { messageOf, PellucidError } from './errors.ts';

/** A kind of JSON file that users keep. Each has a `format` and a `version`. */
export interface StoredKind<Contents> {
  readonly format: string;
  /** Such as "a study log". */
  readonly noun: string;
  readonly schema: v.GenericSchema<unknown, Contents>;
}

/** Every refusal names the file. */
export function parseStored<Contents>(
  { format, noun, schema }: StoredKind<Contents>,
  text: string,
  file?: string,
): Contents {
  const refuse = (reason: string): PellucidError => new PellucidError('unsupported-format', reason, { file });
  if (!/^\s*(\{|$)/.test(text)) throw refuse(`This is not ${noun}. Pellucid saves one as JSON.`);
  const json = parseJson(text, file) as { format?: unknown; version?: unknown };
  if (json.format !== format) throw refuse(`This is not ${noun}: its format is not "${format}".`);
  if (json.version !== 1)
    throw refuse(`This file has version ${JSON.stringify(json.version)}. Only version 1 can be read.`);
  const { success, output, issues } = v.safeParse(schema, json, { abortEarly: true });
  if (success) return output;
  const reason = `The file is damaged at ${v.getDotPath(issues[0])}. ${issues[0].message}.`;
  throw new PellucidError('malformed-file', reason, { file });
}

export function parseJson(text: string, file?: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (cause) {
    const position = Number(/position (\d+)/.exec(messageOf(cause))?.[1] ?? Number.NaN);
    const line = position >= 0 ? text.slice(0, position).split('\n').length : undefined;
    throw new PellucidError('malformed-file', 'This is not JSON, or it is cut off.', { file, line, cause });
  }
}

export const toJson = (contents: object): string => `${JSON.stringify(contents, null, 2)}\n`;
