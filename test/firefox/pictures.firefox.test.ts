import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { decode, encode } from 'fast-png';
import { build } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { sharedConfig } from '../../build/shared-config.ts';
import { startServer } from '../../src/cli/server/server.ts';
import { openPage } from '../e2e/browser.ts';
import { countDifferences } from '../support/differences.ts';
import { launchFirefox } from './support.ts';

/** What Chromium draws. Its own test sees to it that every shot has a picture here. */
const PINNED = 'test/pictures/pinned';
const SITE = resolve('scratch/firefox/site');

/** Two rasterizers place edges and filter textures a little differently. */
const [TOLERANCE_LEVELS, STRAY_SHARE] = [8, 0.03];

let server, firefox, page;
beforeAll(async () => {
  await build({
    ...sharedConfig(),
    configFile: false,
    root: 'test/firefox/shots-page',
    logLevel: 'error',
    build: { outDir: SITE, emptyOutDir: true, minify: false },
  });
  server = await startServer([], { site: SITE });
  firefox = await launchFirefox();
  ({ page } = await openPage(await firefox.ready, server.origin));
});
afterAll(async () => {
  await firefox?.release();
  server?.close();
});

test.for(readdirSync(PINNED).map((file) => basename(file, '.png')))(
  '%s is drawn as in Chromium',
  async (name, { annotate }) => {
    const pinned = decode(readFileSync(`${PINNED}/${name}.png`));
    const { width, height } = pinned;
    const { base64, errors } = await page.evaluate((name) => drawShot(name), name);
    const picture = { width, height, data: Buffer.from(base64, 'base64') };
    writeFileSync(`scratch/firefox/${name}.png`, encode(picture));
    expect(errors).toEqual([]);

    const share = countDifferences(picture, pinned, TOLERANCE_LEVELS) / (width * height);
    await annotate(`${(100 * share).toFixed(2)}% of the pixels differ`);
    expect(share, `see scratch/firefox/${name}.png`).toBeLessThanOrEqual(STRAY_SHARE);
  },
);

test('the first picture of a large scene in x-ray hints at what is hidden', async () => {
  const { triangles, isHint, red, green, errors } = await page.evaluate(() => drawHint());
  expect([triangles > 100_000, isHint, errors]).toEqual([true, true, []]);
  expect(green).toBeGreaterThan(5);
  expect(red).toBeGreaterThan(green + 20);
});
