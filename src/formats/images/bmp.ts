const HEADER_BYTES = 54;
const INFO_BYTES = 40;

/** An uncompressed 24-bit BMP file from RGBA rows. It has no alpha, so clear pixels are laid over white. */
export function encodeBmp({
  width,
  height,
  data,
}: {
  width: number;
  height: number;
  data: ArrayLike<number>;
}): Uint8Array {
  const rowBytes = 4 * Math.ceil((3 * width) / 4);
  const file = new Uint8Array(HEADER_BYTES + rowBytes * height);
  const header = new DataView(file.buffer);
  file.set([0x42, 0x4d]);
  header.setUint32(2, file.length, true);
  header.setUint32(10, HEADER_BYTES, true);
  header.setUint32(14, INFO_BYTES, true);
  header.setInt32(18, width, true);
  header.setInt32(22, height, true);
  header.setUint16(26, 1, true);
  header.setUint16(28, 24, true);
  header.setUint32(34, rowBytes * height, true);
  // Rows run from the bottom up, and channels from blue to red.
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const from = 4 * (y * width + x);
      const to = HEADER_BYTES + (height - 1 - y) * rowBytes + 3 * x;
      const alpha = data[from + 3] / 255;
      for (let channel = 0; channel < 3; channel++)
        file[to + channel] = Math.round(alpha * data[from + 2 - channel] + (1 - alpha) * 255);
    }
  }
  return file;
}
