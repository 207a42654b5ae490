import { afterAll, beforeAll, beforeEach, expect, test, vi } from 'vitest';
import { createRenderer, eccentricityDeg, loadScene, Scene } from '../../../src/index.ts';
import { DEFAULT_SETTINGS } from '../../../src/renderer/settings/settings.ts';
import { testDevice } from '../../support/gpu.ts';
import { countDifferences, draw, pixelAt } from '../../support/render.ts';
import { lumpyBall } from './support.ts';

const LEFT = { x: 0.1, y: 0.5 };
const RIGHT = { x: 0.9, y: 0.5 };
const CAMERA = { eye: [0, 0, 6], target: [0, 0, 0], fov: 30 };

const canvas = document.createElement('canvas');
const scene = new Scene();
const mesh = lumpyBall(48);
/** One under each of the two gazes. */
const [left] = [-1, 1].map((side) =>
  scene.add({ mesh, position: [2.57 * side, 0, 0], scale: 0.6 + 0.1 * side }),
);
let renderer;
/** With the gaze off. */
let plain;

beforeAll(async () => {
  canvas.style.cssText = 'width: 320px; height: 160px';
  document.body.append(canvas);
  renderer = await createRenderer(canvas, {
    scene,
    device: await testDevice(),
    size: { width: 320, height: 160 },
  });
});
afterAll(() => renderer.dispose());

beforeEach(async () => {
  renderer.setGaze(null);
  renderer.setCamera(CAMERA);
  renderer.setSettings(DEFAULT_SETTINGS);
  renderer.setSettings({
    lod: { errorPx: 0.3 },
    culling: { occlusion: false },
    gaze: { screen: { pictureHeightCm: 30 } },
  });
  plain = { picture: await draw(renderer), triangles: renderer.stats.triangles.drawn };
  renderer.setSettings({ gaze: { enabled: true } });
});

const trianglesAfter = async (seconds = 10) => (await renderer.render(seconds)).triangles.drawn;

/** How many pixels differ from the plain picture in its left half and in its right. */
async function changedPixels() {
  const { data } = await renderer.readPixels();
  const half = (side) => ({
    data: data.map((value, i) => ((i / 4) % 320 < 160 === side ? value : plain.picture.data[i])),
  });
  return [true, false].map((side) => countDifferences(half(side), plain.picture));
}
const SOME = expect.toSatisfy((count) => count > 100);

test('detail follows the gaze, and is back in the very next frame after a jump', async () => {
  renderer.setSettings({ gaze: LEFT, lod: { fadeMs: 5000 } });
  expect(await trianglesAfter()).toBeLessThan(0.7 * plain.triangles);
  expect(await changedPixels()).toEqual([0, SOME]);
  renderer.setGaze(RIGHT);
  await renderer.renderOnce();
  expect(await changedPixels()).toEqual([SOME, 0]);
});

test('a stale sample gives full detail, and wakes an idle loop for it', async () => {
  renderer.setSettings({ gaze: { staleMs: 60_000 } });
  renderer.setGaze({ ...LEFT, timeMs: performance.now() });
  expect(await trianglesAfter()).toBeLessThan(plain.triangles);
  renderer.setGaze({ ...LEFT, timeMs: performance.now() - 60_001 });
  expect(await trianglesAfter(0.001)).toBe(plain.triangles);

  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  renderer.setGaze({ ...LEFT, timeMs: performance.now() });
  await renderer.render();
  const invalidate = vi.spyOn(renderer, 'invalidate');
  vi.advanceTimersByTime(60_001);
  vi.useRealTimers();
  expect(invalidate).toHaveBeenCalledOnce();
});

test('a gaze outside the picture gives full detail, and one that is no point is refused', async () => {
  renderer.setGaze({ x: 1.2, y: 0.5 });
  expect(await trianglesAfter()).toBe(plain.triangles);
  for (const bad of [{ x: Number.NaN, y: 0 }, { x: 0 }, undefined, 'pointer'])
    expect(() => renderer.setGaze(bad)).toThrow(expect.objectContaining({ code: 'invalid-argument' }));
});

test('the gaze follows the pointer until it leaves', async () => {
  renderer.setSettings({ gaze: { source: 'pointer' } });
  const { x, y } = canvas.getBoundingClientRect();
  canvas.dispatchEvent(new PointerEvent('pointermove', { clientX: x + 288, clientY: y + 80 }));
  await trianglesAfter();
  expect(await changedPixels()).toEqual([SOME, 0]);
  canvas.dispatchEvent(new PointerEvent('pointerleave'));
  expect(await trianglesAfter()).toBe(plain.triangles);
});

test('the gaze follows an object, and is lost when that is behind the camera', async () => {
  renderer.setGaze(left);
  await trianglesAfter();
  expect(await changedPixels()).toEqual([0, SOME]);
  renderer.setCamera({ eye: [-1, 0, 0], target: [5, 0, 0] });
  const lost = await trianglesAfter();
  renderer.setSettings({ gaze: { enabled: false } });
  expect(await trianglesAfter()).toBe(lost);
});

test('a pick sees what was drawn, and disturbs nothing', async () => {
  renderer.setSettings({ gaze: { ...LEFT, curve: '5:3' } });
  const triangles = await trianglesAfter();
  const [coarse] = await renderer.pick(0.88, 0.45);
  expect(await trianglesAfter(0.001)).toBe(triangles);
  renderer.setGaze(RIGHT);
  await trianglesAfter();
  const [fine] = await renderer.pick(0.88, 0.45);
  expect(Math.abs(coarse.depth - fine.depth)).toBeGreaterThan(0.002);
});

test('a sweep lowers detail until it stops, but a cut to another view does not', async () => {
  renderer.setSettings({ gaze: { eccentricity: false }, lod: { fadeMs: 0 } });
  const triangles = [];
  for (const x of [-0.1, -0.1, 0, -0.1, 0, 0]) {
    renderer.setCamera({ target: [x, 0, 0] });
    triangles.push(await trianglesAfter(1 / 120));
  }
  const isLower = triangles.map((count) => count < 0.6 * plain.triangles);
  expect(isLower).toEqual([false, false, false, true, true, false]);
});

test('rings hold each object at the level of its ring', async () => {
  renderer.setSettings({ gaze: { ...LEFT, policy: 'rings', rings: { count: 3 } } });
  const byRings = await trianglesAfter();
  renderer.setSettings({ gaze: { enabled: false } });
  for (const object of scene.objects()) object.set({ level: object.id === left.id ? 0 : 2 });
  const held = await trianglesAfter();
  for (const object of scene.objects()) object.set({ level: null });
  expect(byRings).toBe(held);
});

test('peripheral scaling shrinks only what is away from the gaze', async () => {
  renderer.setSettings({ gaze: { ...LEFT, shrink: 0.7 } });
  await trianglesAfter();
  const picture = await renderer.readPixels();
  expect(await changedPixels()).toEqual([0, SOME]);
  expect(pixelAt(picture, 288, 70)).toEqual(pixelAt(picture, 160, 0));
  expect(pixelAt(picture, 288, 105)).not.toEqual(pixelAt(picture, 160, 0));
});

test('the overlay marks the gaze and the edge of the fovea', async () => {
  renderer.setSettings({ gaze: { overlay: true, foveaDeg: 5 } });
  const picture = await draw(renderer);
  const row = Array.from({ length: 60 }, (_, x) => x).filter((x) => pixelAt(picture, 160 + x, 80)[2] > 240);
  // 5.2° at 60 cm are 5.5 cm, or 29 pixels.
  expect(row).toEqual(expect.arrayContaining([0, 29]));
  expect(row.filter((x) => x > 4 && x < 27)).toEqual([]);
});

test('on the crowd, attentive halves the triangles and absorbed quarters them, with 2° unchanged', async () => {
  renderer.setSettings(DEFAULT_SETTINGS);
  renderer.setSettings({ gaze: { screen: { pictureHeightCm: 29.9 } } });
  renderer.setSize(1920, 1080);
  await renderer.setScene(await loadScene('scene:crowd'));
  const full = await draw(renderer);
  const { drawn } = renderer.stats.triangles;
  const fovea = [];
  for (let y = 440; y < 640; y++)
    for (let x = 860; x < 1060; x++)
      if (eccentricityDeg([0, 0], [x + 0.5 - 960, y + 0.5 - 540], (1080 * 60) / 29.9) <= 2)
        fovea.push([x, y]);

  for (const [preset, share] of Object.entries({ attentive: 1 / 2, absorbed: 1 / 4 })) {
    renderer.setSettings({ gaze: { enabled: true, preset } });
    const picture = await draw(renderer);
    expect(renderer.stats.triangles.drawn).toBeLessThanOrEqual(share * drawn);
    expect(fovea.filter((at) => String(pixelAt(picture, ...at)) !== String(pixelAt(full, ...at)))).toEqual(
      [],
    );
  }
  expect(fovea.length).toBeGreaterThan(17_000);
});
