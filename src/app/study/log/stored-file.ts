import * as v from 'valibot';
import { parseJson } from '../../../bench/result-file.ts';
import { decodeText, narrowText } from '../../../formats/text/encoding.ts';
import { PellucidError } from '../../../index.ts';

/** A kind of JSON file that users keep. */
export interface StoredKind<Contents> {
  readonly format: string;
  /** Such as "study log". */
  readonly noun: string;
  readonly schema: v.GenericSchema<unknown, Contents>;
}

/** Every refusal names the file. */
export function parseStored<Contents>(kind: StoredKind<Contents>, file: string, bytes: Uint8Array): Contents {
  const refuse = (reason: string): PellucidError => new PellucidError('unsupported-format', reason, { file });
  const text = decodeText(narrowText(bytes));
  if (!/^\s*(\{|$)/.test(text)) throw refuse(`This is not a ${kind.noun}. The study page saves one as JSON.`);
  const json = parseJson(file, text) as { format?: unknown; version?: unknown };
  if (json.format !== kind.format)
    throw refuse(`This is not a ${kind.noun}: its format is not "${kind.format}".`);
  if (json.version !== 1)
    throw refuse(
      `This ${kind.noun} has version ${JSON.stringify(json.version)}. Only version 1 can be read.`,
    );
  const { success, output, issues } = v.safeParse(kind.schema, json, { abortEarly: true });
  if (success) return output;
  const reason = `The ${kind.noun} is damaged at ${v.getDotPath(issues[0])}. ${issues[0].message}.`;
  throw new PellucidError('malformed-file', reason, { file });
}

export const toJson = (contents: object): string => `${JSON.stringify(contents, null, 2)}\n`;
