import { hasMagic } from './bytes.ts';
import { ELEVATION_FORMATS } from './dem/formats.ts';
import { extensionOf } from './files/paths.ts';
import type { FileSet } from './files/side-files.ts';
import { inOneBatch, type ModelFile, type Reader } from './model.ts';
import { isWholeBinaryStl } from './stl/layout.ts';
import { openingText } from './text/encoding.ts';

export interface Format {
  /** In lower case, without the dot. */
  readonly extensions: readonly string[];
  /** Whether a file surely is of this format, whatever it is called. `opening` is its start, as text. */
  readonly hasSignature?: (bytes: Uint8Array, opening: string) => boolean;
  /** Whether a file with no known extension seems to be of this format. */
  readonly resembles?: (bytes: Uint8Array, opening: string) => boolean;
  /** Whether its reader finds its side files, and refuses a file that is plainly bad, before the first batch. */
  readonly isCheckedUpFront?: boolean;
  /** Of several files of this format, those that are not the side files of others. */
  readonly topFilesAmong?: (paths: readonly string[], files: FileSet) => Promise<string[]>;
  /** Fetches the reader's code, on first use. */
  readonly load: () => Promise<Reader>;
}

const loadZipReader = async (): Promise<Reader> => (await import('./zip/read-zip.ts')).readZip;

/** Every format that can be opened. Among several files, the format that comes first here is the model. */
export const FORMATS: readonly Format[] = [
  {
    extensions: ['pellucid'],
    hasSignature: (bytes) => hasMagic(bytes, 'PELLUCID') && bytes[11] === 0,
    isCheckedUpFront: true,
    load: async () => (await import('./pack/read-pack.ts')).readPack,
  },
  {
    extensions: ['glb', 'gltf'],
    hasSignature: (bytes) => hasMagic(bytes, 'glTF') && bytes[5] === 0,
    resembles: (_, opening) => /^\s*\{\s*"/.test(opening),
    load: async () => inOneBatch((await import('./gltf/read-gltf.ts')).readGltf),
  },
  {
    extensions: ['obj'],
    resembles: (_, opening) => /^[ \t]*(v[ \t]+[-+.\d]|mtllib[ \t])/m.test(opening),
    load: async () => (await import('./obj/read-obj.ts')).readObj,
  },
  {
    extensions: ['ply'],
    hasSignature: (_, opening) => /^ply[ \t]*[\r\n]/i.test(opening),
    load: async () => inOneBatch((await import('./ply/read-ply.ts')).readPly),
  },
  {
    extensions: ['stl'],
    resembles: (bytes, opening) => isWholeBinaryStl(bytes) || /^\s*solid\b/i.test(opening),
    load: async () => inOneBatch((await import('./stl/read-stl.ts')).readStl),
  },
  {
    // The zip reader takes an .ifczip by its signature. It is named here so that it opens together with .ifc files.
    extensions: ['ifc', 'ifczip'],
    hasSignature: (_, opening) => /^\s*ISO-10303-21\s*;.*FILE_SCHEMA\s*\(\s*\(\s*'IFC/is.test(opening),
    isCheckedUpFront: true,
    load: async () => (await import('./ifc/read-ifc.ts')).readIfc,
  },
  {
    extensions: ['step', 'stp'],
    resembles: (_, opening) => /^\s*ISO-10303-21\s*;/i.test(opening),
    isCheckedUpFront: true,
    topFilesAmong: async (...set) => (await import('./step/top-files.ts')).topFilesAmong(...set),
    load: async () => (await import('./step/read-step.ts')).readStep,
  },
  {
    extensions: ['iges', 'igs'],
    resembles: (_, opening) => /^.{72}S[ 0]{6}1/.test(opening),
    isCheckedUpFront: true,
    load: async () => (await import('./step/read-iges.ts')).readIges,
  },
  // The zip reader tells a 3MF package by what is in it.
  { extensions: ['3mf'], load: loadZipReader },
  {
    extensions: ['zip'],
    hasSignature: (bytes) => hasMagic(bytes, 'PK\x03\x04'),
    load: loadZipReader,
  },
  ...ELEVATION_FORMATS,
];

/** Every extension that can be opened, with its dot. */
export const modelExtensions = (): string[] =>
  FORMATS.flatMap((format) => format.extensions.map((extension) => `.${extension}`));

export const formatNamedBy = (path: string): Format | undefined =>
  FORMATS.find((format) => format.extensions.includes(extensionOf(path)));

/** Undefined if the file is of none. */
export function formatOf({ name, bytes }: ModelFile): Format | undefined {
  const opening = openingText(bytes);
  return (
    FORMATS.find((candidate) => candidate.hasSignature?.(bytes, opening)) ??
    formatNamedBy(name) ??
    FORMATS.find((candidate) => candidate.resembles?.(bytes, opening))
  );
}
