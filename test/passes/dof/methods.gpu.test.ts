import { describe, expect, test } from 'vitest';
import { pixelAt } from '../../support/render.ts';
import {
  card,
  fStopFor,
  HEIGHT,
  largestDifference,
  psnr,
  shoot,
  stage,
  stripes,
  WHOLE,
  WIDTH,
} from './stage.ts';

const SCREEN_SPACE = ['bokeh', 'gaussian', 'poisson', 'scatter'];
const FOCUS = 2;

/** Of the light around a point: the disc with the same second moment, and the disc that holds all above half the peak. */
function diametersOf({ width, data }, [x, y], sourcePx) {
  const lit = Array.from({ length: data.length / 4 }, (_, i) => ({
    value: data[4 * i],
    distance: Math.hypot((i % width) + 0.5 - x, Math.floor(i / width) + 0.5 - y),
  })).filter(({ value }) => value > 0);
  const mean = (of) => lit.reduce((sum, pixel) => sum + pixel.value ** 2 * of(pixel), 0);
  const variance = mean(({ distance }) => distance ** 2) / mean(() => 1) - (sourcePx ** 2 - 1) / 6;
  const peak = Math.max(...lit.map(({ value }) => value));
  const reach = Math.max(...lit.filter(({ value }) => value > peak / 2).map(({ distance }) => distance));
  return { byMoment: Math.sqrt(8 * variance), byRim: 2 * reach - (sourcePx - 1) };
}

describe.each(['bokeh', 'poisson', 'scatter', 'points', 'reference'])('%s', (method) => {
  test.each([
    [1, 10],
    [6, 10],
    [1, 20],
    [6, 32],
  ])('spreads a point at depth %d to a circle of %d pixels', async (depth, diameterPx) => {
    // A gather goes by the depth around the point, so the point lies on a black wall.
    const cards = [card(depth, [97, 70, 99, 72], '#ffffff'), card(1.001 * depth, WHOLE, '#000000')];
    const dof = { method, focus: FOCUS, fStop: fStopFor(diameterPx, FOCUS, depth), referenceViews: 24 };
    const { byMoment, byRim } = diametersOf(await shoot(await stage(cards, { dof })), [98, 71], 2);
    expect(Math.abs(byMoment / diameterPx - 1)).toBeLessThan(0.15);
    if (method !== 'reference') expect(Math.abs(byRim / diameterPx - 1)).toBeLessThan(0.15);
  });
});

describe.each(SCREEN_SPACE)('%s', (method) => {
  const sharpPart = [41, 31, 121, 101];
  const cards = [
    ...stripes(FOCUS, sharpPart, 5, ['#f0e010', '#0a0380', '#ffffff']),
    ...stripes(8, [0, 0, WIDTH, HEIGHT], 8, ['#ff0000', '#00ffff']),
  ];

  test('leaves what is in focus as it is, up to its edge, and blurs the rest', async () => {
    const renderer = await stage(cards, {}, [WIDTH, HEIGHT]);
    const sharp = await shoot(renderer);
    const blurred = await shoot(renderer, { method, focus: FOCUS, fStop: fStopFor(20, FOCUS, 8) });
    expect(largestDifference(sharp, blurred, sharpPart)).toBeLessThanOrEqual(1);
    expect(largestDifference(sharp, blurred)).toBeGreaterThan(60);
  });

  test.each([
    [1, 1],
    [3, 2],
    [101, 47],
  ])('changes nothing at a tiny aperture, at %d x %d', async (...size) => {
    const renderer = await stage(
      [...cards, card(1, [20, 20, 60, 60], '#3080ff', { opacity: 0.4 })],
      {},
      size,
    );
    const sharp = await shoot(renderer);
    expect(largestDifference(sharp, await shoot(renderer, { method, fStop: 64 }))).toBeLessThanOrEqual(1);
  });

  test('blurs the alpha of a transparent background, and keeps the colour', async () => {
    const dof = { method, focus: FOCUS, fStop: fStopFor(20, FOCUS, 50) };
    const picture = await shoot(
      await stage([card(50, [40, 20, 96, 120], '#c86432')], { background: 'transparent', dof }),
    );
    const [red, green, blue, alpha] = pixelAt(picture, 96, 70);
    expect(alpha).toBeGreaterThan(40);
    expect(alpha).toBeLessThan(160);
    expect(Math.hypot(red - 200, green - 100, blue - 50)).toBeLessThan(8);
    expect(pixelAt(picture, 170, 70)[3]).toBe(0);
  });
});

describe('bokeh', () => {
  const lens = (diameterPx, depth) => ({
    method: 'bokeh',
    focus: FOCUS,
    fStop: fStopFor(diameterPx, FOCUS, depth),
  });
  const againstReference = async (renderer) => [
    await shoot(renderer),
    await shoot(renderer, { method: 'reference', referenceViews: 32 }),
  ];

  test('leaves no halo around a sharp object', async () => {
    const renderer = await stage([card(FOCUS, [61, 41, 130, 100], '#ffffff'), card(9, WHOLE, '#203040')]);
    const sharp = await shoot(renderer);
    expect(largestDifference(sharp, await shoot(renderer, lens(24, 9)))).toBeLessThanOrEqual(1);
  });

  test('spreads a blurred foreground over a sharp background, and thins it out on its own side', async () => {
    const cards = [card(1, [-50, -50, 96, 200], '#ff2000'), card(FOCUS, WHOLE, '#0040ff')];
    const [picture, truth] = await againstReference(await stage(cards, { dof: lens(24, 1) }));
    for (const x of [88, 93, 98, 103])
      expect(largestDifference(picture, truth, [x, 70, x + 1, 71]), `at ${x}`).toBeLessThan(20);
    expect(pixelAt(picture, 100, 70)[0]).toBeGreaterThan(100);
    expect(pixelAt(picture, 116, 70)).toEqual([0, 0x40, 255, 255]);
  });

  test('blurs a far wall behind focused glass, whose own edge stays sharp', async () => {
    const wall = stripes(9, [-32, -20, 224, 170], 4, ['#ffffff', '#000000']);
    const glass = card(FOCUS, [60, 30, 140, 110], '#ff0000', { opacity: 0.5 });
    const picture = await shoot(await stage([glass, ...wall], { dof: lens(26, 9) }));
    const greens = Array.from({ length: 16 }, (_, x) => pixelAt(picture, 90 + x, 70)[1]);
    expect(Math.max(...greens) - Math.min(...greens)).toBeLessThan(25);
    expect(pixelAt(picture, 60, 70)[0] - pixelAt(picture, 59, 70)[0]).toBeGreaterThan(25);
  });

  test.each([1, 9])('keeps the borders as bright as the rest, at depth %d', async (depth) => {
    const renderer = await stage([card(depth, WHOLE, '#c8c8c8')], {}, [191, 143]);
    const sharp = await shoot(renderer);
    for (const diameterPx of [3.4, 5, 11, 22, 35])
      expect(largestDifference(sharp, await shoot(renderer, lens(diameterPx, depth)))).toBeLessThanOrEqual(1);
  });

  const layered = [
    card(1.2, [20, 60, 50, 200], '#e0c040'),
    card(FOCUS, [70, 30, 110, 120], '#40c060'),
    card(3, [100, 50, 150, 100], '#c04080'),
    card(8.9, [160, 20, 163, 23], '#ffffff'),
    ...stripes(9, [-48, -20, 240, 170], 24, ['#203050', '#8090a0']),
  ];

  test('looks the same at 720 and at 2160 lines', async () => {
    const small = await shoot(await stage(layered, { dof: lens(6, 9) }, [960, 720]));
    const large = await shoot(await stage(layered, { dof: lens(6, 9) }, [2880, 2160]));
    const data = small.data.map((_, i) => {
      const first = 4 * (3 * Math.floor(i / 4 / 960) * 2880 + 3 * (Math.floor(i / 4) % 960)) + (i % 4);
      return large.data[first + 4 * 2880 + 4];
    });
    expect(psnr(small, { data })).toBeGreaterThan(42);
  });

  test.each([
    ['opaque surfaces', {}, 'perspective'],
    ['an x-ray', { xray: { technique: 'uniform' } }, 'perspective'],
    ['an orthographic view', {}, 'orthographic'],
  ])('is much closer to the reference than a sharp picture is, for %s', async (_, settings, projection) => {
    const isFlat = projection === 'orthographic';
    const renderer = await stage(layered, {
      ...settings,
      lod: { enabled: true },
      dof: lens(isFlat ? 3 : 14, 9),
    });
    renderer.setCamera({ projection, target: [0, 0, isFlat ? -5 : -1] });
    const [picture, truth] = await againstReference(renderer);
    const sharp = await shoot(renderer, { method: 'off' });
    expect(psnr(picture, truth)).toBeGreaterThan(psnr(sharp, truth) + 6);
  });
});

test('points draw the same picture every time, and a sharp one at a tiny aperture', async () => {
  const renderer = await stage([
    ...stripes(5, [0, 0, WIDTH, HEIGHT], 6, ['#ff8000', '#0080ff']),
    card(1, [50, 50, 90, 90], '#ffffff'),
  ]);
  const sharp = await shoot(renderer);
  expect(
    largestDifference(sharp, await shoot(renderer, { method: 'points', fStop: 500 })),
  ).toBeLessThanOrEqual(1);
  const first = await shoot(renderer, { focus: FOCUS, fStop: fStopFor(16, FOCUS, 5) });
  expect(largestDifference(first, await shoot(renderer))).toBe(0);
});

test('the reference follows autofocus within its first frame', async () => {
  const cards = [
    card(3, [60, 40, 130, 100], '#ffc000'),
    ...stripes(9, [-32, -20, 224, 170], 16, ['#ffffff', '#004080']),
  ];
  const dof = { method: 'reference', referenceViews: 8, fStop: fStopFor(16, 3, 9) };
  const found = await shoot(await stage(cards, { dof }));
  expect(psnr(found, await shoot(await stage(cards, { dof: { ...dof, focus: 3 } })))).toBeGreaterThan(40);
  expect(largestDifference(found, await shoot(await stage(cards)), [60, 40, 130, 100])).toBeLessThanOrEqual(
    1,
  );
});

test.each(['bokeh', 'poisson', 'reference'])('%s blurs away from the gaze', async (method) => {
  const renderer = await stage(stripes(FOCUS, [0, 0, WIDTH, HEIGHT], 4, ['#ffffff', '#000000']), {
    gaze: { x: 0.1 },
  });
  const sharp = await shoot(renderer);
  const picture = await shoot(renderer, {
    method,
    referenceViews: 1,
    peripheral: { enabled: true, exponent: 0.8 },
  });
  expect(largestDifference(sharp, picture, [14, 66, 26, 78])).toBeLessThanOrEqual(1);
  expect(largestDifference(sharp, picture, [170, 66, 190, 78])).toBeGreaterThan(80);
});

test('the view of the circles tells near, focused and far apart', async () => {
  const cards = [1, FOCUS, 9].map((depth, i) => card(depth, [64 * i, 0, 64 * i + 64, HEIGHT], '#808080'));
  const dof = { method: 'bokeh', showBlur: true, focus: FOCUS, fStop: fStopFor(30, FOCUS, 9) };
  const picture = await shoot(await stage(cards, { dof }));
  const strongest = [32, 96, 160]
    .map((x) => pixelAt(picture, x, 70).slice(0, 3))
    .map((rgb) => rgb.indexOf(Math.max(...rgb)));
  expect(strongest).toEqual([0, 1, 2]);
});
