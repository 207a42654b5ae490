import { baseName, unescapeUrl } from '../../formats/files/paths.ts';
import { formatNamedBy } from '../../formats/registry.ts';
import { BUILTIN_SCENES, type BuiltinScene } from '../../scene/builtin/index.ts';
import type { SceneAddress } from './address.ts';

/** A model to open: at an address, or among files of the user's. */
export interface Source extends SceneAddress {
  readonly files?: readonly File[];
}

export const builtinOf = ({ scene }: Source): BuiltinScene | undefined =>
  BUILTIN_SCENES.find(({ name }) => name === scene?.split('?')[0]);

/** Named after the folder that the files came in, or else after the first model among them. */
export function sourceOfFiles(files: readonly File[]): Source {
  const model = files.find(({ name }) => formatNamedBy(name)) ?? files[0];
  return { files, name: model.webkitRelativePath.split('/')[0] || model.name };
}

export function titleOf(source: Source): string {
  const path = source.scene?.startsWith('data:') ? '' : source.scene?.replace(/[?#].*/, '');
  return builtinOf(source)?.title ?? source.name ?? (unescapeUrl(baseName(path ?? '')) || 'Model');
}
