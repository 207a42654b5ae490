import { extensionOf } from '../files/paths.ts';
import { sideFilesOf } from '../files/side-files.ts';
import { checkLimit } from '../limits.ts';
import type { ModelBatch, ModelFile } from '../model.ts';
import type { ReadContext } from '../read-context.ts';
import { readFileSet } from '../read-file-set.ts';
import { readFile } from '../read-model.ts';
import { unzip } from './unzip.ts';

/** The model in a zip file. Its side files come from the same archive, and from nowhere else. */
export async function* readZip(file: ModelFile, context: ReadContext): AsyncIterable<ModelBatch> {
  checkLimit('levels of zip files', context.archiveDepth + 1, { file: file.name });
  const files = unzip(file, context);
  const inside = context.inside(sideFilesOf(files));
  if (
    extensionOf(file.name) === '3mf' ||
    [...files.keys()].some((path) => /^3D\/[^/]*\.model$/i.test(path))
  ) {
    yield await (await import('../3mf/read-3mf.ts')).read3mf(file.name, [...files.keys()], inside);
    return;
  }
  const [only, ...others] = [...files].filter(([path]) => extensionOf(path) === 'ifc');
  // An .ifczip is one IFC file, which people know by the outer name. The inner one is often "002.ifc" or the like.
  if (extensionOf(file.name) === 'ifczip' && only && others.length === 0)
    yield* readFile({ path: only[0], name: file.name, bytes: await only[1]() }, inside);
  else yield* readFileSet(files, inside, { container: file.name });
}
