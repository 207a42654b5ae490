import { expect, test } from 'vitest';
import { Scene } from '../../../src/index.ts';
import { countDifferences, draw, EXACT, pixelAt, testRenderer } from '../../support/render.ts';
import { ball, FRONT, rectangle, sceneOf } from '../../support/shapes.ts';

const RED = { color: '#ff0000' };
const square = (color) => rectangle([-0.5, -0.5, 0.5, 0.5], 0, { color });
/** Levels that can be told apart by their colour. */
const TELLTALE = {
  ...square('#ff0000'),
  levels: [
    { mesh: square('#00ff00'), error: 0.1 },
    { mesh: square('#0000ff'), error: 0.2 },
  ],
};
const BALL = ball(32, RED);
const FLAT = { ...EXACT, background: '#000000', lod: { enabled: true } };

async function levelsAt(renderer, distances) {
  const levels = [];
  for (const z of distances) {
    renderer.setCamera({ eye: [0, 0, z] });
    await renderer.render();
    levels.push(
      pixelAt(await renderer.readPixels(), 32, 32)
        .slice(0, 3)
        .indexOf(255),
    );
  }
  return levels;
}

function grid(mesh, side) {
  const scene = new Scene();
  for (let i = 0; i < side * side; i++)
    scene.add({
      mesh,
      position: [2.5 * ((i % side) - (side - 1) / 2), 2.5 * (Math.floor(i / side) - (side - 1) / 2), 0],
    });
  return scene;
}

// One unit at a depth of one is 128 pixels, so the levels' errors are a pixel at 12.8 and 25.6.
test("a user's levels are chosen by their error on the screen, and priority holds them back", async () => {
  const scene = sceneOf([TELLTALE]);
  const renderer = await testRenderer(scene, { camera: FRONT, settings: FLAT });
  expect(await levelsAt(renderer, [12, 16, 25, 32])).toEqual([0, 1, 1, 2]);
  scene.find(0).set({ priority: 2 });
  expect(await levelsAt(renderer, [16, 32])).toEqual([0, 1]);
});

test('bands choose by distance, and drop what is beyond the last', async () => {
  const lod = { policy: 'bands', near: 5, middle: 10, far: 20, fadeMs: 0 };
  const renderer = await testRenderer(sceneOf([TELLTALE]), { camera: FRONT, settings: { ...FLAT, lod } });
  expect(await levelsAt(renderer, [4, 8, 16, 30])).toEqual([0, 1, 2, -1]);
});

test('a camera that trembles at a threshold causes no switching', async () => {
  const renderer = await testRenderer(sceneOf([TELLTALE]), { camera: FRONT, settings: FLAT });
  for (const direction of [1, -1]) {
    let z = direction > 0 ? 12 : 18;
    const [before] = await levelsAt(renderer, [z]);
    while ((await levelsAt(renderer, [z]))[0] === before) z += 0.1 * direction;
    const trembling = await levelsAt(
      renderer,
      [-0.4, 0, -0.3, 0, -0.4, 0].map((back) => z + direction * back),
    );
    expect(new Set(trembling)).toEqual(new Set([before + direction]));
  }
});

test('a change of level is a fade through which no background shows', async () => {
  const scene = sceneOf([TELLTALE]);
  scene.find(0).set({ level: 0 });
  const renderer = await testRenderer(scene, { camera: FRONT, settings: { ...FLAT, background: '#0000ff' } });
  await draw(renderer);
  scene.find(0).set({ level: 1 });
  const colors = [];
  for (let frame = 0; frame < 7; frame++) {
    await renderer.render(0.05);
    colors.push(pixelAt(await renderer.readPixels(), 30, 28));
  }
  expect(colors.map(([, , blue]) => blue)).toEqual([0, 0, 0, 0, 0, 0, 0]);
  expect(colors.filter(([red, green]) => red > 0 && green > 0).length).toBeGreaterThanOrEqual(4);
  expect(colors.at(-1)).toEqual([0, 255, 0, 255]);
});

test('a large mesh is fine near the camera and coarse far from it, with no cracks', async () => {
  const round = ball(100, RED);
  const scene = sceneOf([
    { ...round, positions: round.positions.map((part, i) => (i % 3 === 2 ? 10 * part : part)) },
  ]);
  const settings = {
    ...FLAT,
    lod: { errorPx: 0.5 },
    culling: { occlusion: false },
    debug: { view: 'level' },
  };
  const renderer = await testRenderer(scene, {
    width: 200,
    height: 150,
    camera: { eye: [1.3, 0.5, 5], target: [0, 0, 1] },
    settings,
  });
  const picture = await draw(renderer);
  expect(new Set(new Uint32Array(picture.data.buffer)).size).toBeGreaterThan(3);
  expect(renderer.stats.triangles.drawn).toBeLessThan(scene.triangleCount / 2);

  renderer.setSettings({ lod: { enabled: false } });
  const full = await draw(renderer);
  const isCovered = (image, x, y) =>
    pixelAt(image, x, y)
      .slice(0, 3)
      .some((part) => part > 0);
  for (let y = 2; y < 148; y++) {
    for (let x = 2; x < 198; x++) {
      const isInside = [-2, 2].every((step) => isCovered(full, x + step, y) && isCovered(full, x, y + step));
      if (isInside && !isCovered(picture, x, y)) expect.fail(`a crack at ${x}, ${y}`);
    }
  }
});

test('a triangle budget is met in the first picture, and then held without swinging', async () => {
  const renderer = await testRenderer(grid(BALL, 6), {
    width: 200,
    height: 200,
    settings: { lod: { errorPx: 0.1, fadeMs: 0 } },
  });
  const free = (await renderer.render()).triangles.drawn;
  renderer.setSettings({ lod: { triangleBudget: free / 5 } });
  const counts = [];
  for (let frame = 0; frame < 14; frame++) counts.push((await renderer.render()).triangles.drawn);
  expect(Math.max(...counts)).toBeLessThanOrEqual(free / 5);
  expect(counts.at(-1)).toBeGreaterThan(free / 15);
  expect(new Set(counts.slice(6)).size).toBe(1);
  expect(renderer.stats.lod.errorScale).toBeGreaterThan(1);
});

test('triangles that overflow the index buffer are drawn all the same, and idle room is given back', async () => {
  const renderer = await testRenderer(grid(BALL, 11), {
    width: 96,
    height: 96,
    settings: { antialias: false, lod: { enabled: false }, culling: { enabled: false } },
  });
  const { triangles, warnings } = await renderer.renderOnce();
  expect(triangles.rasterized).toBeGreaterThan(2 ** 18);
  expect(warnings).toEqual([]);
  const spilled = await renderer.readPixels();
  expect(countDifferences(await draw(renderer), spilled)).toBe(0);

  const grown = renderer.stats.memory.bytes;
  for (const object of [...renderer.scene.objects()].slice(1)) object.set({ visible: false });
  await draw(renderer, 32);
  expect(renderer.stats.memory.bytes).toBeLessThan(grown - 2 ** 20);
});

test('a full cluster buffer lowers detail and says so, leaves no holes, and grows', async () => {
  // One cluster for each of 200 materials, with one cluster as the coarse level.
  const { positions } = rectangle([-1.25, -1.25, 1.25, 1.25], 0);
  const mesh = {
    positions,
    indices: Array.from({ length: 100 }, (_, i) =>
      i === 0 ? [0, 1, 2, 0, 2, 3] : [0, 2, 1, 0, 3, 2],
    ).flat(),
    parts: Array.from({ length: 200 }, (_, i) => ({ triangles: 1, material: { color: [255, 0, i] } })),
    front: 'counter-clockwise',
    levels: [{ mesh: rectangle([-1.25, -1.25, 1.25, 1.25], 0, { color: '#ffff00' }), error: 1000 }],
  };
  const renderer = await testRenderer(grid(mesh, 27), {
    camera: { ...FRONT, eye: [0, 0, 130] },
    settings: FLAT,
  });
  expect((await renderer.renderOnce()).warnings.join()).toMatch(
    /cluster buffer was full, so \d+ objects were drawn at their coarsest/,
  );
  const channelsOf = async (channel) =>
    new Set((await renderer.readPixels()).data.filter((_, i) => i % 4 === channel));
  expect(await channelsOf(0)).toEqual(new Set([255]));
  expect(await channelsOf(1)).toEqual(new Set([0, 255]));
  expect((await renderer.renderOnce()).warnings).toEqual([]);
  expect(await channelsOf(1)).toEqual(new Set([0]));
});
