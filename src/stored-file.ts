import * as v from 'valibot';
import { PellucidError } from './errors.ts';
import { DAMAGED_AT, type JsonKind, parseOfKind } from './json.ts';

/** A kind of JSON file that users keep. Each has a `format` and a `version`. */
export interface StoredKind<Contents> extends JsonKind {
  readonly schema: v.GenericSchema<unknown, Contents>;
}

/** Every refusal names the file. */
export function parseStored<Contents>(kind: StoredKind<Contents>, text: string, file?: string): Contents {
  return checkSchema(kind.schema, parseOfKind(kind, text, file), file, DAMAGED_AT);
}

/** Returns `json` with the schema's defaults filled in, or refuses it and names the first field that is wrong. */
export function checkSchema<Contents>(
  schema: v.GenericSchema<unknown, Contents>,
  json: unknown,
  file?: string,
  prefix = '',
): Contents {
  const { success, output, issues } = v.safeParse(schema, json, { abortEarly: true });
  if (success) return output;
  const [issue] = issues;
  const problem = issue.received === 'undefined' ? 'It is missing' : issue.message.slice(0, 200);
  throw new PellucidError('malformed-file', `${prefix}${v.getDotPath(issue)}: ${problem}.`, {
    file,
  });
}

export const toJson = (contents: object): string => `${JSON.stringify(contents, null, 2)}\n`;
