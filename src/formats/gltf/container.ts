import { PellucidError } from '../../errors.ts';
import { parseJson } from '../../json.ts';
import { hasMagic, viewOf } from '../bytes.ts';
import { checkLimit } from '../limits.ts';
import type { ModelFile } from '../model.ts';
import { quote, type ReadContext } from '../read-context.ts';
import { decodeText, narrowText } from '../text/encoding.ts';
import { checkGltf, type Gltf } from './schema.ts';

/** A glTF file while it is being read. */
export interface GltfFile {
  readonly json: Gltf;
  readonly file: ModelFile;
  readonly context: ReadContext;
  /** The binary chunk of a GLB. */
  readonly chunk: Uint8Array | undefined;
  readonly warn: (text: string) => void;
  readonly fail: (reason: string) => never;
}

const SUPPORTED_EXTENSIONS = new Set([
  'EXT_mesh_gpu_instancing',
  'EXT_meshopt_compression',
  'EXT_texture_avif',
  'EXT_texture_webp',
  'KHR_draco_mesh_compression',
  'KHR_materials_emissive_strength',
  'KHR_materials_pbrSpecularGlossiness',
  'KHR_materials_transmission',
  'KHR_materials_unlit',
  'KHR_mesh_quantization',
  'KHR_meshopt_compression',
  'KHR_node_visibility',
  'KHR_texture_basisu',
  'KHR_texture_transform',
]);
/** The shape is right without these, even where a file requires them. */
const APPEARANCE_ONLY = /^[A-Z0-9]+_(materials|lights|texture|techniques|animation)_/;

/** Finds the JSON of a .gltf or .glb file, and checks it. */
export function openContainer(file: ModelFile, context: ReadContext): GltfFile {
  const origin = { file: file.name };
  const warn = (text: string): void => context.warn(text, origin);
  const fail = (reason: string): never => {
    throw new PellucidError('malformed-file', reason, origin);
  };
  const refuse = (reason: string): never => {
    throw new PellucidError('unsupported-format', reason, origin);
  };
  const refuseOldVersion = (): never => refuse('This is glTF 1. Convert it to glTF 2.');

  const isBinary = hasMagic(file.bytes, 'glTF');
  if (isBinary && file.bytes[4] === 1) refuseOldVersion();
  const { text, chunk } = isBinary ? splitChunks(file.bytes, fail) : { text: file.bytes, chunk: undefined };
  const raw = readJson(text, file.name, isBinary);
  if (!raw.asset && !raw.meshes && !raw.nodes) return fail('This is JSON, but not glTF: it has no "asset".');
  if (raw.meshes && !Array.isArray(raw.meshes) && /^1/.test(versionOf(raw))) refuseOldVersion();
  if (!/^2\.\d+$/.test(versionOf(raw))) warn(`The version ${quote(versionOf(raw))} is read as glTF 2.0.`);
  if (Array.isArray(raw.nodes)) checkLimit('objects', raw.nodes.length, origin);

  const json = checkGltf(raw, file.name, warn);
  for (const extension of new Set([...json.extensionsRequired, ...json.extensionsUsed])) {
    if (SUPPORTED_EXTENSIONS.has(extension)) continue;
    if (json.extensionsRequired.includes(extension) && !APPEARANCE_ONLY.test(extension))
      refuse(`It requires the extension ${quote(extension)}, which is not supported.`);
    warn(`Skipped the extension ${quote(extension)}.`);
  }
  return { json, file, context, chunk, warn, fail };
}

function versionOf({ asset }: Record<string, unknown>): string {
  const version = (asset as { version?: unknown } | undefined)?.version;
  return typeof version === 'string' || typeof version === 'number' ? String(version) : '';
}

function splitChunks(bytes: Uint8Array, fail: GltfFile['fail']): { text: Uint8Array; chunk?: Uint8Array } {
  const chunkAt = (offset: number): Uint8Array => {
    const end = offset + 8 + (offset + 8 <= bytes.length ? viewOf(bytes).getUint32(offset, true) : 0);
    if (end > bytes.length)
      fail(`The file is cut off: it has ${bytes.length} bytes, and needs at least ${end}.`);
    return bytes.subarray(offset + 8, end);
  };
  const text = chunkAt(12);
  if (!hasMagic(bytes, 'JSON', 16)) fail('The first chunk is not JSON.');
  const next = 20 + text.length;
  return { text, chunk: hasMagic(bytes, 'BIN', next + 4) ? chunkAt(next) : undefined };
}

function readJson(bytes: Uint8Array, file: string, isBinary: boolean): Record<string, unknown> {
  // The chunk should be padded with spaces, and is sometimes padded with zeros.
  const narrow = narrowText(bytes);
  checkLimit('bytes of JSON', narrow.length, { file });
  const text = decodeText(narrow.subarray(0, narrow.findLastIndex((byte) => byte !== 0) + 1));
  if (!/^\s*\{/.test(text))
    throw new PellucidError('malformed-file', 'This is not a glTF file: it is neither GLB nor JSON.', {
      file,
    });
  return parseJson(text, file, { hasLines: !isBinary }) as Record<string, unknown>;
}
