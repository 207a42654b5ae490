import { afterEach, expect, test, vi } from 'vitest';
import { countDifferences, draw, EXACT, testRenderer } from '../support/render.ts';
import { ball, cube, sceneOf } from '../support/shapes.ts';

afterEach(() => vi.restoreAllMocks());

/** Makes every compilation last until `finish` is called. */
function stallCompilation(device) {
  const { promise, resolve: finish } = Promise.withResolvers();
  const spies = ['createComputePipelineAsync', 'createRenderPipelineAsync'].map((method) => {
    const create = device[method].bind(device);
    return vi
      .spyOn(device, method)
      .mockImplementation((descriptor) => promise.then(() => create(descriptor)));
  });
  return { finish, count: () => spies.flatMap((spy) => spy.mock.calls).length };
}

test('a first frame compiles its pipelines side by side, and is not timed for it', async () => {
  const renderer = await testRenderer(sceneOf([cube()]), { settings: EXACT });
  const blocking = ['createComputePipeline', 'createRenderPipeline'].map((method) =>
    vi.spyOn(renderer.device, method),
  );
  const compilation = stallCompilation(renderer.device);
  const rendering = renderer.renderOnce();
  const started = await vi.waitUntil(compilation.count);
  // An hour passes while they compile.
  const now = performance.now.bind(performance);
  vi.spyOn(performance, 'now').mockImplementation(() => now() + 3_600_000);
  compilation.finish();
  const { cpuMs, frameMs, objects } = await rendering;

  expect(objects.drawn).toBe(1);
  expect(compilation.count()).toBe(started);
  expect(Math.max(cpuMs, frameMs)).toBeLessThan(3_600_000);
  for (const spy of blocking) expect(spy).not.toHaveBeenCalled();
});

test('a frame that waits for shaders outlasts a new scene, a new size and a pick', async () => {
  const settings = { ...EXACT, xray: { technique: 'uniform' } };
  const renderer = await testRenderer(sceneOf([cube(), cube()]), { settings });
  const compilation = stallCompilation(renderer.device);
  const waiting = renderer.renderOnce();
  await vi.waitUntil(compilation.count);
  const scene = sceneOf([cube({ color: '#ff0000' })]);
  renderer.setSize(32, 32);
  const later = renderer.setScene(scene).then(() => renderer.pick(0.5, 0.5));
  compilation.finish();

  expect(await waiting).toMatchObject({ width: 64, objects: { drawn: 2 } });
  expect(await later).toHaveLength(1);
  const fresh = await testRenderer(scene, { settings, width: 32, height: 32 });
  expect(countDifferences(await draw(renderer), await draw(fresh))).toBe(0);
});

test('a renderer that is disposed of while shaders compile allocates nothing more', async () => {
  const renderer = await testRenderer(sceneOf([cube()]), { settings: { shading: 'wireframe' } });
  const compilation = stallCompilation(renderer.device);
  const waiting = renderer.render();
  await vi.waitUntil(compilation.count);
  renderer.dispose();
  const createBuffer = vi.spyOn(renderer.device, 'createBuffer');
  compilation.finish();
  await expect(waiting).rejects.toMatchObject({ code: 'disposed' });
  expect(createBuffer).not.toHaveBeenCalled();
});

test('no pass remembers a frame that never ran', async () => {
  const settings = { ...EXACT, xray: { technique: 'greedy' } };
  const renderer = await testRenderer(sceneOf([cube()]), { settings, width: 16, height: 16 });
  await renderer.renderOnce();
  // This frame starts a search, which would wait for its readback for ever.
  const remove = renderer.addPass(() => {
    throw new Error('declined');
  });
  await expect(renderer.renderOnce()).rejects.toThrow('declined');
  remove();
  await draw(renderer);
});

test("a large scene's first picture needs no pipeline that was not begun before its stand-ins", async () => {
  const scene = sceneOf([...new Array(30).fill(ball(48)), cube({ opacity: 0.5 })]);
  expect(scene.triangleCount).toBeGreaterThan(100_000);
  const renderer = await testRenderer(scene, { profile: 'core', settings: { antialias: false } });
  const compilation = stallCompilation(renderer.device);
  compilation.finish();
  const { objects } = await renderer.renderOnce(0, 'sketchable');
  expect([objects.drawn, compilation.count()]).toEqual([31, 0]);
});

test("a large scene's finished picture needs no pipeline that was not begun before its levels", async () => {
  const scene = sceneOf([...new Array(30).fill(ball(48)), cube({ opacity: 0.5 })]);
  const settings = { antialias: false, lod: { proxies: false } };
  const renderer = await testRenderer(scene, { profile: 'core', settings });
  await renderer.prepare('finished');
  const compilation = stallCompilation(renderer.device);
  compilation.finish();
  const { objects } = await renderer.render();
  expect(objects.drawn).toBeGreaterThan(0);
  expect(compilation.count()).toBe(0);
});
