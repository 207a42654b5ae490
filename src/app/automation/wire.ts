import type { ErrorCode } from '../../errors.ts';
import type { Profile } from '../../gpu/device.ts';
import type { Progress } from '../../progress.ts';

// What passes between the command line and the automation page: JSON that also carries typed arrays and infinities.

export interface AutomationGlobals {
  /** Takes an encoded `JobRequest`, and gives an encoded `Outcome`. */
  pellucidRun(request: string): Promise<string>;
  pellucidProgress?(progress: Progress): void;
}

export interface JobRequest {
  readonly name: string;
  readonly input: unknown;
  readonly profile: Profile;
}

/** `code` is missing if what was thrown was not a `PellucidError`. */
export interface Failure {
  readonly reason: string;
  readonly code?: ErrorCode;
  readonly file?: string;
  readonly line?: number;
}

export type Outcome<Output> =
  { output: Output; failure?: undefined } | { output?: undefined; failure: Failure };

const ARRAYS = {
  Uint8Array,
  Uint8ClampedArray,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
};
/** Bytes are passed as arguments, and a call takes only so many. */
const BYTES_PER_CALL = 0x8000;

export function encode(root: unknown): string {
  return JSON.stringify(root, (_, value) => {
    if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) };
    if (!ArrayBuffer.isView(value)) return value;
    const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    return { $array: value.constructor.name, base64: toBase64(bytes) };
  });
}

export function decode<T>(text: string): T {
  return JSON.parse(text, (_, value) => {
    if (value?.$number) return Number(value.$number);
    return value?.$array ? new ARRAYS[value.$array as keyof typeof ARRAYS](fromBase64(value.base64)) : value;
  });
}

function toBase64(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += BYTES_PER_CALL)
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + BYTES_PER_CALL));
  return btoa(text);
}

function fromBase64(base64: string): ArrayBuffer {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes.buffer;
}
