import { messageOf, PellucidError } from '../errors.ts';
import type { JobOptions } from '../progress.ts';
import { download } from './files/download.ts';
import { baseName, fileAt } from './files/paths.ts';
import { type FileSet, NO_SIDE_FILES, sideFilesOf } from './files/side-files.ts';
import { checkLimit } from './limits.ts';
import type { Model } from './model.ts';
import { ReadContext, type ReaderOptions } from './read-context.ts';
import { readFile, readFileSet } from './read-model.ts';

/** Where a model comes from, in a form that can be sent to a worker. */
export type Source = { readonly name?: string } & Pick<ReaderOptions, 'elevation'> &
  ({ readonly url: string } | { readonly bytes: Uint8Array } | { readonly files: ReadonlyMap<string, Blob> });

/** The whole of a load but for making the scene. This is the job that the worker does. */
export async function readSource(source: Source, job: JobOptions): Promise<Model> {
  const options = { ...job, elevation: source.elevation };
  if ('files' in source) {
    const files: FileSet = new Map(
      [...source.files].map(([path, blob]) => [path, () => readBlob(path, blob)]),
    );
    const context = new ReadContext(sideFilesOf(files), options);
    return {
      objects: await readFileSet(files, context, { wanted: source.name }),
      warnings: context.warnings,
    };
  }
  const { file, sideFiles } =
    'url' in source
      ? await download(source.url, source.name, job)
      : { file: fileAt(source.name ?? 'model', source.bytes), sideFiles: NO_SIDE_FILES };
  const context = new ReadContext(sideFiles, options);
  return { objects: await readFile(file, context), warnings: context.warnings };
}

async function readBlob(path: string, blob: Blob): Promise<Uint8Array> {
  const file = baseName(path);
  checkLimit('bytes', blob.size, { file });
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch (cause) {
    throw new PellucidError('file-not-found', `It could not be read: ${messageOf(cause)}`, { file, cause });
  }
}
