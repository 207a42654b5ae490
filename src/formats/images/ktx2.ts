// Binomial's Basis Universal transcoder (Apache-2.0) is not published on its own. The build copies these two
// files, and nothing else, from the three.js package.
import transcoderScript from 'three/examples/jsm/libs/basis/basis_transcoder.js?raw';
import wasmUrl from 'three/examples/jsm/libs/basis/basis_transcoder.wasm?url&inline';
import { decodeDataUrl } from '../text/data-url.ts';

interface Ktx2File {
  isValid(): boolean;
  startTranscoding(): boolean;
  transcodeImage(
    out: Uint8Array,
    level: number,
    layer: number,
    face: number,
    format: number,
    alphaForOpaqueFormats: number,
    channel0: number,
    channel1: number,
  ): boolean;
  close(): void;
  delete(): void;
}

interface Transcoder {
  initializeBasis(): void;
  KTX2File: new (bytes: Uint8Array) => Ktx2File;
}

const RGBA32 = 13;
const DEFAULT_CHANNEL = -1;

let transcoder: Promise<Transcoder> | undefined;

async function startTranscoder(): Promise<Transcoder> {
  // It is a classic script, not a module. Hiding `process` keeps it from calling `require` in Node.
  const create = new Function('process', `${transcoderScript}; return BASIS;`)();
  const started: Transcoder = await create({ wasmBinary: decodeDataUrl(wasmUrl) });
  started.initializeBasis();
  return started;
}

/** Fills `rgba` with the largest level of an ETC1S or UASTC texture. */
export async function decodeKtx2(bytes: Uint8Array, rgba: Uint8Array): Promise<void> {
  transcoder ??= startTranscoder();
  // The transcoder calls the array's constructor, and that of Node's Buffer is deprecated.
  const plainBytes = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  const file = new (await transcoder).KTX2File(plainBytes);
  try {
    const decoded =
      file.isValid() &&
      file.startTranscoding() &&
      file.transcodeImage(rgba, 0, 0, 0, RGBA32, 0, DEFAULT_CHANNEL, DEFAULT_CHANNEL);
    if (!decoded) throw new Error('It is damaged, or is not a Basis Universal texture.');
  } finally {
    file.close();
    file.delete();
  }
}
