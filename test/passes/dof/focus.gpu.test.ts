import { expect, test } from 'vitest';
import { card, HEIGHT, stage, WHOLE, WIDTH } from './stage.ts';

const AUTO = { method: 'poisson', focus: 'auto' };
const focusAfter = async (renderer, seconds) => (await renderer.render(seconds)).focusDistance;

test.each([
  [0.5, 0.5],
  [0.02, 0.3],
])('autofocus at %d, %d is the weighted mean of the depths in the zone, without the sky', async (x, y) => {
  const things = [
    { depth: 1.5, area: [0, 30, 90, 70], importance: 4 },
    { depth: 3, area: [100, 60, 140, 110], importance: 0.25 },
    { depth: 4, area: [92, 0, 96, HEIGHT], importance: 0 },
    { depth: 7, area: [0, 0, WIDTH, 80], importance: 1 },
  ];
  const renderer = await stage(
    things.map(({ depth, area, importance }) => card(depth, area, '#ffffff', { importance })),
    { gaze: { x, y }, dof: { ...AUTO, autofocus: { zone: 0.5, edgeWeight: 0.1 } } },
  );
  let [depths, weights] = [0, 0];
  for (let row = 0.5; row < HEIGHT; row++) {
    for (let column = 0.5; column < WIDTH; column++) {
      const [across, down] = [(column - x * WIDTH) / 36, (row - y * HEIGHT) / 36];
      const seen = things.find(
        ({ area }) => column > area[0] && row > area[1] && column < area[2] && row < area[3],
      );
      if (!seen || Math.max(Math.abs(across), Math.abs(down)) > 1) continue;
      const weight = seen.importance * 0.1 ** (across ** 2 + down ** 2);
      depths += weight * seen.depth;
      weights += weight;
    }
  }
  expect((await focusAfter(renderer)) / (depths / weights)).toBeCloseTo(1, 4);
});

test('a step in depth settles along the curve of the filter, alike at 15 and 60 frames a second', async () => {
  const follow = async (fps) => {
    const renderer = await stage([card(2, WHOLE, '#ffffff'), card(6, WHOLE, '#808080')], { dof: AUTO });
    expect(await focusAfter(renderer)).toBeCloseTo(2, 3);
    renderer.scene.find(0).set({ visible: false });
    const distances = [];
    for (let frame = 0; frame < fps / 3; frame++) distances.push(await focusAfter(renderer, 1 / fps));
    return distances;
  };
  const [slow, fast] = [await follow(15), await follow(60)];
  const stepsPerTau = 60 / (2 * Math.PI * 2);
  let filtered = 2;
  for (const distance of fast) {
    filtered = (6 + stepsPerTau * filtered) / (1 + stepsPerTau);
    expect(distance).toBeCloseTo(filtered, 3);
  }
  for (const [frame, distance] of slow.entries()) expect(distance).toBeCloseTo(fast[4 * frame + 3], 3);
});

test('the loop draws until the focus has arrived', async () => {
  const renderer = await stage([card(2, WHOLE, '#ffffff'), card(6, WHOLE, '#808080')], { dof: AUTO });
  await renderer.render();
  renderer.scene.find(0).set({ visible: false });
  renderer.start();
  await expect.poll(() => renderer.stats.focusDistance, { timeout: 60_000 }).toBeCloseTo(6, 3);
  renderer.stop();
});

test('focus holds while the zone is empty, and a distance that is set holds at once', async () => {
  const renderer = await stage([card(5, WHOLE, '#ffffff')], { dof: AUTO });
  await renderer.render();
  renderer.scene.find(0).set({ visible: false });
  expect(await focusAfter(renderer, 1)).toBeCloseTo(5, 3);
  renderer.setSettings({ dof: { focus: 0.75 } });
  expect(await focusAfter(renderer, 0)).toBe(0.75);
});

test.each([
  ['through clear glass', 0.2, 'off', 6],
  ['on frosted glass', 0.8, 'off', 2],
  ['on the nearest surface of an x-ray', 1, 'uniform', 2],
])('autofocus looks %s', async (_, opacity, technique, depth) => {
  const cards = [card(2, WHOLE, '#ffffff', { opacity }), card(6, WHOLE, '#808080')];
  expect(await focusAfter(await stage(cards, { xray: { technique }, dof: AUTO }))).toBeCloseTo(depth, 3);
});
