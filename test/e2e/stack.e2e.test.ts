import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode, encode } from 'fast-png';
import { expect, test } from 'vitest';
import { pellucid, temporaryFolder } from './pellucid.ts';

const [WIDTH, HEIGHT] = [96, 32];
const checkerAt = (x, y) => ((x + y) % 2 ? 200 : 60);

/** A fine checkerboard that shows on one side, and is a blur of grey on the other. */
function writePhoto(folder, name, isSharpAt, width = WIDTH) {
  const data = Uint8Array.from({ length: width * HEIGHT }, (_, i) =>
    isSharpAt(i % width) ? checkerAt(i % width, Math.floor(i / width)) : 130,
  );
  writeFileSync(join(folder, name), encode({ width, height: HEIGHT, data, channels: 1 }));
  return name;
}

const stack = (cwd, ...args) =>
  pellucid(['stack', ...args, '--adapter', 'software', '--profile', 'compat'], { cwd });

test('stack writes the sharp picture and the depth map', async () => {
  const folder = temporaryFolder();
  const photos = [
    writePhoto(folder, 'near #1.png', (x) => x < 48),
    writePhoto(folder, 'far.png', (x) => x >= 48),
  ];
  const { status, stdout } = await stack(
    folder,
    ...photos,
    '-o',
    'out.png',
    '--depth-map',
    'depth.png',
    '--no-align',
    '--json',
  );
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toEqual({ width: WIDTH, height: HEIGHT, photos: 2, warnings: [] });
  const redsOf = (name) =>
    [10, 11, 80, 81].map((x) => decode(readFileSync(join(folder, name))).data[4 * (16 * WIDTH + x)]);
  expect(redsOf('out.png')).toEqual([60, 200, 60, 200]);
  expect(redsOf('depth.png')).toEqual([0, 0, 255, 255]);
});

test('stack refuses bad input with status 2, and writes nothing', async () => {
  const folder = temporaryFolder();
  const [a, b] = [writePhoto(folder, 'a.png', () => true), writePhoto(folder, 'b.png', () => true, 64)];
  for (const [args, message] of [
    [[a, b, '-o', 'out.png'], 'b.png: This photo is 64x32, but a.png is 96x32'],
    [[a, '-o', 'out.png'], 'at least two photos'],
    [[a, 'missing.png', '-o', 'out.png'], 'missing.png'],
    [[a, b, '-o', a], 'a.png is named twice'],
  ]) {
    expect(await stack(folder, ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  }
  expect(existsSync(join(folder, 'out.png'))).toBe(false);
});
