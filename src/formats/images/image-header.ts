import { hasMagic, viewOf } from '../bytes.ts';

export interface ImageHeader {
  readonly format: 'png' | 'jpeg' | 'webp' | 'gif' | 'bmp' | 'avif' | 'ktx2' | 'tga';
  readonly width: number;
  readonly height: number;
  /** Whether the file has room for alpha. It may still be opaque. */
  readonly hasAlpha: boolean;
}

/** What an image file says of itself, without decoding it. Undefined if it is no image that we know. */
export function readImageHeader(bytes: Uint8Array): ImageHeader | undefined {
  try {
    const header = headerOf(bytes, viewOf(bytes));
    return header && header.width > 0 && header.height > 0 ? header : undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function headerOf(bytes: Uint8Array, view: DataView): ImageHeader | undefined {
  const header = (
    format: ImageHeader['format'],
    width: number,
    height: number,
    hasAlpha = false,
  ): ImageHeader => ({
    format,
    width,
    height,
    hasAlpha,
  });
  const u16 = (offset: number): number => view.getUint16(offset, true);
  const u32 = (offset: number): number => view.getUint32(offset, true);

  if (hasMagic(bytes, '\x89PNG'))
    return header('png', view.getUint32(16), view.getUint32(20), pngHasAlpha(bytes));
  if (hasMagic(bytes, '\xff\xd8')) {
    const frame = jpegFrameOffset(view);
    return header('jpeg', view.getUint16(frame + 7), view.getUint16(frame + 5));
  }
  if (hasMagic(bytes, 'WEBPVP8 ', 8)) return header('webp', u16(26) & 0x3fff, u16(28) & 0x3fff);
  if (hasMagic(bytes, 'WEBPVP8L', 8))
    return header('webp', (u32(21) & 0x3fff) + 1, ((u32(21) >> 14) & 0x3fff) + 1, (bytes[24] & 16) > 0);
  if (hasMagic(bytes, 'WEBPVP8X', 8))
    return header('webp', (u32(23) >>> 8) + 1, (u32(26) >>> 8) + 1, (bytes[20] & 16) > 0);
  if (hasMagic(bytes, 'GIF8')) return header('gif', u16(6), u16(8), true);
  if (hasMagic(bytes, 'BM')) return header('bmp', u32(18), Math.abs(view.getInt32(22, true)));
  if (hasMagic(bytes, '\xabKTX 20\xbb')) return header('ktx2', u32(20), u32(24), true);
  if (hasMagic(bytes, 'ftypavif', 4)) {
    const size = bytes.subarray(0, 4096).findIndex((_, at) => hasMagic(bytes, 'ispe', at));
    return size < 0 ? undefined : header('avif', view.getUint32(size + 8), view.getUint32(size + 12), true);
  }
  // TGA has no signature: it is known by a true-colour or grey image type, no palette, and a fitting depth.
  const depths = { 2: [24, 32], 3: [8] }[bytes[2] & ~8];
  if (bytes[1] === 0 && depths?.includes(bytes[16])) return header('tga', u16(12), u16(14), bytes[16] === 32);
  return undefined;
}

function pngHasAlpha(bytes: Uint8Array): boolean {
  const ALPHA_CHANNEL = 4;
  if (bytes[25] & ALPHA_CHANNEL) return true;
  for (let at = 8; !hasMagic(bytes, 'IDAT', at + 4); at += 12 + viewOf(bytes).getUint32(at)) {
    if (hasMagic(bytes, 'tRNS', at + 4)) return true;
  }
  return false;
}

/** Where the start-of-frame segment is, which holds the size. */
function jpegFrameOffset(view: DataView): number {
  for (let at = 2; ; ) {
    const marker = view.getUint8(at + 1);
    if (view.getUint8(at) !== 0xff || marker === 0xff) at++;
    else if (marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker)) return at;
    else at += 2 + view.getUint16(at + 2);
  }
}
