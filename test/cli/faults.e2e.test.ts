import { chmodSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { findBrowser } from '../../src/cli/browser/find-browser.ts';
import { SQUARES, writeFiles } from '../e2e/models.ts';
import { startPellucid, temporaryFolder } from '../e2e/pellucid.ts';

/** The processes of a group that still run. Puppeteer makes the browser the leader of its own. */
function processesOf(group) {
  return readdirSync('/proc').filter((pid) => {
    try {
      const [state, , groupId] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ');
      return Number(groupId) === group && state !== 'Z';
    } catch {
      return false;
    }
  });
}

/** Runs a command with a browser that is a script, which notes its process id and then does `body`. */
function startWithScript(body, args, env = process.env) {
  const cwd = temporaryFolder();
  writeFiles(cwd, { ...SQUARES, browser: `#!/bin/sh\necho $$ > "${cwd}/pid"\n${body}\n` });
  chmodSync(join(cwd, 'browser'), 0o755);
  const command = startPellucid([...args, '--browser', './browser', '--adapter', 'software'], { cwd, env });
  const browserPid = () => Number(readFileSync(join(cwd, 'pid'), 'utf8'));
  const expectNothingLeft = () => vi.waitFor(() => expect(processesOf(browserPid())).toEqual([]), 20_000);
  return { ...command, cwd, browserPid, expectNothingLeft };
}

/** A benchmark that would go on for minutes, once it is under way. */
async function startLongBench(...args) {
  const { executablePath, env } = await findBrowser();
  const line = 'bench squares.obj --scenario model --size 64x64 --seconds 600 -o out.json'.split(' ');
  const bench = startWithScript(`exec "${executablePath}" "$@"`, [...line, ...args], env);
  await bench.printed(/Adapter/);
  return bench;
}

describe.skipIf(process.platform !== 'linux')(
  'a fault ends the command, and leaves no process behind',
  () => {
    test.each([
      [
        'a browser that fails to start',
        'echo "libnss3.so: cannot open" >&2; exit 127',
        /did not start.*libnss3/,
      ],
      ['a browser that never answers', 'sleep 300 & wait', /hung/],
    ])('%s', async (_, body, message) => {
      const render = startWithScript(body, ['render', 'squares.obj', '-o', 'out.png', '--timeout', '3']);
      expect(await render.finished).toMatchObject({ status: 3, stderr: expect.stringMatching(message) });
      expect(existsSync(join(render.cwd, 'out.png'))).toBe(false);
      await render.expectNothingLeft();
    });

    test.each([
      ['a browser that dies', 'SIGKILL', /quit|closed|crashed/],
      ['a browser that freezes', 'SIGSTOP', /hung|no progress/],
    ])('%s', async (_, signal, message) => {
      const bench = await startLongBench('--timeout', signal === 'SIGSTOP' ? '10' : '300');
      process.kill(bench.browserPid(), signal);
      expect(await bench.finished).toMatchObject({ status: 3, stderr: expect.stringMatching(message) });
      expect(existsSync(join(bench.cwd, 'out.json'))).toBe(false);
      await bench.expectNothingLeft();
    });

    test.each([
      ['SIGINT', 130],
      ['SIGKILL', null],
    ])('%s to the command', async (signal, status) => {
      const bench = await startLongBench();
      expect(processesOf(bench.browserPid()).length).toBeGreaterThan(1);
      bench.child.kill(signal);
      expect(await bench.finished).toMatchObject({ status, stderr: '' });
      await bench.expectNothingLeft();
    });
  },
);
