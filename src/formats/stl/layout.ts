import { viewOf } from '../bytes.ts';

/** 80 free bytes, and the count. */
export const HEADER_BYTES = 84;
/** A normal, three corners, and two free bytes. */
export const FACET_BYTES = 50;

export const facetCountOf = (bytes: Uint8Array): number =>
  bytes.length < HEADER_BYTES ? 0 : viewOf(bytes).getUint32(HEADER_BYTES - 4, true);

export const isWholeBinaryStl = (bytes: Uint8Array): boolean =>
  bytes.length === HEADER_BYTES + FACET_BYTES * facetCountOf(bytes);
