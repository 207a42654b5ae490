import { PellucidError } from '../errors.ts';
import { baseName, fileAt, folderOf, foldName } from './files/paths.ts';
import type { FileSet } from './files/side-files.ts';
import { foreignFormatNamedBy, foreignRefusal } from './foreign-formats.ts';
import type { ModelBatch } from './model.ts';
import { quote, type ReadContext } from './read-context.ts';
import { readFile } from './read-model.ts';
import { FORMATS, formatNamedBy, modelExtensions } from './registry.ts';

/** An elevation grid may be called this too, but beside a model such a file is one of its textures. */
const TEXTURE_NAME = /\.(png|webp|tiff?)$/i;

/**
 * Reads the model among several files: the one called `wanted`, or else every file of the best format in the
 * topmost folder that has one, since those are usually the parts of one thing.
 */
export async function* readFileSet(
  files: FileSet,
  context: ReadContext,
  { container, wanted }: { container?: string; wanted?: string },
): AsyncIterable<ModelBatch> {
  const paths = [...files.keys()].filter((path) => !/(^|\/)(\._|__MACOSX\/)/.test(path));
  const chosen = wanted === undefined ? await chooseModels(paths, files) : pathsCalled(wanted, paths);
  const foreignPath = wanted === undefined ? paths.find(foreignFormatNamedBy) : undefined;
  const foreign = foreignFormatNamedBy(foreignPath ?? '');
  if (
    foreignPath &&
    foreign &&
    (chosen.length === 0 || chosen[0] === foreignPath || (await isTexture(chosen[0], files)))
  )
    throw foreignRefusal(quote(foreignPath), foreign, container);
  if (chosen.length === 0) {
    if (wanted !== undefined)
      throw new PellucidError('file-not-found', 'It is not among the files.', { file: wanted });
    const reason = `None of the files is a model (${modelExtensions().join(', ')}).`;
    throw new PellucidError('unsupported-format', reason, { file: container });
  }

  for (const [path, read] of files) {
    if (chosen.includes(path)) yield* readFile(fileAt(path, await read()), context);
  }
  const used = new Set([...chosen, ...context.usedFiles.values()]);
  for (const path of wanted === undefined ? paths : []) {
    if (!used.has(path) && (formatNamedBy(path) || foreignFormatNamedBy(path)) && !TEXTURE_NAME.test(path))
      context.warn(`Skipped another model, ${quote(path)}.`, { file: container ?? baseName(chosen[0]) });
  }
}

/** Whether a picture that lies among a model's files is one of its textures. A GeoTIFF never is. */
async function isTexture(path: string, files: FileSet): Promise<boolean> {
  const bytes = /\.tiff?$/i.test(path) && (await files.get(path)?.());
  return bytes ? !(await import('./dem/read-geotiff.ts')).isPlacedOnMap(bytes) : TEXTURE_NAME.test(path);
}

const pathsCalled = (name: string, paths: readonly string[]): string[] =>
  paths.filter((path) => foldName(`/${path}`).endsWith(foldName(`/${name}`))).slice(0, 1);

async function chooseModels(paths: readonly string[], files: FileSet): Promise<string[]> {
  if (paths.length === 1) return [...paths];
  const format = FORMATS.find((candidate) => paths.some((path) => formatNamedBy(path) === candidate));
  const named = paths.filter((path) => format && formatNamedBy(path) === format);
  const models = (named.length > 1 && (await format?.topFilesAmong?.(named, files))) || named;
  const [topmost] = models.toSorted((a, b) => a.split('/').length - b.split('/').length);
  // "chair.gltf" and "chair.glb" are one model twice.
  const stems = new Set<string>();
  return models.filter((path) => {
    const stem = path.replace(/\.[^.]*$/, '');
    return folderOf(path) === folderOf(topmost) && !stems.has(stem) && stems.add(stem);
  });
}
