import { lstatSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { decode, encode } from '../../src/app/automation/wire.ts';
import { writeWhole } from '../../src/cli/output.ts';
import { print } from '../../src/cli/terminal.ts';
import { temporaryFolder } from '../e2e/pellucid.ts';

test('a write that fails leaves the old file, and nothing beside it', () => {
  const folder = temporaryFolder();
  const path = join(folder, 'out.json');
  writeWhole(path, 'old');
  expect(() => writeWhole(path, undefined)).toThrow(/cannot be written/);
  expect(readFileSync(path, 'utf8')).toBe('old');
  expect(readdirSync(folder)).toEqual(['out.json']);
});

test('a link is written through, not replaced', () => {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'kept'));
  writeWhole(join(folder, 'kept/real'), 'old');
  symlinkSync(join(folder, 'kept/real'), join(folder, 'link'));
  writeWhole(join(folder, 'link'), 'new');
  expect(lstatSync(join(folder, 'link')).isSymbolicLink()).toBe(true);
  expect(readFileSync(join(folder, 'kept/real'), 'utf8')).toBe('new');
});

test('a name from a file cannot send commands to the terminal', () => {
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  print('a\x1b[2Jb\nc');
  const [[text]] = write.mock.calls;
  write.mockRestore();
  expect(text).toBe('a�[2Jb\nc\n');
});

test('typed arrays and infinities pass between the command and the page', () => {
  const value = {
    floats: Float32Array.of(1, 2.5, -3, 4).subarray(1, 3),
    bytes: Uint8ClampedArray.from({ length: 70_000 }, (_, index) => index % 251),
    numbers: [Number.POSITIVE_INFINITY, Number.NaN, null, 0],
  };
  expect(decode(encode(value))).toEqual(value);
});
