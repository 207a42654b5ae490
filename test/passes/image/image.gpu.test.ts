import { expect, test } from 'vitest';
import { RenderGraph } from '../../../src/gpu/graph.ts';
import { countContrast } from '../../../src/passes/image/contrast.ts';
import { testGpu } from '../../support/gpu.ts';
import { contrastCount } from '../../support/reference.ts';
import { countDifferences, draw, EXACT, testRenderer } from '../../support/render.ts';
import { FRONT, polygon, rectangle, sceneOf, seeded } from '../../support/shapes.ts';

test.each([
  [1, 1],
  [2, 2],
  [1, 9],
  [37, 33],
  [65, 34],
  [129, 97],
])('the contrast count is exact at %i x %i', async (width, height) => {
  const gpu = await testGpu();
  const random = seeded(width);
  // Differences of 0, 20 and 40 put many pixels exactly on the threshold.
  const data = Uint8Array.from({ length: 4 * width * height }, () => random.pick([100, 120, 140]));
  const texture = gpu.memory.createTexture(
    'noise',
    { width, height, format: 'rgba8unorm' },
    GPUTextureUsage.COPY_DST | GPUTextureUsage.COPY_SRC,
  );
  gpu.device.queue.writeTexture({ texture }, data, { bytesPerRow: 4 * width }, [width, height]);
  const graph = new RenderGraph(gpu, 'test');
  const [count] = new Uint32Array(
    await graph.submitAndRead(countContrast(graph, graph.importTexture(texture))),
  );
  expect(count).toBe(contrastCount({ width, height, data }));
});

test.each([1, 0.5])(
  'antialiasing brings the edges of a surface of opacity %f close to a supersampled picture',
  async (opacity) => {
    const scene = sceneOf([
      polygon(
        [
          [-0.9, -0.8, 0],
          [0.85, -0.55, 0],
          [0.6, 0.9, 0],
          [-0.3, 0.1, 0],
        ],
        { color: '#ffcc00', opacity },
      ),
    ]);
    const pictureOf = async (size, antialias) =>
      draw(
        await testRenderer(scene, {
          width: size,
          height: size,
          camera: FRONT,
          settings: { ...EXACT, antialias },
        }),
      );
    const fine = await pictureOf(8 * 64, false);
    const errorOf = ({ data }) => {
      let sum = 0;
      for (let pixel = 0; pixel < 64 * 64; pixel++) {
        let mean = 0;
        for (let i = 0; i < 64; i++)
          mean += fine.data[4 * ((8 * (pixel >> 6) + (i >> 3)) * 512 + 8 * (pixel & 63) + (i & 7))] / 64;
        sum += (data[4 * pixel] - mean) ** 2;
      }
      return sum;
    };
    expect(errorOf(await pictureOf(64, true))).toBeLessThan(errorOf(await pictureOf(64, false)) / 3);
  },
);

test('antialiasing leaves edges that follow the pixel grid alone', async () => {
  const renderer = await testRenderer(sceneOf([rectangle([-0.5, -2, 0.5, 2], 0)]), {
    camera: FRONT,
    settings: EXACT,
  });
  const sharp = await draw(renderer);
  renderer.setSettings({ antialias: true });
  expect(countDifferences(await draw(renderer), sharp)).toBe(0);
});
