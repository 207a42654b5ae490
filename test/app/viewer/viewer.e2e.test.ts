import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode, encode } from 'fast-png';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { FIELDS_BY_KEY } from '../../../src/renderer/settings/settings.ts';
import { distance } from '../../../src/scene/vector.ts';
import { temporaryFolder } from '../../e2e/pellucid.ts';
import {
  buttonOf,
  cameraOf,
  centreOfCanvas,
  drop,
  EMPTY_VIEWER,
  eventually,
  opened,
  PANES_OBJ,
  showPanel,
  startOtherSite,
  startSite,
  textOf,
} from './support.ts';

let site;
beforeAll(async () => {
  site = await startSite();
});
afterEach(() => expect(site.uncaught.splice(0)).toEqual([]));
afterAll(() => site.close());

function writeTemporary(name, contents) {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, contents);
  return path;
}

const rangeOf = ({ eye, target }) => distance(eye, target);
const settingsOf = (page) => page.evaluate(() => renderer.settings);
const visibleNames = (page) =>
  page.evaluate(() => [...renderer.scene.objects()].filter(({ visible }) => visible).map(({ name }) => name));

// Shaders take seconds to compile on a software adapter, so these share a page, and each drops the model anew.
describe('with a dropped model', () => {
  let page;
  beforeAll(async () => {
    page = await site.newPage();
    await page.goto(EMPTY_VIEWER);
    await buttonOf(page, 'View').waitFor();
  });
  afterAll(() => page.close());

  async function dropPanes(name) {
    await drop(page, writeTemporary(name, PANES_OBJ));
    await opened(page, name);
    await page.locator('canvas').focus();
    return centreOfCanvas(page);
  }

  it('draws it, then draws nothing until something changes, and saves the picture', async () => {
    await dropPanes('still.obj');
    await textOf(page, '.scene-status p').toEqual(['3 objects · 6 triangles']);
    const framesInASecond = () =>
      page.evaluate(async () => {
        const { frame } = renderer.stats;
        await new Promise((done) => setTimeout(done, 600));
        await renderer.device.queue.onSubmittedWorkDone();
        return renderer.stats.frame - frame;
      });
    await eventually(framesInASecond).toBe(0);

    await page.keyboard.press('ArrowLeft');
    const [saved] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('k')]);
    const { width, height, data } = decode(readFileSync(await saved.path()));
    expect(saved.suggestedFilename()).toBe('still.png');
    expect({ x: 0, y: 48, width, height }).toEqual(await page.locator('canvas').boundingBox());
    expect(new Set(data).size).toBeGreaterThan(5);
  });

  it('orbits, pans and zooms with the mouse and the keys', async () => {
    const { x, y } = await dropPanes('moves.obj');
    const dragBy = async (right, button) => {
      await page.mouse.move(x, y);
      await page.mouse.down({ button });
      await page.mouse.move(x + right, y, { steps: 2 });
      await page.mouse.up({ button });
      return cameraOf(page);
    };
    const start = await cameraOf(page);
    const orbited = await dragBy(40, 'left');
    expect(orbited.eye[0]).toBeLessThan(start.eye[0]);
    expect(orbited.target).toEqual(start.target);
    expect(await page.locator('.picked-card').isVisible()).toBe(false);
    expect((await dragBy(40, 'right')).target[0]).toBeLessThan(start.target[0]);

    await page.mouse.wheel(0, 200);
    await eventually(async () => rangeOf(await cameraOf(page))).toBeGreaterThan(1.2 * rangeOf(start));
    await page.keyboard.press('r');
    expect(await cameraOf(page)).toEqual(start);
    await page.keyboard.press('p');
    await page.keyboard.press('+');
    expect(await cameraOf(page)).toMatchObject({ projection: 'orthographic', target: start.target });
    expect(rangeOf(await cameraOf(page))).toBeLessThan(rangeOf(start));
  });

  it('picks deeper with each click, and shows names as text', async () => {
    const { x, y } = await dropPanes('picks.obj');
    // The card of the picked object covers the centre of so small a window.
    await page.addStyleTag({
      content: '.picked-card { pointer-events: none; & button { pointer-events: none } }',
    });
    for (const name of ['front', '<b>middle</b>', 'back', 'front']) {
      await page.mouse.click(x, y);
      await textOf(page, '.picked-card strong').toEqual([name]);
    }
    const importances = () =>
      page.evaluate(() => [...renderer.scene.objects()].map((each) => each.importance));
    expect(await importances()).toEqual([100, 1, 1]);
    await page.keyboard.press('i');
    expect(await visibleNames(page)).toEqual(['front']);
    await page.keyboard.press('Escape');
    expect(await importances()).toEqual([1, 1, 1]);
  });

  it('picks what shows most under auto, and not the clear pane in front of it', async () => {
    const { x, y } = await dropPanes('clear.obj');
    const { technique } = (await settingsOf(page)).xray;
    await page.evaluate(async () => {
      for (const [id, pinnedOpacity] of [0.05, 0.9].entries()) renderer.scene.find(id).set({ pinnedOpacity });
      renderer.setSettings({ xray: { technique: 'auto' } });
      await renderer.render();
    });
    await page.mouse.click(x, y);
    await textOf(page, '.picked-card strong').toEqual(['<b>middle</b>']);
    await page.evaluate((xray) => renderer.setSettings({ xray }), { technique });
  });

  it('searches, hides and isolates in the object list', async () => {
    await dropPanes('list.obj');
    await page.keyboard.press('/');
    await textOf(page, '.object-row').toEqual(['front', '<b>middle</b>', 'back']);
    await page.keyboard.type('B');
    await textOf(page, '.object-row').toEqual(['<b>middle</b>', 'back']);
    await buttonOf(page, 'Isolate').click();
    await page.locator('.object-row button').last().click();
    expect(await visibleNames(page)).toEqual(['<b>middle</b>']);
    await buttonOf(page, 'Show all').click();
    await page.getByRole('listbox').press('End');
    await textOf(page, '.picked-card strong').toEqual(['back']);
    expect(await visibleNames(page)).toHaveLength(3);
  });

  it('has a control for every setting, and explains a bad value', async () => {
    await showPanel(page, 'Settings');
    const names = await page
      .locator('.setting [name]')
      .evaluateAll((controls) => controls.map(({ name }) => name));
    expect(new Set(names)).toEqual(new Set(FIELDS_BY_KEY.keys()));

    await page.getByLabel('Search the settings').fill('lod.errorpx');
    const box = page.locator('.setting [name="lod.errorPx"]');
    const enter = (text) => box.fill(text).then(() => box.press('Enter'));
    await enter('-1');
    await textOf(page, '.problem:visible').toEqual([expect.stringContaining('from 0 to 1000')]);
    await enter('4');
    expect((await settingsOf(page)).lod.errorPx).toBe(4);
    await buttonOf(page, 'Reset lod.errorPx').click();
    expect(await box.inputValue()).toBe('1');
  });

  it('profiles the frame, and pictures its graph', async () => {
    await dropPanes('profile.obj');
    await showPanel(page, 'Profiler');
    await textOf(page, 'tr.pass td:first-child').toContain('opaque');
    await buttonOf(page, 'Show the render graph').click();
    await textOf(page, '.graph .pass text').toContain('opaque');
    await page.keyboard.press('Escape');
  });

  it('opens a folder with its side files, and keeps it when the next file is bad', async () => {
    const folder = join(temporaryFolder(), 'kit');
    mkdirSync(join(folder, 'paint'), { recursive: true });
    writeFileSync(join(folder, 'a.obj'), `mtllib paint/a.mtl\nmtllib gone.mtl\nusemtl red\n${PANES_OBJ}`);
    writeFileSync(join(folder, 'paint/a.mtl'), 'newmtl red\nKd 1 0 0');
    await drop(page, folder);
    await opened(page, 'kit');
    expect(await page.evaluate(() => renderer.scene.find(0).mesh.parts[0].material.color)).toEqual([
      255, 0, 0,
    ]);
    await textOf(page, '.notice.warning').toEqual([expect.stringContaining('gone.mtl')]);

    await drop(page, writeTemporary('bad.ply', 'ply\nformat sideways 1.0\nend_header\n'));
    await textOf(page, '.notice.error').toEqual([expect.stringContaining('bad.ply')]);
    await opened(page, 'kit');
  });

  it('moves the sun over an elevation file, and reads it again with other options', async () => {
    const grid = 'ncols 3\nnrows 3\nxllcorner 0\nyllcorner 0\ncellsize 10\n1 2 1\n2 9 2\n1 2 1\n';
    await drop(page, writeTemporary('hill.asc', grid));
    await opened(page, 'hill.asc');
    await showPanel(page, 'View');
    await page.locator('.sun-dial svg').click({ position: { x: 52 + 30, y: 52 } });
    expect((await settingsOf(page)).sun).toEqual({
      azimuth: expect.closeTo(90, -1),
      elevation: expect.closeTo(30, -1),
    });
    await page.getByText('How the file is read').click();
    await page.getByLabel('Height scale').fill('2');
    await page.keyboard.press('Enter');
    await eventually(() => page.evaluate(() => renderer.scene.bounds.max[1])).toBe(18);
    await eventually(() => page.url()).toMatch(/heightScale=2.*sun\.azimuth=/);
  });

  it('takes a preset and a profile, and tells photos from a model', async () => {
    const json = (name, contents) => writeTemporary(name, JSON.stringify({ ...contents, version: 1 }));
    await drop(
      page,
      json('preset.json', {
        format: 'pellucid-preset',
        settings: { antialias: false, lod: { errorPx: 5 } },
        maxPixels: 10_000,
      }),
    );
    await eventually(() => page.evaluate(() => renderer.stats.width * renderer.stats.height)).toBeLessThan(
      10_300,
    );
    expect((await settingsOf(page)).lod.errorPx).toBe(5);

    const gaze = { enabled: false, curve: '4:0.05,13:0.4' };
    const source = { players: 1, games: 1, simulatedGames: 1, changes: 1 };
    await drop(page, json('profile.json', { format: 'pellucid-profile', settings: { gaze }, source }));
    await eventually(() => settingsOf(page)).toMatchObject({ gaze });

    const photo = (side) =>
      writeTemporary(
        `${side}.png`,
        encode({ width: side, height: side, data: new Uint8Array(4 * side * side) }),
      );
    await drop(page, photo(64), photo(96));
    await textOf(page, '.notice.error').toEqual([expect.stringMatching(/96\.png.*64/)]);
  });

  it('cancels the comparison of techniques, and goes on as before', async () => {
    await dropPanes('compare.obj');
    await page.keyboard.press('x');
    await showPanel(page, 'View');
    await page.getByLabel('Technique', { exact: true }).first().selectOption('uniform');
    await buttonOf(page, 'Compare techniques').click();
    await page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click();
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    await textOf(page, '.notice').toEqual([]);
    expect((await settingsOf(page)).xray.technique).toBe('uniform');
  });

  it('switches technique, keeps opacities, and shares a link that asks before it fetches from another site', async () => {
    const other = await startOtherSite(PANES_OBJ);
    await buttonOf(page, 'Gallery').click();
    await page.getByLabel('Address of a model').fill(other.url);
    await buttonOf(page, 'Fetch').click();
    await opened(page, 'panes.obj');
    await page.keyboard.press('x');
    await showPanel(page, 'View');
    await page.getByLabel('Technique', { exact: true }).first().selectOption('uniform');
    await page.locator('canvas').focus();
    for (const key of ['ArrowUp', 'Enter']) await page.keyboard.press(key);
    await textOf(page, '.picked-card strong').toEqual(['front']);
    await page.getByLabel('Pin opacity').press('Space');
    const [saved] = await Promise.all([page.waitForEvent('download'), buttonOf(page, 'Save').click()]);
    const pins = () => page.evaluate(() => [...renderer.scene.objects()].map((each) => each.pinnedOpacity));
    expect(await pins()).toEqual([1, null, null]);
    await drop(page, writeTemporary('pins.json', readFileSync(await saved.path())));
    await eventually(pins).toEqual([1, 0.5, 0.5]);
    await page.locator('canvas').press('Enter');
    await page.locator('.picked-card').waitFor();
    for (const key of ['h', 'l']) await page.keyboard.press(key);
    await page.getByText('Copied a link').waitFor();
    const [camera, settings] = [await cameraOf(page), await settingsOf(page)];
    expect(settings.xray.technique).toBe('uniform');

    await page.goto(await page.evaluate(() => navigator.clipboard.readText()));
    await buttonOf(page, 'Not now').click();
    await page.getByText('Drop a model here').waitFor();
    expect(other.requests).toBe(1);
    await page.reload();
    await buttonOf(page, 'Fetch it').click();
    await opened(page, 'panes.obj');
    expect(await settingsOf(page)).toEqual(settings);
    expect(distance((await cameraOf(page)).eye, camera.eye)).toBeLessThan(1e-4);
    expect(await visibleNames(page)).toEqual(['<b>middle</b>', 'back']);
    await textOf(page, '.picked-card strong').toEqual(['front']);
  });
});

it('opens on the office with x-ray on, and lets the user cancel that', async () => {
  const page = await site.newPage();
  await page.goto('/');
  await textOf(page, '.scene-status h1').toEqual(['Office']);
  expect((await settingsOf(page)).xray.technique).toBe('auto');
  await buttonOf(page, 'Cancel').click();
  await page.getByText('Drop a model here').waitFor();
  expect(await page.locator('.notice').count()).toBe(0);
  await page.close();
});

it('fits a phone, and follows fingers', async () => {
  const page = await site.newPage({ viewport: { width: 320, height: 480 }, hasTouch: true, isMobile: true });
  await page.goto(EMPTY_VIEWER);
  await buttonOf(page, 'Dismiss').tap();
  const session = await page.context().newCDPSession(page);
  const swipe = async (from, to) => {
    const send = (type, xs) =>
      session.send('Input.dispatchTouchEvent', { type, touchPoints: xs.map((x, id) => ({ x, y: 80, id })) });
    for (const [type, xs] of [
      ['touchStart', from],
      ['touchMove', to],
      ['touchEnd', []],
    ])
      await send(type, xs);
  };
  await swipe([140, 180], [120, 200]);
  await eventually(async () => rangeOf(await cameraOf(page))).toBeCloseTo(0.5, 1);
  const { eye } = await cameraOf(page);
  await swipe([140], [200]);
  await eventually(async () => (await cameraOf(page)).eye[0]).toBeLessThan(eye[0]);

  for (const panel of ['View', 'Objects', 'Settings', 'Profiler']) {
    await buttonOf(page, panel).tap();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  }
  await page.close();
});

it('tells a browser without WebGPU what to do', async () => {
  const page = await site.newPage();
  await page.addInitScript(() => delete Navigator.prototype.gpu);
  await page.goto('/');
  await textOf(page, 'main h1').toEqual(['Pellucid needs WebGPU']);
  await textOf(page, 'main li').toContainEqual(expect.stringContaining('hardware acceleration'));
  await page.close();
});
