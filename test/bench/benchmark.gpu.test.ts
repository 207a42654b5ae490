import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { Benchmark } from '../../src/bench/benchmark.ts';
import { still } from '../../src/bench/camera-paths.ts';
import { cautionsOf } from '../../src/bench/report/tables.ts';
import { Scene } from '../../src/index.ts';

function triangleScene(count = 1) {
  const scene = new Scene();
  const mesh = { positions: [0, 0, 0, 1, 0, 0, 0, 1, 0] };
  for (let index = 0; index < count; index++) scene.add({ mesh, position: [index, 0, 0] });
  return scene;
}

async function measure(scenario, options = {}) {
  const whole = {
    name: 'test',
    description: '',
    quick: true,
    scene: triangleScene,
    size: { width: 32, height: 24 },
    ...scenario,
  };
  const benchmark = new Benchmark({ suite: 'quick', seconds: 0, profile: 'compat', ...options }, [whole]);
  onTestFinished(() => benchmark.dispose());
  const { environment } = await benchmark.begin();
  return { environment, ...(await benchmark.run(benchmark.plan[0])) };
}

afterEach(() => vi.restoreAllMocks());

test("a variant's set-up lies over the user's, and pictures are compared with their references", async () => {
  const black = { settings: { background: '#000000' } };
  const { runs, scenario } = await measure(
    {
      takesModels: true,
      settings: { shading: 'wireframe', colors: 'distinct' },
      variants: [
        { name: 'user', reference: black, measure: async ({ camera }) => ({ eyeZ: camera.eye[2] }) },
        { name: 'own', ...black, scene: () => triangleScene(3), camera: still, reference: black },
        { name: 'twin', reference: 'user' },
      ],
      summarize: ({ run }) => ({ figures: [{ label: 'drawn', value: run('own').triangles.drawn }] }),
    },
    {
      models: new Map([['two', triangleScene(2)]]),
      view: { settings: { shading: 'flat', background: '#404040' }, camera: { eye: [1, 0, 5] } },
    },
  );
  const [user, own, twin] = runs;
  expect(user).toMatchObject({ scenario: 'test@two', triangles: { scene: 2 }, measures: { eyeZ: 5 } });
  expect(user.settings).toEqual({ shading: 'flat', colors: 'distinct', background: '#404040' });
  expect(own.settings.background).toBe('#000000');
  expect(user.error.rmse).toBeGreaterThan(55);
  expect([own.error.rmse, twin.error.rmse]).toEqual([0, 0]);
  expect(scenario.figures).toEqual([{ label: 'drawn', value: 3 }]);
  expect(runs.map(({ spoiled }) => spoiled)).toEqual([undefined, undefined, undefined]);
});

test('without timestamps, frames are still timed, and the report says what is missing', async () => {
  const { requestDevice } = GPUAdapter.prototype;
  vi.spyOn(GPUAdapter.prototype, 'requestDevice').mockImplementation(function (descriptor) {
    return requestDevice.call(this, { ...descriptor, requiredFeatures: [] });
  });
  const { runs, environment } = await measure({ variants: [{ name: 'plain' }] });
  expect(runs[0].samplesMs.map(({ length }) => length)).toEqual([1, 1, 1, 1]);
  expect(runs[0].gpuMs).toBeGreaterThan(0);
  expect(new Set(runs[0].passes.map(({ gpuMs }) => gpuMs))).toEqual(new Set([null]));
  expect(cautionsOf(environment).join()).toContain('no timestamps');
});

test('hiding the page while the clock runs spoils the run', async () => {
  const beforeFrame = () => document.dispatchEvent(new Event('visibilitychange'));
  const { runs } = await measure({ variants: [{ name: 'plain', beforeFrame }] });
  expect(runs[0].spoiled).toMatch(/hidden/);
});
