import type { ModelFile } from '../model.ts';

export const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
export const folderOf = (path: string): string => path.slice(0, Math.max(path.lastIndexOf('/'), 0));
export const joinPath = (folder: string, name: string): string => (folder ? `${folder}/${name}` : name);
/** In lower case, without the dot. */
export const extensionOf = (path: string): string => /\.([^./]+)$/.exec(path)?.[1].toLowerCase() ?? '';
export const stemOf = (path: string): string => baseName(path).replace(/\.[^.]+$/, '');

export const fileAt = (path: string, bytes: Uint8Array): ModelFile => ({ path, name: baseName(path), bytes });

/** Equal for names that Windows or macOS take to be the same. */
export const foldName = (name: string): string => name.normalize('NFC').toLowerCase();

/** Undoes URL escapes, unless the text merely has a percent sign in it. */
export function unescapeUrl(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

const OTHER_HOST = /^(?!file:)([a-z][a-z0-9+.-]+:|\/\/)/i;
const ABSOLUTE = /^(file:|[a-z]:|\/)/i;

const withSlashes = (path: string): string => path.replaceAll('\\', '/');

/** Why there is no file for a reference, as the end of a sentence. */
export function whyMissing(reference: string, referrer: string): string {
  const path = withSlashes(reference.trim());
  if (OTHER_HOST.test(path)) return 'is a URL, and those are not fetched';
  const leaves = path.startsWith('../') && resolveInside(folderOf(referrer), path) === undefined;
  return leaves ? "lies outside the model's folder, where nothing is read" : 'was not found';
}

/**
 * The paths at which to look for a file that `referrer` names, best first. This is the one rule for side files.
 * Every path is relative to the root, stays inside it, and goes through no hidden file or folder.
 */
export function candidatePaths(reference: string, referrer: string): string[] {
  const written = reference.trim().replace(/^"(.*)"$/, '$1');
  const spellings = [unescapeUrl(written), written].map(withSlashes);
  const asWritten = spellings.filter((path) => !ABSOLUTE.test(path) && !OTHER_HOST.test(path));
  // A path from the author's machine still tells the file's name, and often its folder.
  const nearby = spellings.flatMap((path) => {
    const parts = path.replace(/^[a-z]:/i, '').split('/');
    const name = parts[parts.length - 1];
    const folder = parts.at(-2) ?? '';
    return [name, ...(/^[^.:]+$/.test(folder) ? [`${folder}/${name}`] : []), `textures/${name}`];
  });
  const resolved = [...asWritten, ...nearby].map((path) => resolveInside(folderOf(referrer), path));
  return [...new Set(resolved.filter((path) => path !== undefined))];
}

function resolveInside(folder: string, path: string): string | undefined {
  if (/(^|\/)\.{0,2}$|[\p{Cc}:]/u.test(path)) return undefined;
  const parts = folder ? folder.split('/') : [];
  for (const part of path.split('/')) {
    if (part === '..') {
      if (parts.pop() === undefined) return undefined;
    } else if (part !== '.' && part !== '') {
      if (part.startsWith('.')) return undefined;
      parts.push(part);
    }
  }
  return parts.join('/');
}
