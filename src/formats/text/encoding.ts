const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** UTF-8 if the bytes are valid as that, and Windows-1252 otherwise. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    // Without `stream`, some versions of Node decode this as Latin-1, which lacks € and curly quotes.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}

/** Text in which ASCII is one byte a character: UTF-16 is converted, and a byte-order mark is dropped. */
export function narrowText(bytes: Uint8Array): Uint8Array {
  const encoding = wideEncodingOf(bytes);
  if (encoding) return new TextEncoder().encode(new TextDecoder(encoding).decode(bytes));
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
}

function wideEncodingOf([a, b, c, d]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return 'utf-16be';
  return undefined;
}

export const textOf = (bytes: Uint8Array): string => decodeText(narrowText(bytes));

/** The start of a file as text, to tell its format by. */
export const openingText = (bytes: Uint8Array, length = 4096): string => textOf(bytes.subarray(0, length));

/** Text has no zero bytes after `narrowText`, and binary numbers nearly always have some. */
export const looksLikeText = (bytes: Uint8Array): boolean => !narrowText(bytes.subarray(0, 512)).includes(0);
