import { Inflate } from 'fflate';
import { messageOf, PellucidError } from '../../errors.ts';
import { hasMagic, viewOf } from '../bytes.ts';
import type { FileSet } from '../files/side-files.ts';
import { checkLimit } from '../limits.ts';
import type { ModelFile } from '../model.ts';
import { quote, type ReadContext } from '../read-context.ts';
import { reread } from '../text/code-pages.ts';
import { decodeText } from '../text/encoding.ts';
import { crc32 } from './crc32.ts';

// The directory is read here because fflate's `unzip` checks neither sizes nor checksums, so that a damaged
// or lying entry would come out silently wrong.

interface Entry {
  readonly path: string;
  readonly encrypted: boolean;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly headerOffset: number;
}

const STORED = 0;
const DEFLATED = 8;
/** A flag of an entry. */
const NAME_IS_UTF8 = 0x800;
/** Kinds of extra field. */
const ZIP64 = 1;
const UNICODE_NAME = 0x7075;
/** A size or an offset with this value is really in the entry's Zip64 field. */
const IN_ZIP64 = 0xffffffff;
/** Deflate grows data about 1000 times at most, so an entry that lies about its size is caught within 64 MB. */
const STEP_BYTES = 1 << 16;

/** The files of an archive. Each is unpacked when it is asked for. */
export function unzip(archive: ModelFile, context: ReadContext): FileSet {
  const origin = { file: archive.name };
  const guarded = <T>(subject: string, read: () => T): T => {
    try {
      return read();
    } catch (cause) {
      if (cause instanceof PellucidError) throw cause;
      const why = cause instanceof RangeError ? 'it is cut off' : messageOf(cause);
      throw new PellucidError('malformed-file', `${subject} is damaged: ${why}.`, { ...origin, cause });
    }
  };
  const entries = guarded('The archive', () => readDirectory(archive.bytes));
  const files = entries.filter(({ path }) => !path.endsWith('/'));
  return new Map(
    files.map((entry) => {
      const read = async (): Promise<Uint8Array> => {
        if (entry.encrypted || (entry.method !== STORED && entry.method !== DEFLATED)) {
          const why = entry.encrypted
            ? 'needs a password'
            : `is packed by method ${entry.method}, not Deflate`;
          throw new PellucidError('unsupported-format', `${quote(entry.path)} ${why}.`, origin);
        }
        context.shared.unzippedBytes += entry.size;
        checkLimit('unzipped bytes', context.shared.unzippedBytes, origin);
        context.claim(entry.size, `Unpacking ${quote(entry.path)}`, origin);
        return guarded(quote(entry.path), () => unpack(archive, entry, context));
      };
      return [entry.path, read];
    }),
  );
}

function readDirectory(bytes: Uint8Array): Entry[] {
  const view = viewOf(bytes);
  const u16 = (offset: number): number => view.getUint16(offset, true);
  const u32 = (offset: number): number => view.getUint32(offset, true);
  const u64 = (offset: number): number => Number(view.getBigUint64(offset, true));

  // The closing record is 22 bytes, and a comment of up to 65,535 may follow it.
  let end = bytes.length - 22;
  while (!hasMagic(bytes, 'PK\x05\x06', end)) {
    if (--end < Math.max(bytes.length - 22 - 0xffff, 0)) throw new Error('it is cut off, or is no zip file');
  }
  let at = hasMagic(bytes, 'PK\x06\x07', end - 20) ? u64(u64(end - 12) + 48) : u32(end + 16);

  const entries: Entry[] = [];
  for (; hasMagic(bytes, 'PK\x01\x02', at); at += 46 + u16(at + 28) + u16(at + 30) + u16(at + 32)) {
    const fields = extraFields(bytes, at + 46 + u16(at + 28), u16(at + 30));
    // Before the name come a version and a checksum.
    const name = decodeText(
      fields.get(UNICODE_NAME)?.subarray(5) ?? bytes.subarray(at + 46, at + 46 + u16(at + 28)),
    );
    const wide = viewOf(fields.get(ZIP64) ?? new Uint8Array(0));
    let wideValues = 0;
    const widened = (value: number): number =>
      value === IN_ZIP64 ? Number(wide.getBigUint64(8 * wideValues++, true)) : value;
    entries.push({
      path: withSlashes(name, (u16(at + 8) & NAME_IS_UTF8) > 0 || fields.has(UNICODE_NAME)).replace(
        /^(\.?\/)+/,
        '',
      ),
      encrypted: (u16(at + 8) & 1) > 0,
      method: u16(at + 10),
      checksum: u32(at + 16),
      size: widened(u32(at + 24)),
      packedSize: widened(u32(at + 20)),
      headerOffset: widened(u32(at + 42)),
    });
  }
  if (entries.length < u16(end + 10)) throw new Error('its list of files is incomplete');
  return entries;
}

function extraFields(bytes: Uint8Array, start: number, length: number): Map<number, Uint8Array> {
  const view = viewOf(bytes);
  const fields = new Map<number, Uint8Array>();
  for (let at = start; at + 4 <= start + length; ) {
    const end = at + 4 + view.getUint16(at + 2, true);
    fields.set(view.getUint16(at, true), bytes.subarray(at + 4, end));
    at = end;
  }
  return fields;
}

/** Some writers put backslashes between folders. In Shift JIS and Big5, that byte can also end a character. */
function withSlashes(name: string, isUtf8: boolean): string {
  if (!name.includes('\\')) return name;
  const codePages = isUtf8 ? [] : (['shift_jis', 'big5'] as const);
  const isInCharacters = codePages.some((page) => reread(name, page)?.includes('\\') === false);
  return isInCharacters ? name : name.replaceAll('\\', '/');
}

function unpack({ name, bytes }: ModelFile, entry: Entry, context: ReadContext): Uint8Array {
  const view = viewOf(bytes);
  const { headerOffset: header } = entry;
  const start = header + 30 + view.getUint16(header + 26, true) + view.getUint16(header + 28, true);
  const packed = bytes.subarray(start, start + entry.packedSize);

  const unpacked = new Uint8Array(entry.size);
  let length = 0;
  const append = (chunk: Uint8Array): void => {
    if (length + chunk.length > entry.size) throw new Error('it is larger than it says');
    unpacked.set(chunk, length);
    length += chunk.length;
  };
  const inflate = new Inflate(append);
  for (let at = 0; at < packed.length; at += STEP_BYTES) {
    if (at % (16 * STEP_BYTES) === 0) context.progress(`Unpacking ${name}`, at / packed.length);
    const step = packed.subarray(at, at + STEP_BYTES);
    if (entry.method === STORED) append(step);
    else inflate.push(step, at + STEP_BYTES >= packed.length);
  }
  if (length < entry.size || crc32(unpacked) !== entry.checksum) throw new Error('its checksum is wrong');
  return unpacked;
}
