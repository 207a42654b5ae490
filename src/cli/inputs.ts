import { randomUUID } from 'node:crypto';
import { access, constants, readdir, readFile, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import { PellucidError } from '../errors.ts';
import { checkLimit } from '../formats/limits.ts';
import { findSideFiles, type ReadOptions, readScene, type SideFiles } from '../formats/read-scene.ts';
import { BUILTIN_SCENES, builtinScene, isBuiltinScene } from '../scene/builtin/index.ts';
import type { Scene } from '../scene/scene.ts';
import { fileError } from './file-error.ts';
import { showProgress } from './terminal.ts';

/** An input, in the form that the local server hands to a page. */
export interface SharedFiles {
  /** What the page loads: a path on the server, or the name of a built-in scene. */
  readonly url: string;
  readonly name: string;
  /** Each path on the server, with the file on disk that answers it. */
  readonly files: ReadonlyMap<string, string>;
}

/** Reads a model or a built-in scene in this process. */
export async function openScene(input: string, options: ReadOptions = {}): Promise<Scene> {
  if (isBuiltinScene(input)) return builtinScene(input);
  const bytes = await readInput(input);
  return readScene(basename(input), bytes, await filesBeside(input), {
    onProgress: showProgress,
    ...options,
  });
}

/** A model with its side files, or a built-in scene. A bad one is refused here, before any browser starts. */
export async function shareModel(input: string, options: ReadOptions = {}): Promise<SharedFiles> {
  if (isBuiltinScene(input)) {
    // Only building a scene checks its name and options, and a plain name needs no check.
    if (!BUILTIN_SCENES.some(({ name }) => name === input)) await builtinScene(input);
    return { url: input, name: input, files: new Map() };
  }
  const bytes = await readInput(input);
  const job = { onProgress: showProgress, ...options };
  return share(input, await findSideFiles(basename(input), bytes, await filesBeside(input), job));
}

/** One file that is not a model, such as a photo. */
export async function shareFile(path: string): Promise<SharedFiles> {
  await checkInput(path);
  return share(path, new Map());
}

export async function readInput(path: string): Promise<Uint8Array> {
  await checkInput(path);
  return readFile(path).catch((cause) => Promise.reject(fileError(path, 'read', cause)));
}

async function checkInput(path: string): Promise<void> {
  const info = await access(path, constants.R_OK)
    .then(() => stat(path))
    .catch((cause) => Promise.reject(fileError(path, 'read', cause)));
  if (!info.isFile()) {
    const reason = info.isDirectory()
      ? 'This is a folder. Name a file in it.'
      : 'This is not an ordinary file.';
    throw new PellucidError('file-not-found', reason, { file: path });
  }
  checkLimit('bytes', info.size, { file: path });
}

function share(path: string, sideFiles: ReadonlyMap<string, string>): SharedFiles {
  // Nobody who was not given the address can guess it.
  const prefix = `/files/${randomUUID()}`;
  const name = basename(path);
  const files = new Map([[`${prefix}/${name}`, path]]);
  for (const [asked, found] of sideFiles) files.set(`${prefix}/${asked}`, join(dirname(path), found));
  return { url: `${prefix}/${encodeURIComponent(name)}`, name, files };
}

/** The ordinary files in and below a model's folder. A link that leads out of it is not followed. */
async function filesBeside(model: string): Promise<SideFiles> {
  const folder = dirname(model);
  const roots = [await realpath(folder), dirname(await realpath(model))].map((root) => join(root, sep));
  const read = async (path: string): Promise<Uint8Array | undefined> => {
    const real = await realpath(join(folder, path));
    return roots.some((root) => real.startsWith(root)) ? readInput(real) : undefined;
  };
  return {
    read: (path) =>
      read(path).catch((error) => (error.code === 'limit-exceeded' ? Promise.reject(error) : undefined)),
    list: (path) => readdir(join(folder, path)).catch(() => []),
  };
}
