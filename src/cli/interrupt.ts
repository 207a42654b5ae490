import { constants } from 'node:os';
import { clearProgress } from './terminal.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const tasks = new Set<() => unknown>();
let interrupted = false;

export const isInterrupted = (): boolean => interrupted;

/** Runs `task` if a signal ends the command. Returns the function that takes it back. */
export function beforeInterrupt(task: () => unknown): () => void {
  tasks.add(task);
  return () => tasks.delete(task);
}

/** From now on a signal ends the command in good order, with the status that a shell expects. */
export function handleInterrupts(): void {
  for (const signal of SIGNALS) process.on(signal, interrupt);
}

async function interrupt(signal: NodeJS.Signals): Promise<void> {
  const isSecond = interrupted;
  interrupted = true;
  clearProgress();
  if (!isSecond) await Promise.allSettled([...tasks].map(async (task) => task()));
  process.exit(128 + constants.signals[signal]);
}
