import { PellucidError } from '../errors.ts';
import { checkLimit } from './limits.ts';
import type { ModelBatch, ModelFile } from './model.ts';
import type { ReadContext } from './read-context.ts';
import { type Format, formatNamedBy, formatOf, modelExtensions } from './registry.ts';
import { isWholeBinaryStl } from './stl/layout.ts';
import { openingText } from './text/encoding.ts';

/** Files that are often downloaded in place of a model, each with its message. */
const STAND_INS: readonly [RegExp, string][] = [
  [
    /^\s*<(!doctype html|html)/i,
    'This is a web page, not a model. Check the address, or download the raw file.',
  ],
  [
    /^version https:\/\/git-lfs/,
    'This is a Git LFS pointer, not a model. Run "git lfs pull" to get the file.',
  ],
];

/** Reads one file of any format. */
export async function* readFile(file: ModelFile, context: ReadContext): AsyncIterable<ModelBatch> {
  const origin = { file: file.name };
  checkLimit('bytes', file.bytes.length, origin);
  if (file.bytes.length === 0) throw new PellucidError('malformed-file', 'The file is empty.', origin);
  const opening = openingText(file.bytes, 256);
  const standIn = STAND_INS.find(([pattern]) => pattern.test(opening));
  if (standIn) throw new PellucidError('malformed-file', standIn[1], origin);

  context.progress(`Parsing ${file.name}`, 0);
  context.countInput(file);
  const read = await (await checkedFormatOf(file, opening)).load();
  try {
    let isEmpty = true;
    let isFirst = true;
    for await (const batch of read(file, context)) {
      isEmpty &&= batch.objects.length === 0;
      yield isFirst ? { ...batch, header: { name: file.name, ...batch.header } } : batch;
      isFirst = false;
    }
    if (isEmpty) context.warn('The file holds nothing to draw.', origin);
    context.progress(`Parsing ${file.name}`, 1);
  } catch (cause) {
    if (!(cause instanceof RangeError && /alloc|memory/i.test(cause.message))) throw cause;
    throw new PellucidError('out-of-memory', 'The model does not fit in memory.', { ...origin, cause });
  }
}

async function checkedFormatOf(file: ModelFile, opening: string): Promise<Format> {
  const format = formatOf(file);
  // A file that looks like what it is called is none of the foreign formats.
  const looksRight =
    format?.hasSignature?.(file.bytes, opening) || format?.resembles?.(file.bytes, openingText(file.bytes));
  if (format && looksRight && format === formatNamedBy(file.name)) return format;
  const { foreignFormatNamedBy, foreignFormatOpeningWith, foreignRefusal } = await import(
    './foreign-formats.ts'
  );
  // Several foreign formats are zip files, with a thumbnail that would pass for terrain.
  const isDoubtful = !format?.hasSignature?.(file.bytes, opening) || format.extensions.includes('zip');
  // The header of a binary STL file is free text, which often names the program that wrote it.
  const signed = isWholeBinaryStl(file.bytes) ? undefined : foreignFormatOpeningWith(opening);
  const foreign = signed ?? (isDoubtful ? foreignFormatNamedBy(file.name) : undefined);
  if (foreign) throw foreignRefusal('This file', foreign, file.name);
  if (format) return format;
  const reason = `This is not a format that can be opened. Those are ${modelExtensions().join(', ')}.`;
  throw new PellucidError('unsupported-format', reason, { file: file.name });
}
