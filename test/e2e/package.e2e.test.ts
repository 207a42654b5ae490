import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { encode } from 'fast-png';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { stepPart } from '../formats/write-step.ts';
import { ifcHouse } from '../support/ifc.ts';
import { colorsOf, openPage, serve, testBrowser } from './browser.ts';
import { SQUARES, sheetObj, writeFiles } from './models.ts';
import { start } from './pellucid.ts';

/** Gzipped code for a page that shows a pack, and for one that shows an OBJ in x-ray up to its first picture. */
const DOWNLOAD_CEILING_BYTES = 120_000;

/** With polygons, a material and a texture, as most real ones have. */
const SHEET = {
  'sheet.obj': `mtllib sheet.mtl\nusemtl tiles\nvt 0 0\n${sheetObj(60)}\nf 1/1 2/1 63/1`,
  'sheet.mtl': 'newmtl tiles\nmap_Kd tiles.png',
  'tiles.png': encode({ width: 1, height: 1, data: Uint8Array.of(220, 180, 140, 255) }),
};

const SNIPPET = `
import { createRenderer, loadScene, orbitControls } from 'pellucid';

const canvas = document.querySelector('canvas') ?? document.createElement('canvas');
const scene = await loadScene('sheet.obj');
const renderer = await createRenderer(canvas, { scene, settings: { xray: { technique: 'auto' } } });
orbitControls(renderer);
renderer.start();
renderer.on('frame', ({ triangles }) => (document.title = triangles.drawn + ' triangles'));
const stop = renderer.on('frame', () => {
  console.debug('first picture');
  stop();
});
Object.assign(globalThis, { scene });
`;

const pageWith = (scripts) =>
  `<!doctype html><link rel="icon" href="data:,"><canvas style="width: 200px; height: 120px"></canvas>${scripts}`;

/** A project outside the checkout, with the packed package in it. */
let project;
let installed;

const run = (command, args, cwd = project) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', env: { ...process.env, NODE_ENV: 'production' } });
const tool = (name) => resolve('node_modules/.bin', name);

// Dependencies are linked, not downloaded, and only the declared ones: anything else that the package needs is missing.
beforeAll(() => {
  project = mkdtempSync(join(tmpdir(), 'pellucid-project-'));
  installed = join(project, 'node_modules/pellucid');
  run('npm', ['run', '-s', 'build:library'], '.');
  run('npm', ['pack', '--silent', '--ignore-scripts', '--pack-destination', project], '.');
  run('tar', ['-xzf', `pellucid-${manifest.version}.tgz`]);
  mkdirSync(join(project, 'node_modules/.bin'), { recursive: true });
  renameSync(join(project, 'package'), installed);
  symlinkSync(join(installed, manifest.bin.pellucid), join(project, 'node_modules/.bin/pellucid'));
  run('chmod', ['+x', join(installed, manifest.bin.pellucid)]);
  for (const name of Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies })) {
    mkdirSync(dirname(join(project, 'node_modules', name)), { recursive: true });
    symlinkSync(resolve('node_modules', name), join(project, 'node_modules', name));
  }
  writeFiles(project, {
    'package.json': '{ "type": "module" }',
    'main.js': SNIPPET,
    ...SQUARES,
  });
  writeFiles(join(project, 'public'), SHEET);
});

afterAll(() => rmSync(project, { recursive: true, force: true }));

/** Waits until the page shows a picture, and gives its screenshot. */
function pictureOf(page, problems) {
  return vi.waitFor(
    async () => {
      const png = await page.screenshot();
      if (problems.length === 0) expect(colorsOf(png).size).toBeGreaterThan(30);
      return png;
    },
    { timeout: 150_000, interval: 500 },
  );
}

/** Runs a page until it shows a picture. It gives the gzipped size of each script so far, and of those before the first frame. */
async function openSite(site, path) {
  const { page, problems } = await openPage(await testBrowser(), 'about:blank');
  const scripts = new Map();
  const workers = [];
  let beforePicture;
  page.on('workercreated', (worker) => workers.push(worker.url()));
  page.on('request', (request) => {
    const { pathname } = new URL(request.url());
    if (pathname.endsWith('.js')) scripts.set(pathname, gzipSync(readFileSync(join(site, pathname))).length);
  });
  page.on('console', (message) => {
    if (message.text() === 'first picture') beforePicture = new Map(scripts);
  });
  await page.goto((await serve(site)) + path);
  await page.waitForFunction(() => /^[1-9]\d* triangles/.test(document.title));
  await pictureOf(page, problems);
  expect(problems).toEqual([]);
  return { page, problems, workers, scripts, beforePicture };
}

/** The scripts that the snippet's page fetched before its first picture. It goes on to simplify, and to open IFC and STEP. */
async function scriptsOf(site, path) {
  const { page, problems, workers, scripts, beforePicture } = await openSite(site, path);
  const expected = [expect.stringContaining('read.worker'), expect.stringContaining('build.worker')];
  await vi.waitFor(() => expect(workers).toEqual(expected), { timeout: 60_000 });

  const lazyScripts = (pattern) => [...scripts.keys()].filter((script) => pattern.test(script));
  expect(lazyScripts(/ifc|occt|step/)).toEqual([]);
  const countDoors = `scene.load(new Blob([${JSON.stringify(String(ifcHouse()))}])).then((model) => model.select('door').length)`;
  expect([await page.evaluate(countDoors), problems]).toEqual([3, []]);
  expect(lazyScripts(/ifc/)).toHaveLength(1);

  const countParts = `scene.load(new Blob([${JSON.stringify(stepPart('tip', [1, 2, 3]))}])).then((model) => model.select('tip').length)`;
  expect([await page.evaluate(countParts), problems]).toEqual([1, []]);
  expect(workers.filter((url) => url.includes('tessellate'))).toHaveLength(1);
  return beforePicture;
}

function total(scripts) {
  const bytes = [...scripts.values()].reduce((sum, each) => sum + each);
  console.info(`${bytes} bytes of gzipped code, in ${scripts.size} files`);
  return bytes;
}

test('publint finds nothing', async () => {
  expect((await publint({ pkgDir: installed, pack: false })).messages).toEqual([]);
});

test('it imports in Node without side effects', () => {
  const script = `
    const before = new Set(Object.getOwnPropertyNames(globalThis));
    const { loadScene } = await import('pellucid');
    await import('pellucid/element');
    const added = Object.getOwnPropertyNames(globalThis).filter((name) => !before.has(name));
    const scene = await loadScene(new TextEncoder().encode('v 0 0 0\\nv 1 0 0\\nv 0 1 0\\nf 1 2 3'));
    console.log(JSON.stringify([added, scene.triangleCount]));`;
  expect(JSON.parse(run(process.execPath, ['--input-type=module', '--eval', script]))).toEqual([[], 1]);
});

test('it reads IFC in Node', () => {
  writeFiles(project, { 'house.ifc': String(ifcHouse()) });
  const script = `
    const { loadScene } = await import('pellucid');
    const { readFileSync } = await import('node:fs');
    console.log((await loadScene(readFileSync('house.ifc'))).objectCount);`;
  expect(run(process.execPath, ['--input-type=module', '--eval', script]).trim()).toBe('6');
});

test('it reads STEP in Node, and says on what terms', () => {
  writeFiles(project, { 'tip.step': stepPart('tip', [1, 2, 3]) });
  const script = `
    const { loadScene } = await import('pellucid');
    const { readFileSync } = await import('node:fs');
    console.log((await loadScene(readFileSync('tip.step'))).triangleCount);`;
  expect(run(process.execPath, ['--input-type=module', '--eval', script]).trim()).toBe('4');
  const inspected = run(process.execPath, [
    join(installed, manifest.bin.pellucid),
    'inspect',
    'tip.step',
    '--json',
  ]);
  expect(JSON.parse(inspected).bounds.max).toEqual([1, 2, 3]);
  for (const folder of ['lib', 'cli', 'site'])
    expect(readFileSync(join(installed, 'dist', folder, 'THIRD-PARTY-LICENSES.md'), 'utf8')).toContain(
      'occt-import-js',
    );
});

test.each(['bundler', 'nodenext'])(
  'its types check strictly, with %s resolution',
  async (moduleResolution) => {
    const mistakes = `
    import 'pellucid/element';
    document.createElement('pellucid-viewer').renderer?.device.queue.submit([]);
    // @ts-expect-error There is no such technique.
    renderer.setSettings({ xray: { technique: 'magic' } });
    // @ts-expect-error It is internal.
    renderer.renderOnce();`;
    const module = moduleResolution === 'bundler' ? 'esnext' : 'nodenext';
    const compilerOptions = {
      strict: true,
      noEmit: true,
      target: 'es2022',
      module,
      moduleResolution,
      types: [],
    };
    writeFiles(project, {
      'typed.ts': SNIPPET + mistakes,
      'tsconfig.json': JSON.stringify({ compilerOptions, files: ['typed.ts'] }),
    });
    expect(await start(tool('tsc'), [], { cwd: project }).finished).toMatchObject({ status: 0, stdout: '' });
  },
);

test('a plain script tag draws an OBJ in x-ray, and fetches no more than it needs', async () => {
  const imports = '<script type="importmap">{ "imports": { "pellucid": "./lib/index.js" } }</script>';
  const site = join(project, 'plain');
  writeFiles(site, {
    'index.html': pageWith(`${imports}<script type="module">${SNIPPET}</script>`),
    ...SHEET,
  });
  cpSync(join(installed, 'dist/lib'), join(site, 'lib'), { recursive: true });
  const scripts = await scriptsOf(site, '/');
  expect(total(scripts)).toBeLessThanOrEqual(DOWNLOAD_CEILING_BYTES);
});

async function openPackOf(files) {
  const imports = '<script type="importmap">{ "imports": { "pellucid": "./lib/index.js" } }</script>';
  const site = mkdtempSync(join(project, 'packed-'));
  const script = SNIPPET.replace('sheet.obj', 'sheet.pellucid').replace(/, settings: .*} } }/, ' }');
  writeFiles(site, {
    ...files,
    'index.html': pageWith(`${imports}<script type="module">${script}</script>`),
  });
  cpSync(join(installed, 'dist/lib'), join(site, 'lib'), { recursive: true });
  run(join(installed, manifest.bin.pellucid), ['pack', 'sheet.obj', '-o', 'sheet.pellucid'], site);
  return openSite(site, '/');
}

test('a page that shows a pack fetches no reader and no simplifier', async () => {
  const { workers, scripts } = await openPackOf({ 'sheet.obj': sheetObj(60) });
  expect(workers).toEqual([]);
  expect(total(scripts)).toBeLessThanOrEqual(DOWNLOAD_CEILING_BYTES);
});

test('a pack with a texture and glass is within the same limit', async () => {
  const { scripts } = await openPackOf({ ...SHEET, 'sheet.mtl': `${SHEET['sheet.mtl']}\nd 0.5` });
  expect([...scripts.keys()].join()).toContain('texture-loader');
  expect(total(scripts)).toBeLessThanOrEqual(DOWNLOAD_CEILING_BYTES);
});

test('a Vite app draws the OBJ within the same limit', async () => {
  writeFiles(project, { 'index.html': pageWith('<script type="module" src="./main.js"></script>') });
  writeFiles(project, { 'vite.config.js': "export default { worker: { format: 'es' } };" });
  run(tool('vite'), ['build', '--base', './', '--logLevel', 'error']);
  const scripts = await scriptsOf(join(project, 'dist'), '/');
  expect(total(scripts)).toBeLessThanOrEqual(DOWNLOAD_CEILING_BYTES);
});

describe('examples', () => {
  async function openExample(name) {
    cpSync(join('examples', name), join(installed, 'examples', name), { recursive: true });
    const { page, problems } = await openPage(
      await testBrowser(),
      `${await serve(installed)}/examples/${name}/`,
    );
    const png = await pictureOf(page, problems);
    expect(problems).toEqual([]);
    return { page, colors: colorsOf(png) };
  }

  test('minimal draws the office', async () => {
    expect((await openExample('minimal')).colors.size).toBeGreaterThan(500);
  });

  test('geometry reddens the core when it is clicked through the shell', async () => {
    const { page } = await openExample('geometry');
    const isRed = (color) => color.split(',')[0] - color.split(',')[1] > 40;
    const redCount = async () => [...colorsOf(await page.screenshot())].filter(isRed).length;
    expect(await redCount()).toBe(0);
    await page.mouse.click(160, 90);
    await vi.waitFor(async () => expect(await redCount()).toBeGreaterThan(0), {
      timeout: 60_000,
      interval: 300,
    });
  });

  test('react labels what is clicked', async () => {
    const app = join(project, 'react-app');
    cpSync('examples/react', app, { recursive: true });
    for (const name of ['react', 'react-dom'])
      symlinkSync(resolve('node_modules', name), join(project, 'node_modules', name));
    writeFiles(app, { 'vite.config.js': "export default { worker: { format: 'es' } };" });
    // The office takes seconds to prepare, and is not what this tests.
    const source = readFileSync(join(app, 'main.jsx'), 'utf8').replace('scene:office', 'wall.obj');
    const wall = 'o <img src=x>\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4';
    writeFiles(app, { 'main.jsx': source, 'public/wall.obj': wall });
    run(tool('vite'), ['build', '--logLevel', 'error'], app);
    const { page, problems } = await openPage(await testBrowser(), await serve(join(app, 'dist')));
    await page.waitForSelector('pellucid-viewer >>> canvas[tabindex]');
    // The example listens for clicks only once the model has loaded.
    const label = await vi.waitFor(
      async () => {
        await page.mouse.click(160, 110);
        return page.waitForSelector('.label', { visible: true, timeout: 1500 });
      },
      { timeout: 60_000 },
    );
    expect([await label.evaluate(({ textContent }) => textContent), problems]).toEqual(['<img src=x>', []]);
  });

  test('custom-pass inks the picture', async () => {
    expect((await openExample('custom-pass')).colors).toContainEqual(expect.stringMatching(/^2[56],31,51$/));
  });

  test('ci-budget passes a small model, with the installed command', async () => {
    const check = start('sh', [resolve('examples/ci-budget/check.sh'), 'squares.obj'], { cwd: project });
    expect(await check.finished).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('Every budget is kept'),
    });
    expect(existsSync(join(project, 'bench-results/latest.html'))).toBe(true);
  });
});
