import { messageOf, PellucidError } from '../errors.ts';
import type { JobOptions } from '../progress.ts';
import type { MeshData } from '../scene/mesh.ts';
import type { PartOptions } from '../scene/worker-job.ts';
import { download } from './files/download.ts';
import { baseName, fileAt } from './files/paths.ts';
import { type FileSet, NO_SIDE_FILES, sideFilesOf } from './files/side-files.ts';
import { checkLimit } from './limits.ts';
import { inPieces, type ModelBatch } from './model.ts';
import { ReadContext, type ReaderOptions } from './read-context.ts';
import { readFile } from './read-model.ts';
import { formatNamedBy } from './registry.ts';

/** The page takes in each message in one task. */
const OBJECTS_PER_MESSAGE = 512;
const LARGE_MESH_VERTICES = 50_000;

/** Where a model comes from, in a form that can be sent to a worker. */
export type Source = { readonly name?: string } & Pick<ReaderOptions, 'elevation'> &
  ({ readonly url: string } | { readonly bytes: Uint8Array } | { readonly files: ReadonlyMap<string, Blob> });

/** The worker's job: hands over each batch of the model as a part, and returns the warnings. */
export async function readSource(
  source: Source,
  { onPart, ...job }: PartOptions<ModelBatch>,
): Promise<string[]> {
  const { batches, context } = await open(source, job);
  for await (const batch of batches) {
    for (const { mesh } of batch.objects) if (isLarge(mesh) && !mesh.checkedBounds) await check(mesh);
    for (const piece of inPieces(batch, OBJECTS_PER_MESSAGE)) onPart?.(piece);
  }
  return context.warnings;
}

const isLarge = ({ positions }: MeshData): boolean => positions.length >= 3 * LARGE_MESH_VERTICES;

/** The page's thread would check a large mesh in one long task. */
async function check(mesh: MeshData): Promise<void> {
  const { createMesh } = await import('../scene/mesh.ts');
  Object.assign(mesh, { checkedBounds: createMesh(mesh).bounds });
}

async function open(
  source: Source,
  job: JobOptions,
): Promise<{ batches: AsyncIterable<ModelBatch>; context: ReadContext }> {
  const options = { ...job, elevation: source.elevation };
  if ('files' in source) {
    const files: FileSet = new Map(
      [...source.files].map(([path, blob]) => [path, () => readBlob(path, blob)]),
    );
    const context = new ReadContext(sideFilesOf(files), options);
    const { readFileSet } = await import('./read-file-set.ts');
    return { batches: readFileSet(files, context, { wanted: source.name }), context };
  }
  // The likely reader is fetched while the file is. A failure shows when it is asked for again.
  if ('url' in source)
    formatNamedBy(source.name ?? source.url.split(/[?#]/)[0])
      ?.load()
      .catch(() => {});
  const { file, sideFiles } =
    'url' in source
      ? await download(source.url, source.name, job)
      : { file: fileAt(source.name ?? 'model', source.bytes), sideFiles: NO_SIDE_FILES };
  const context = new ReadContext(sideFiles, options);
  return { batches: readFile(file, context), context };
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
