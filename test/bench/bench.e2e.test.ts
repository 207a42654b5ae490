import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { parseResult } from '../../src/bench/result-file.ts';
import { colorsOf, openPage, serve, testBrowser } from '../e2e/browser.ts';
import { SQUARES, writeFiles } from '../e2e/models.ts';
import { pellucid, startPellucid, temporaryFolder } from '../e2e/pellucid.ts';

const BRIEFLY = '--scenario model --size 64x48 --seconds 0'.split(' ');

const resultAt = (...path) => parseResult('result', readFileSync(join(...path)));

function folderWithModels() {
  const cwd = temporaryFolder();
  writeFiles(cwd, { ...SQUARES, 'other.obj': SQUARES['squares.obj'] });
  return cwd;
}

test('bench measures a file, captures what was asked for, and fails a broken budget', async () => {
  const cwd = folderWithModels();
  const captures = '--trace --screenshots shots --html report.html --csv runs.csv --throttle 2 --json'.split(
    ' ',
  );
  const budgets = ['--budget', 'triangles.drawn<=4', '--budget', 'model/as set:triangles.drawn<=3'];
  const args = [
    'bench',
    'squares.obj',
    ...BRIEFLY,
    ...captures,
    ...budgets,
    '--set',
    'shading=flat',
    '--adapter',
    'software',
  ];
  const { status, stdout, stderr } = await pellucid(args, { cwd });
  expect(stderr.match(/^budget: .*/gm)).toEqual([
    expect.stringContaining('model@squares.obj/as set, with 4'),
  ]);
  expect(status).toBe(1);

  const result = JSON.parse(stdout);
  expect(result).toMatchObject({
    format: 'pellucid-bench',
    version: 1,
    environment: {
      adapter: { software: true },
      settings: { shading: 'flat' },
      cpuThrottling: 2,
      traced: true,
    },
  });
  const [run] = result.runs;
  expect(run).toMatchObject({
    variant: 'as set',
    size: { width: 64, height: 48 },
    triangles: { scene: 4, drawn: 4 },
  });
  expect(run.fps * run.frameMs.median).toBeCloseTo(1000, 1);
  expect(run.passes).toContainEqual({ name: 'opaque', cpuMs: expect.any(Number), gpuMs: expect.any(Number) });

  const [json, trace] = readdirSync(join(cwd, 'bench-results')).sort();
  expect(resultAt(cwd, 'bench-results', json)).toEqual(result);
  const { traceEvents } = JSON.parse(readFileSync(join(cwd, 'bench-results', trace), 'utf8'));
  const opaque = traceEvents.find(({ name, ph }) => name === 'opaque' && ph === 'b');
  expect(JSON.parse(opaque.args.detail).devtools.track).toBe('GPU passes');
  expect(colorsOf(readFileSync(join(cwd, 'shots/model@squares.obj-as-set.png')))).toContain('255,0,0');
  expect(readdirSync(join(cwd, 'shots'))).toHaveLength(result.runs.length);
  for (const name of ['report.html', 'runs.csv'])
    expect(readFileSync(join(cwd, name), 'utf8')).toContain('software adapter');
});

test('shards run in a second Chrome that cannot reach our server, and merge into one result', async () => {
  const cwd = folderWithModels();
  const browser = await testBrowser({ args: ['--host-resolver-rules=MAP * ~NOTFOUND'] });
  await expect(openPage(browser, await serve('dist/site'))).rejects.toThrow(/ERR_NAME_NOT_RESOLVED/);
  const tabs = (await browser.pages()).length;

  const addresses = [`http://${new URL(browser.wsEndpoint()).host}`, browser.wsEndpoint()];
  for (const [index, address] of addresses.entries()) {
    const shard = ['--shard', `${index + 1}/2`, '-o', `${index + 1}.json`, '--connect', address];
    const { status, stderr } = await pellucid(['bench', 'squares.obj', 'other.obj', ...BRIEFLY, ...shard], {
      cwd,
    });
    expect(status, stderr).toBe(0);
  }
  expect(await browser.pages()).toHaveLength(tabs);

  expect((await pellucid(['merge', '1.json'], { cwd })).stderr).toContain('lacks model@other.obj');
  expect(await pellucid(['merge', '2.json', '1.json', '-o', 'all.json'], { cwd })).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(resultAt(cwd, 'all.json').scenarios.map(({ name }) => name)).toEqual([
    'model@squares.obj',
    'model@other.obj',
  ]);
  expect(await pellucid(['compare', 'all.json', 'all.json'], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/\n\d+ unchanged\./),
  });
});

test('an interrupted run keeps the scenarios that it finished', async () => {
  const cwd = folderWithModels();
  const args = [
    'bench',
    'squares.obj',
    'other.obj',
    ...BRIEFLY,
    '--seconds',
    '0.3',
    '-o',
    'out.json',
    '--adapter',
    'software',
  ];
  const bench = startPellucid(args, { cwd });
  await bench.printed(/== model@squares/);
  bench.child.kill('SIGINT');
  expect(await bench.finished).toMatchObject({
    status: 130,
    stderr: expect.stringContaining('1 of 2 scenarios'),
  });
  const { planned, runs } = resultAt(cwd, 'out.json');
  expect(planned).toHaveLength(2);
  expect(new Set(runs.map(({ scenario }) => scenario))).toEqual(new Set(['model@squares.obj']));
});

test('the page measures a chosen model under any base path, fits a phone, and saves the result', async () => {
  const folder = temporaryFolder();
  writeFiles(folder, { '<b>=1.obj': SQUARES['squares.obj'], 'squares.mtl': SQUARES['squares.mtl'] });
  const downloadBehavior = { policy: 'allow', downloadPath: join(folder, 'saved') };
  const browser = await testBrowser({ downloadBehavior, defaultViewport: { width: 360, height: 700 } });
  const { page, problems } = await openPage(
    browser,
    `${await serve('dist')}/site/benchmark/?scenario=model&size=320x180`,
  );

  const [chooser] = await Promise.all([
    page.waitForFileChooser(),
    page.locator('::-p-text(Add a model)').click(),
  ]);
  await chooser.accept([join(folder, '<b>=1.obj'), join(folder, 'squares.mtl')]);
  await page.waitForSelector('::-p-text(4 triangles)');
  await page.locator('::-p-text(Run the benchmark)').click();
  await page.waitForSelector('::-p-text(HTML report)');

  const text = await page.$eval('.report', (report) => report.textContent);
  expect(text).toContain('software adapter');
  expect(text).toContain('model@<b>=1.obj');
  expect(await page.$$eval('.bar', (bars) => bars.length)).toBeGreaterThanOrEqual(4);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

  for (const label of ['JSON', 'CSV', 'HTML report']) await page.locator(`button::-p-text(${label})`).click();
  const saved = await vi.waitFor(() => {
    const names = existsSync(join(folder, 'saved')) ? readdirSync(join(folder, 'saved')).sort() : [];
    expect(names.map((name) => name.split('.').at(-1))).toEqual(['csv', 'html', 'json']);
    return names;
  }, 20_000);
  expect(resultAt(folder, 'saved', saved[2]).runs[0].triangles.scene).toBe(4);
  expect(problems).toEqual([]);
});
