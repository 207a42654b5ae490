import { readdir, readFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { readScene, type SideFiles } from '../../src/formats/read-scene.ts';
import type { Scene } from '../../src/scene/scene.ts';

export const folderOnDisk = (root: string): SideFiles => ({
  read: (path) => readFile(join(root, path)).catch(() => undefined),
  list: (folder) => readdir(join(root, folder)).catch(() => []),
});

export const openFromDisk = async (path: string): Promise<Scene> =>
  readScene(basename(path), await readFile(path), folderOnDisk(dirname(path)));
