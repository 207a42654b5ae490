import { describe, expect, test } from 'vitest';
import {
  blendDisplay,
  castRays,
  expectPicture,
  isWellContrasted,
  squaredDistance,
} from '../../support/reference.ts';
import { countDifferences, draw, EXACT, pixelAt, testRenderer } from '../../support/render.ts';
import { FRONT, rectangle, sceneOf, seeded } from '../../support/shapes.ts';

const BACKGROUND = [102, 102, 204];
const SIZE = 48;
const PIXEL = 2 / SIZE;
const ORTHOGRAPHIC_ENOUGH = {
  eye: [0, 0, 100],
  target: [0, 0, 0],
  fov: (2 * Math.atan(1 / 100) * 180) / Math.PI,
};

const rendererFor = (meshes, xray, more = {}) =>
  testRenderer(sceneOf(meshes), {
    width: SIZE,
    height: SIZE,
    camera: ORTHOGRAPHIC_ENOUGH,
    settings: { ...EXACT, background: '#6666cc', xray, ...more },
  });

test.each([
  ['uniform', [216, 153, 51]],
  ['layer-decreasing', [255, 153, 0]],
  ['layer-increasing', [255, 85, 0]],
  ['object-decreasing', [255, 145, 0]],
  ['object-increasing', [255, 72, 0]],
])('the published pixel comes out under %s', async (technique, wanted) => {
  const meshes = [
    rectangle([-0.4, -0.4, 0.4, 0.4], 0.2, { color: '#ffff00' }),
    rectangle([-0.8, -0.8, 0.8, 0.8], 0, { color: '#ff0000' }),
  ];
  const renderer = await rendererFor(meshes, { technique, layerLimit: 3 });
  renderer.setCamera(FRONT);
  const got = pixelAt(await draw(renderer), 22, 27);
  for (const [i, part] of wanted.entries()) expect(Math.abs(got[i] - part)).toBeLessThanOrEqual(2);
});

describe('on random objects of two sheets each', () => {
  // Edges lie between pixels, so that every mask is known exactly. Sheets interleave, so depth order is not object order.
  const random = seeded(11);
  const meshes = Array.from({ length: 9 }, () => {
    const color = random.color();
    const sheets = [0, 1].map(() => {
      const [x, y] = [0, 1].map(() => Math.floor(random.between(-22, 6)));
      const edges = [x, y, x + Math.floor(random.between(5, 17)), y + Math.floor(random.between(5, 17))];
      const z = random.between(-0.3, 0.3);
      // One triangle's worth of doubt less: the diagonal misses every pixel centre.
      return rectangle([edges[0] * PIXEL, edges[1] * PIXEL, (edges[2] + 0.137) * PIXEL, edges[3] * PIXEL], z);
    });
    return {
      positions: sheets.flatMap((sheet) => sheet.positions),
      indices: sheets.flatMap((sheet, i) => sheet.indices.map((index) => index + 4 * i)),
      material: { color },
    };
  });
  const rays = castRays(meshes, ORTHOGRAPHIC_ENOUGH, SIZE, SIZE);
  const colorOf = ({ object }) => meshes[object].material.color;
  const masks = meshes.map((_, id) => rays.map(({ layers }) => layers.some(({ object }) => object === id)));
  const neighborsOf = (pixel, steps) =>
    steps
      .map(([dx, dy]) => [(pixel % SIZE) + dx, Math.floor(pixel / SIZE) + dy])
      .filter(([x, y]) => x >= 0 && y >= 0 && x < SIZE && y < SIZE)
      .map(([x, y]) => y * SIZE + x);
  const FOUR = [
    [1, 0],
    [-1, 0],
    [0, 1],
    [0, -1],
  ];
  const EIGHT = [...FOUR, [1, 1], [1, -1], [-1, 1], [-1, -1]];
  const isOnOutline = (mask, pixel) =>
    mask[pixel] && neighborsOf(pixel, EIGHT).some((neighbor) => !mask[neighbor]);

  const LIMIT = 4;
  const meanBy = (weightOf) => (all) => {
    const layers = all.slice(0, LIMIT);
    const weights = layers.map(weightOf);
    const total = weights.reduce((a, b) => a + b, 0);
    return layers.length === 0
      ? BACKGROUND
      : [0, 1, 2].map(
          (c) => layers.reduce((sum, layer, i) => sum + weights[i] * colorOf(layer)[c], 0) / total,
        );
  };
  const medianShareOf = ({ object }) => {
    const indices = [
      ...new Set(
        rays.flatMap(({ layers }) => layers.flatMap((layer, i) => (layer.object === object ? [i] : []))),
      ),
    ].sort((a, b) => a - b);
    return (indices[(indices.length - 1) >> 1] + indices[indices.length >> 1]) / 2 / indices.length;
  };
  const shares = meshes.map((_, object) => medianShareOf({ object }));
  const uniform = (layers) =>
    blendDisplay(
      layers.slice(0, LIMIT).map((layer) => ({ color: colorOf(layer), opacity: 0.5 })),
      BACKGROUND,
    );

  test.each([
    ['uniform', uniform],
    ['layer-decreasing', meanBy((_, i) => (LIMIT - i) / LIMIT)],
    ['layer-increasing', meanBy((_, i) => (i + 1) / LIMIT)],
    ['object-decreasing', meanBy(({ object }) => Math.max(0.1, 1 - shares[object]))],
    ['object-increasing', meanBy(({ object }) => Math.max(0.1, shares[object]))],
  ])('%s follows its formula', async (technique, formula) => {
    expectPicture(await draw(await rendererFor(meshes, { technique, layerLimit: LIMIT })), rays, formula);
  });

  test('greedy chooses what a sequential search on the CPU does', async () => {
    let picture = { width: SIZE, data: Uint8ClampedArray.from(rays.flatMap(() => [...BACKGROUND, 255])) };
    const meanZ = ({ positions }) => positions[2] + positions[14];
    const opacities = [];
    for (const id of [...meshes.keys()].sort((a, b) => meanZ(meshes[a]) - meanZ(meshes[b]))) {
      const covered = [...rays.keys()].filter((pixel) => masks[id][pixel]);
      const [left, bottom] = [
        Math.min(...covered.map((pixel) => pixel % SIZE)),
        Math.floor(covered.at(-1) / SIZE),
      ];
      const counted = [...rays.keys()].filter(
        (p) => p >= SIZE && p % SIZE < SIZE - 1 && p % SIZE >= left && Math.floor(p / SIZE) <= bottom,
      );
      const candidates = [1, 2, 3, 4, 5, 6, 7, 8, 9].map((tenths) => {
        const painted = Array.from(picture.data, (part, i) =>
          masks[id][i >> 2] && i % 4 < 3
            ? part + (tenths / 10) * (colorOf({ object: id })[i % 4] - part)
            : part,
        );
        const score = counted.reduce(
          (sum, p) =>
            sum +
            Number(isWellContrasted({ width: SIZE, data: painted }, p)) * (isOnOutline(masks[id], p) ? 1 : 2),
          0,
        );
        return { opacity: tenths / 10, score, painted };
      });
      const best = candidates.reduce((a, b) => (b.score > a.score ? b : a));
      opacities[id] = best.opacity;
      picture = { width: SIZE, data: best.painted.map((part) => Math.round(part + 1e-6)) };
    }
    const renderer = await rendererFor(meshes, { technique: 'greedy' });
    const progress = [];
    renderer.on('progress', ({ fraction }) => progress.push(fraction));
    const drawn = await draw(renderer);
    expect((await renderer.readAppearances()).map(({ opacity }) => opacity)).toEqual(opacities);
    expect(countDifferences(drawn, picture, 2)).toBe(0);
    expect(progress.at(-1)).toBe(1);
  });

  test.each([128, 0.03])('outlines surround every object, with a layer budget of %f MB', async (budgetMb) => {
    const renderer = await rendererFor(
      meshes,
      { technique: 'uniform', layerLimit: LIMIT, outlines: true },
      { transparency: { budgetMb } },
    );
    expectPicture(await draw(renderer), rays, (layers, pixel) =>
      masks.some((mask) => isOnOutline(mask, pixel)) ? [0, 0, 0] : uniform(layers),
    );
    expect(renderer.stats.layers.strips > 1).toBe(budgetMb < 1);
  });

  test('one layer can be shown alone, and so can the number of layers', async () => {
    const renderer = await rendererFor(meshes, { view: 'layer', layer: 2 });
    expectPicture(await draw(renderer), rays, (layers) => (layers[2] ? colorOf(layers[2]) : BACKGROUND));
    renderer.setSettings({ xray: { view: 'complexity' } });
    const picture = await draw(renderer);
    const sure = [...rays.entries()].filter(([, ray]) => !ray.inDoubt);
    const colorsByCount = new Set(
      sure.map(
        ([pixel, { layers }]) =>
          `${layers.length} ${pixelAt(picture, pixel % SIZE, Math.floor(pixel / SIZE))}`,
      ),
    );
    expect(colorsByCount.size).toBe(new Set(sure.map(([, { layers }]) => layers.length)).size);
    expect(new Set([...colorsByCount].map((entry) => entry.split(' ')[1])).size).toBe(colorsByCount.size);
  });

  test.each([
    ['off', 128],
    ['uniform', 128],
    ['uniform', 0.03],
  ])('objects revealed is counted exactly under %s, in %f MB', async (technique, budgetMb) => {
    const renderer = await rendererFor(meshes, { technique, opacity: 0.2 }, { transparency: { budgetMb } });
    const { data } = await draw(renderer);
    const isRevealed = (mask) => {
      const pairs = [...rays.keys()]
        .filter((p) => mask[p])
        .flatMap((p) =>
          neighborsOf(p, FOUR)
            .filter((q) => !mask[q])
            .map((q) => squaredDistance(data, p, q)),
        );
      return 2 * pairs.filter((distance) => distance >= 1200).length >= pairs.length;
    };
    expect(await renderer.measureRevealed()).toEqual({
      objects: meshes.length,
      revealed: masks.filter(isRevealed).length,
    });
  });
});
