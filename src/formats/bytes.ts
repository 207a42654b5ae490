/** Whether the bytes at `offset` are these, given one character a byte. */
export const hasMagic = (bytes: Uint8Array, magic: string, offset = 0): boolean =>
  [...magic].every((character, i) => bytes[offset + i] === character.charCodeAt(0));

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
