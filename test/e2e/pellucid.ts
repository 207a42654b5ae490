import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

const BUILT_CLI = resolve('dist/cli/pellucid.js');

/** Starts a program, which is ended with the test. `printed(pattern)` waits for it to print something. */
export function start(command, args, options = {}) {
  const child = spawn(command, args, options);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (output[name] += chunk));
  const finished = new Promise((done) => child.on('close', (status) => done({ status, ...output })));
  onTestFinished(async () => {
    child.kill();
    await finished;
  });
  const printed = (pattern) =>
    new Promise((found, fail) => {
      const look = () => {
        const match = pattern.exec(output.stdout + output.stderr);
        if (match) found(match);
      };
      for (const name of ['stdout', 'stderr']) child[name].on('data', look);
      finished.then(() => fail(new Error(`It ended without printing ${pattern}:\n${output.stderr}`)));
      look();
    });
  return { child, finished, printed };
}

export const startPellucid = (args, options = {}) => start(process.execPath, [BUILT_CLI, ...args], options);

/** Runs a command to its end: `{ status, stdout, stderr }`. */
export const pellucid = (args, options = {}) => startPellucid(args, options).finished;

/** An empty folder that goes when the test ends. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'pellucid-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
