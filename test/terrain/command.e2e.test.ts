import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import validator from 'gltf-validator';
import { expect, test } from 'vitest';
import { readScene } from '../../src/formats/read-scene.ts';
import { pellucid, temporaryFolder } from '../e2e/pellucid.ts';
import { expectSound, gridOf, hills, maxErrorOf, trianglesOf } from './support.ts';

const grid = gridOf(53, 38, (x, y) => (Math.hypot(x - 9, y - 9) < 4 ? Number.NaN : hills(1)(x, y)));

function writeGrid() {
  const folder = temporaryFolder();
  const input = join(folder, 'hills.asc');
  writeFileSync(input, `ncols 53\nnrows 38\ncellsize 10\n${[...grid.heights].join(' ')}`);
  return { input, output: join(folder, 'hills.glb') };
}

test('writes a valid GLB within --max-error, with --cell-size applied', async () => {
  const { input, output } = writeGrid();
  const flags = '--max-error 1.5 --cell-size 3,2 --json --adapter software --profile compat'.split(' ');
  const { status, stdout, stderr } = await pellucid(['terrain', input, '-o', output, ...flags]);
  expect(status, stderr).toBe(0);
  const bytes = new Uint8Array(readFileSync(output));
  expect((await validator.validateBytes(bytes)).issues).toMatchObject({ numErrors: 0, numWarnings: 0 });

  const triangles = trianglesOf((await readScene('hills.glb', bytes)).meshes[0], [3, 2]);
  expectSound(triangles, grid);
  const report = JSON.parse(stdout);
  expect(report.triangles).toBe(triangles.length);
  expect(report.maxError).toBeCloseTo(maxErrorOf(triangles, grid), 8);
  expect(report.maxError).toBeLessThanOrEqual(1.5);
  expect(report.litVolumeError).toBeLessThan(report.volumeError);
});

test.each([
  ['', 'Give one of --max-error and --triangles'],
  ['--max-error 1 --criterion curvature-light', 'Only the criterion error'],
])('refuses "%s" before it starts a browser', async (flags, message) => {
  const { input, output } = writeGrid();
  const { status, stderr } = await pellucid([
    'terrain',
    input,
    '-o',
    output,
    ...flags.split(' ').filter(Boolean),
  ]);
  expect([status, existsSync(output)]).toEqual([2, false]);
  expect(stderr).toContain(message);
});
