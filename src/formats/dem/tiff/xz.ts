import xz from 'xz-decompress';
import { viewOf } from '../../bytes.ts';
import { crc32 } from '../../zip/crc32.ts';

/** The first block's header follows that of the stream, and starts with its size and its flags. */
const BLOCK_HEADER = 12;
const TWO_FILTERS = 1;
const DELTA_FILTER = 3;

/** Unpacks TIFF's "LZMA", which is an .xz stream, until `out` is full. Returns how much was written. */
export async function decodeXz(packed: Uint8Array, out: Uint8Array): Promise<number> {
  const stream = new Uint8Array(packed);
  const distance = takeOutDeltaFilter(stream);
  const reader = new xz.XzReadableStream(new Blob([stream]).stream()).getReader();
  let written = 0;
  while (written < out.length) {
    const { done, value } = await reader.read();
    if (done) break;
    const fitting = value.subarray(0, out.length - written);
    out.set(fitting, written);
    written += fitting.length;
  }
  await reader.cancel();
  if (distance > 0) for (let at = distance; at < written; at++) out[at] += out[at - distance];
  return written;
}

/** libtiff puts xz's delta filter before LZMA2, and the decoder lacks it. Returns its distance, or 0 if there is none. */
function takeOutDeltaFilter(stream: Uint8Array): number {
  const header = stream.subarray(BLOCK_HEADER, BLOCK_HEADER + 4 * stream[BLOCK_HEADER]);
  const [, flags, filter, , distance] = header;
  if (flags !== TWO_FILTERS || filter !== DELTA_FILTER) return 0;
  header[1] = 0;
  header.copyWithin(2, 5).fill(0, -3);
  viewOf(stream).setUint32(BLOCK_HEADER + header.length, crc32(header), true);
  return distance + 1;
}
