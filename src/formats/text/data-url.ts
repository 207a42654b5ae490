export const isDataUrl = (uri: string): boolean => /^data:/i.test(uri);

/** The bytes of a `data:` URL, or undefined if it is not valid base64. */
export function decodeDataUrl(uri: string): Uint8Array | undefined {
  const start = uri.indexOf(',') + 1;
  if (!/;base64,$/i.test(uri.slice(0, start))) return undefined;
  try {
    const text = atob(uri.slice(start));
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return bytes;
  } catch {
    return undefined;
  }
}
