import { describe, expect, test } from 'vitest';
import { draw, EXACT, hasData, loadData, testRenderer } from '../../support/render.ts';

const TECHNIQUES = [
  'uniform',
  'layer-decreasing',
  'layer-increasing',
  'object-decreasing',
  'object-increasing',
  'greedy',
  'greedy-contours',
];

describe.skipIf(!hasData)('real buildings', () => {
  // The counts are those of an independent implementation on the CPU.
  test('the house has the contrast counts of a reference, and auto beats greedy from its first picture', async () => {
    const renderer = await testRenderer(await loadData('buildings/house/house.obj'), {
      width: 1280,
      height: 720,
      camera: { eye: [1500, 1050, 1900], target: [500, 180, 475] },
      settings: { ...EXACT, colors: 'distinct', background: '#6666cc' },
    });
    const countUnder = async (technique) => {
      renderer.setSettings({ xray: { technique } });
      await draw(renderer);
      return (await renderer.measureContrast()).wellContrasted;
    };
    for (const [i, wanted] of [11_470, 10_399, 11_618, 8730, 12_988, 18_650, 35_626].entries()) {
      expect(Math.abs((await countUnder(TECHNIQUES[i])) / wanted - 1), TECHNIQUES[i]).toBeLessThan(0.05);
    }
    expect(await countUnder('auto')).toBeGreaterThan(1.25 * 18_650);
    const { revealed, objects } = await renderer.measureRevealed();
    expect(revealed / objects).toBeGreaterThan(0.8);
  });
});
