import { type ErrorCode, PellucidError } from '../errors.ts';

export const EXIT = { done: 0, checkFailed: 1, badInput: 2, noDevice: 3 } as const;

const DEVICE_FAILURES: readonly ErrorCode[] = [
  'no-browser',
  'no-webgpu',
  'device-lost',
  'out-of-memory',
  'shader-compile',
  'gpu-validation',
];

export function exitStatusOf(thrown: unknown): number {
  const isInput = thrown instanceof PellucidError && !DEVICE_FAILURES.includes(thrown.code);
  return isInput ? EXIT.badInput : EXIT.noDevice;
}
