import { expect, test, vi } from 'vitest';
import { readLastPicture } from '../../src/renderer/readback.ts';
import { prepareMeshes } from '../../src/scene/lod/prepare.ts';
import { preparedMeshes } from '../../src/scene/lod/prepared.ts';
import { Scene } from '../../src/scene/scene.ts';
import { countDifferences, draw, pixelAt, testRenderer } from '../support/render.ts';
import { ball, cube, FRONT, sceneOf } from '../support/shapes.ts';
import { card, imageOf } from '../support/textures.ts';

const nextFrame = (renderer) => new Promise((resolve) => renderer.on('frame', resolve));
const preparedOf = (scene) => scene.meshes.map((mesh) => preparedMeshes.has(mesh));

test('the loop draws the whole scene before anything is simplified, and then the finished picture', async () => {
  const scene = sceneOf([ball(24, { color: '#d04030' })]);
  scene.add({ mesh: cube({ color: '#3050d0' }), position: [0.6, 0.6, 0] });
  const renderer = await testRenderer(scene, { camera: FRONT });
  const first = new Promise((resolve) =>
    renderer.on('frame', ({ triangles }) => {
      renderer.stop();
      resolve({ triangles: triangles.drawn, prepared: preparedOf(scene) });
    }),
  );
  renderer.start();
  expect(await first).toEqual({ triangles: scene.triangleCount, prepared: [false, false] });
  const coarse = await renderer.readPixels();

  // The frame that was drawn has set the workers going by itself.
  await vi.waitFor(() => expect(preparedOf(scene)).toEqual([true, true]), { timeout: 60_000 });
  const finished = await draw(renderer);
  expect(renderer.stats.triangles.drawn).toBeLessThan(0.75 * scene.triangleCount);
  expect(countDifferences(coarse, finished, 24)).toBeLessThan(150);
  expect(countDifferences(finished, await draw(await testRenderer(scene, { camera: FRONT })))).toBe(0);
});

async function firstFrameWithGlass({ isPrepared, z }) {
  const scene = sceneOf([cube({ color: '#d04030' })]);
  scene.add({ mesh: cube({ color: '#3050d0', opacity: 0.5 }), position: [0.4, 0.4, z] });
  if (isPrepared) await prepareMeshes(scene.meshes);
  const renderer = await testRenderer(scene, { camera: FRONT });
  const hasPass = (pattern) => renderer.stats.passes.some(({ name }) => pattern.test(name));
  renderer.on('frame', () => renderer.stop());
  renderer.start();
  await nextFrame(renderer);
  return { renderer, hasPass, first: await renderer.readPixels() };
}

test("the loop's first frame does without the depth pyramid, and is the same picture", async () => {
  const { renderer, hasPass, first } = await firstFrameWithGlass({ isPrepared: true, z: 1 });
  expect(hasPass(/pyramid/)).toBe(false);
  expect(countDifferences(first, await draw(renderer))).toBe(0);
  expect(hasPass(/pyramid/)).toBe(true);
});

test('a first frame of stand-ins selects nothing and captures no layers, and has about the same colours', async () => {
  const { renderer, hasPass, first } = await firstFrameWithGlass({ isPrepared: false, z: 1.1 });
  expect([hasPass(/list stand-ins/), hasPass(/cull (nodes|objects|clusters)|capture/)]).toEqual([
    true,
    false,
  ]);
  expect(countDifferences(first, await draw(renderer), 40)).toBe(0);
  expect(hasPass(/capture/)).toBe(true);
});

/** A red cube behind a wall whose texture is green. */
async function hiddenCubeInXray() {
  const scene = sceneOf([cube({ color: '#ff0000' })]);
  const texture = { image: imageOf(2, 2, () => [0, 255, 0, 255]) };
  scene.add({ mesh: card({ color: '#ffffff', texture }), position: [0, 0, 1] });
  const settings = { background: '#000000', xray: { technique: 'uniform' } };
  return testRenderer(scene, { camera: FRONT, settings });
}

test('the first picture in x-ray shows what is hidden without lists or textures, and the loop goes on to both', async () => {
  const renderer = await hiddenCubeInXray();
  const frames = [];
  renderer.on('frame', ({ passes }) => frames.push(passes.map(({ name }) => name).join()));
  await renderer.renderOnce(0, 'sketchable');
  const hint = await readLastPicture(renderer.keeper.session);
  expect(frames).toEqual([expect.not.stringContaining('capture')]);
  const [[red, green], wall] = [pixelAt(hint, 32, 32), pixelAt(hint, 8, 8)];
  expect([red > green + 20, wall[0] > 20, wall[0] === wall[1]]).toEqual([true, true, true]);

  renderer.start();
  await vi.waitFor(
    async () => {
      expect(frames.at(-1)).toContain('capture');
      const [wallRed, wallGreen] = pixelAt(await renderer.readPixels(), 8, 8);
      expect(wallGreen).toBeGreaterThan(2 * wallRed);
    },
    { timeout: 60_000 },
  );
});

const CLOUD = { positions: ball(12).positions, pointRadius: 0.08 };

test.each([
  ['a wireframe', ball(6), 'wireframe'],
  ['a mesh under pbr', ball(6), 'pbr'],
  ['a point cloud', CLOUD, 'lit'],
])('a hint at x-ray shows %s where the finished picture does', async (_, mesh, shading) => {
  const settings = { background: '#000000', antialias: false, shading, xray: { technique: 'uniform' } };
  const renderer = await testRenderer(sceneOf([mesh]), { camera: FRONT, settings });
  await renderer.renderOnce(0, 'sketchable');
  const litIn = ({ data }) => data.filter((value, at) => at % 4 === 0 && value > 0).length;
  const hinted = litIn(await readLastPicture(renderer.keeper.session));
  expect(Math.abs(hinted / litIn(await draw(renderer)) - 1)).toBeLessThan(0.2);
});

test('the loop replaces a hint at x-ray by itself, even while a file is read', async () => {
  const renderer = await hiddenCubeInXray();
  renderer.scene.pendingLoads++;
  renderer.start();
  await vi.waitFor(() => expect(renderer.stats.layers.fragments).toBeGreaterThan(0), { timeout: 60_000 });
  expect(preparedOf(renderer.scene)).toEqual([false, false]);
});

test('a program never reads a mere hint at x-ray', async () => {
  const renderer = await hiddenCubeInXray();
  await renderer.renderOnce(0, 'sketchable');
  expect(countDifferences(await renderer.readPixels(), await draw(renderer))).toBe(0);
});

test('reading and picking wait for no levels while the loop runs, and do while it stands', async () => {
  const scene = sceneOf([ball(16)]);
  const renderer = await testRenderer(scene, { camera: FRONT });
  // As while a file is read: the loop leaves the workers alone.
  scene.pendingLoads++;
  renderer.start();
  await draw(renderer, 0);
  expect(await renderer.pick(0.5, 0.5)).not.toEqual([]);
  expect(preparedOf(scene)).toEqual([false]);
  renderer.stop();
  await renderer.pick(0.5, 0.5);
  expect(preparedOf(scene)).toEqual([true]);
});

test('a model that is loaded into a running scene appears, and is then simplified', async () => {
  const scene = new Scene();
  const renderer = await testRenderer(scene, { camera: FRONT });
  renderer.start();
  await nextFrame(renderer);
  await scene.load(new TextEncoder().encode('v -1 -1 0\nv 1 -1 0\nv 0 1 0\nf 1 2 3'), { name: 'a.obj' });
  await vi.waitFor(() => expect([renderer.stats.triangles.drawn, ...preparedOf(scene)]).toEqual([1, true]), {
    timeout: 60_000,
  });
});
