import { Unzlib } from 'fflate';
import { PellucidError } from '../../../errors.ts';
import { hasMagic, viewOf } from '../../bytes.ts';
import { decodePixels } from '../../images/decode-pixels.ts';
import { readImageHeader } from '../../images/image-header.ts';
import type { TiffImage } from './directory.ts';
import { decodeLzw } from './lzw.ts';

/** What each strip or tile of an image holds. */
export interface BlockShape {
  readonly width: number;
  readonly height: number;
  /** In each pixel. */
  readonly samples: number;
}

/** Unpacks one block into `out`, and returns how many bytes it had. It never unpacks much more than fits. */
export type Codec = (packed: Uint8Array, out: Uint8Array) => number | Promise<number>;

export const LERC = 34887;
const NOT_READ: Readonly<Record<number, string>> = {
  2: 'CCITT',
  3: 'CCITT fax',
  4: 'CCITT fax',
  6: 'old-style JPEG',
  34712: 'JPEG 2000',
  50002: 'JPEG XL',
  52546: 'JPEG XL',
};
/** Deflate grows data about 1000 times at most, so this much overshoots a block by 4 MB at most. */
const STEP_BYTES = 1 << 12;

/** Fetches the code for an image's compression. */
export async function codecOf(image: TiffImage, shape: BlockShape, file: string): Promise<Codec> {
  const compression = image.number('Compression') ?? 1;
  switch (compression) {
    case 1:
      return (packed, out) => append(packed, out, 0);
    case 5:
      return decodeLzw;
    case 7:
    case 50001:
      return pictureCodec(image.bytes('JPEGTables'), shape);
    case 8:
    case 32946:
      return inflate;
    case 32773:
      return unpackBits;
    case LERC:
      return lercCodec(image, shape);
    case 34925:
      return (await import('./xz.ts')).decodeXz;
    case 50000:
      return decodeZstd;
    default: {
      const name = NOT_READ[compression] ?? `method ${compression}`;
      const reason = `It is compressed with ${name}, which is not read. Save it again with "gdal_translate -co COMPRESS=DEFLATE".`;
      throw new PellucidError('unsupported-format', reason, { file });
    }
  }
}

/** Copies as much as fits, and returns where it ends. */
function append(bytes: Uint8Array, out: Uint8Array, at: number): number {
  const fitting = bytes.subarray(0, out.length - at);
  out.set(fitting, at);
  return at + fitting.length;
}

function inflate(packed: Uint8Array, out: Uint8Array): number {
  let written = 0;
  const stream = new Unzlib((chunk) => {
    written = append(chunk, out, written);
  });
  for (let at = 0; at < packed.length && written < out.length; at += STEP_BYTES)
    stream.push(packed.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= packed.length);
  return written;
}

function unpackBits(packed: Uint8Array, out: Uint8Array): number {
  let written = 0;
  for (let at = 0; at < packed.length && written < out.length; ) {
    const header = packed[at++];
    if (header < 128) {
      written = append(packed.subarray(at, at + header + 1), out, written);
      at += header + 1;
    } else if (header > 128) {
      out.fill(packed[at++], written, written + 257 - header);
      written += 257 - header;
    }
  }
  return written;
}

async function decodeZstd(packed: Uint8Array, out: Uint8Array): Promise<number> {
  const decoder = new (await import('zstddec')).ZSTDDecoder();
  await decoder.init();
  return append(decoder.decode(packed, out.length), out, 0);
}

/** Each block is a JPEG or WebP file. JPEG blocks may share their tables, which are a file without a picture. */
function pictureCodec(tables: Uint8Array | undefined, { width, height, samples }: BlockShape): Codec {
  const MARKER_BYTES = 2;
  return async (packed, out) => {
    const parts = tables ? [tables.slice(0, -MARKER_BYTES), packed.slice(MARKER_BYTES)] : [packed.slice()];
    const bytes = new Uint8Array(await new Blob(parts).arrayBuffer());
    const header = readImageHeader(bytes);
    if (header?.width !== width || header.height > height || samples > 4)
      throw new Error('a block has the wrong size.');
    const { data } = await decodePixels(bytes, header);
    const length = (data.length / 4) * samples;
    for (let at = 0; at < length; at++) out[at] = data[4 * Math.floor(at / samples) + (at % samples)];
    return length;
  };
}

/** Esri's Limited Error Raster Compression, perhaps packed again. It leaves samples in this machine's byte order. */
async function lercCodec(image: TiffImage, { width, height, samples }: BlockShape): Promise<Codec> {
  const { default: lerc } = await import('lerc');
  const outer = [undefined, inflate, decodeZstd][image.numbers('LercParameters')?.[1] ?? 0];
  return async (packed, out) => {
    let blob = packed;
    if (outer) {
      // Noise makes LERC larger than what it holds, though never by much.
      blob = new Uint8Array(2 * out.length + 1024);
      blob = blob.subarray(0, await outer(packed, blob));
    }
    const [version, , rows, columns, depth] = [0, 1, 2, 3, 4].map((i) =>
      viewOf(blob).getUint32(6 + 4 * i, true),
    );
    if (
      !hasMagic(blob, 'Lerc2 ') ||
      version < 3 ||
      columns !== width ||
      rows > height ||
      (version > 3 && depth > samples)
    )
      throw new Error('its LERC data is wrong.');

    const {
      pixels,
      mask,
      dimCount = 1,
    } = lerc.decode(new Uint8Array(blob).buffer, { returnPixelInterleavedDims: true });
    const [values] = pixels;
    // LERC keeps NaN as a mask, and so too an alpha band that is all or nothing.
    if (dimCount === samples - 1 && values instanceof Uint8Array) {
      for (let at = 0; at < rows * columns * samples; at++) {
        const [pixel, sample] = [Math.floor(at / samples), at % samples];
        out[at] = sample < dimCount ? values[pixel * dimCount + sample] : 255 * (mask?.[pixel] ?? 1);
      }
      return rows * columns * samples;
    }
    if (mask && (values instanceof Float32Array || values instanceof Float64Array))
      for (let at = 0; at < values.length; at++) if (!mask[Math.floor(at / samples)]) values[at] = Number.NaN;
    return append(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), out, 0);
  };
}
