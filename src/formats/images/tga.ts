import type { ImageHeader } from './image-header.ts';

const HEADER_BYTES = 18;
const RUN_LENGTH_CODED = 8;
const RIGHT_TO_LEFT = 16;
const TOP_DOWN = 32;
const LONGEST_PACKET = 128;

/** Fills `rgba`, from the top row down, from a true-colour or grey TGA file. Browsers do not decode these. */
export function decodeTga(bytes: Uint8Array, { width, height }: ImageHeader, rgba: Uint8Array): void {
  const pixelBytes = bytes[16] / 8;
  const [red, green] = pixelBytes === 1 ? [0, 0] : [2, 1];
  const isPacked = (bytes[2] & RUN_LENGTH_CODED) > 0;
  const count = width * height;

  let at = HEADER_BYTES + bytes[0];
  for (let pixel = 0; pixel < count; ) {
    const packet = isPacked ? bytes[at++] : 0;
    const repeats = packet >= LONGEST_PACKET;
    const end = Math.min(pixel + (packet % LONGEST_PACKET) + 1, count);
    do {
      if (at + pixelBytes > bytes.length) throw new Error('It is cut off.');
      const [column, row] = [pixel % width, Math.floor(pixel / width)];
      const x = bytes[17] & RIGHT_TO_LEFT ? width - 1 - column : column;
      const y = bytes[17] & TOP_DOWN ? row : height - 1 - row;
      const to = 4 * (y * width + x);
      rgba[to] = bytes[at + red];
      rgba[to + 1] = bytes[at + green];
      rgba[to + 2] = bytes[at];
      rgba[to + 3] = pixelBytes === 4 ? bytes[at + 3] : 255;
      pixel++;
      if (!repeats || pixel === end) at += pixelBytes;
    } while (pixel < end);
  }
}
