/** JSON syntax and headers. Schemas are in `stored-file.ts`, so that the first download needs no schema library. */
import { messageOf, PellucidError } from './errors.ts';

/** What the header of a JSON file that users keep must say. */
export interface JsonKind {
  readonly format: string;
  /** Such as "a study log". */
  readonly noun: string;
  /** The newest that can be read, and 1 by default. Every earlier one can be read too. */
  readonly version?: number;
}

/** Why `json` is not of this kind, or not of a version that can be read. Undefined if it is. */
export function headerProblem({ format, noun, version = 1 }: JsonKind, json: unknown): string | undefined {
  const header = (json ?? {}) as { format?: unknown; version?: unknown };
  if (header.format !== format) return `This is not ${noun}: its format is not "${format}".`;
  const readable = Array.from({ length: version }, (_, index) => index + 1);
  if (readable.includes(header.version as number)) return undefined;
  return `This file has version ${JSON.stringify(header.version)}. Only version ${readable.join(' or ')} can be read.`;
}

/** Goes before the path of a field, and what is wrong with it. */
export const DAMAGED_AT = 'The file is damaged at ';

/** Refuses text that is not JSON with this kind's header. The rest of it is not checked. */
export function parseOfKind(kind: JsonKind, text: string, file?: string): unknown {
  const refuse = (reason: string): PellucidError => new PellucidError('unsupported-format', reason, { file });
  if (!/^\s*(\{|$)/.test(text)) throw refuse(`This is not ${kind.noun}. Pellucid saves one as JSON.`);
  const json = parseJson(text, file);
  const problem = headerProblem(kind, json);
  if (problem) throw refuse(problem);
  return json;
}

/** `JSON.parse`, with an error that names the file and, unless the text is a chunk of a binary file, the line. */
export function parseJson(text: string, file?: string, { hasLines = true } = {}): unknown {
  const json = text.replace(/^\uFEFF/, '');
  try {
    return JSON.parse(json);
  } catch (cause) {
    const position = errorPosition(messageOf(cause), json);
    const line = hasLines && position >= 0 ? json.slice(0, position).split(/\r\n?|\n/).length : undefined;
    const isCutOff = position >= json.trimEnd().length || !json.trimEnd().endsWith('}');
    const reason = /^\s*\{/.test(json)
      ? `The JSON is ${isCutOff ? 'cut off' : 'malformed'}: ${messageOf(cause).replace(/[\s\p{Cc}]+/gu, ' ')}.`
      : 'This is not JSON, or it is cut off.';
    throw new PellucidError('malformed-file', reason, { file, line, cause });
  }
}

/** Where `JSON.parse` stopped, or NaN. V8 states it, or else quotes the text from ten characters before it. */
function errorPosition(message: string, text: string): number {
  const excerpt = /, \.\.\."(.*)"(?:\.\.\.)? is not valid JSON$/s.exec(message)?.[1];
  return excerpt ? text.indexOf(excerpt) + 10 : Number(/position (\d+)/.exec(message)?.[1]);
}
