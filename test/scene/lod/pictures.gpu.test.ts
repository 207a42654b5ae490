import { describe, expect, test } from 'vitest';
import { centerOf, radiusOf } from '../../../src/scene/bounds.ts';
import { catalogue } from '../../../src/scene/builtin/furniture/catalogue.ts';
import { srgbToLinear } from '../../../src/scene/color.ts';
import { Scene } from '../../../src/scene/scene.ts';
import { add, normalize, scale } from '../../../src/scene/vector.ts';
import { draw, hasData, loadData, testRenderer } from '../../support/render.ts';

const BACKGROUND = { hex: '#ff00ff', word: 0xffff00ff };
const [WIDTH, HEIGHT] = [480, 360];
const DIRECTIONS = [
  [0.5, 0.45, 1],
  [-1, 0.15, -0.4],
] as const;

async function chairs(): Promise<Scene> {
  const scene = new Scene();
  const meshOf = catalogue(2);
  (['officeChair', 'chair', 'armchair'] as const).forEach((item, i) => {
    scene.add({ mesh: meshOf(item), position: [0.9 * i, 0, 0] });
  });
  return scene;
}

/** Without its walls and floors, whose outline would be all that there is to see. */
async function officeFurniture(): Promise<Scene> {
  const scene = await loadData('buildings/office/office.obj');
  for (const object of scene.objects()) if (/^(wall|room)_/.test(object.name)) object.remove();
  return scene;
}

async function shoot(renderer, lod) {
  renderer.setSettings({ lod });
  // Long frames end any fade between levels.
  await renderer.render(1);
  const { triangles } = await renderer.render(1);
  const { data } = await draw(renderer, 0);
  const mask = Array.from(new Uint32Array(data.buffer), (word) => word !== BACKGROUND.word);
  return { data, mask, triangles: triangles.drawn };
}

/** How many covered pixels of either mask have no covered pixel of the other within reach. */
function strayPixels(a: boolean[], b: boolean[], reachPx: number): number {
  const steps = Array.from({ length: 2 * Math.floor(reachPx) + 1 }, (_, i) => i - Math.floor(reachPx));
  const disc = steps.flatMap((y) =>
    steps.filter((x) => Math.hypot(x, y) <= reachPx).map((x) => y * WIDTH + x),
  );
  const strays = (from: boolean[], to: boolean[]): number =>
    from.filter((covered, i) => covered && !to[i] && !disc.some((offset) => to[i + offset])).length;
  return strays(a, b) + strays(b, a);
}

function totalLight(data: Uint8ClampedArray, covered: boolean[]): number {
  return covered.reduce((sum, is, i) => sum + (is ? srgbToLinear(data[4 * i + 1] / 255) : 0), 0);
}

// A leg that is thinner than a pixel hits or misses pixel centres by chance. So furniture is judged
// in a picture that is magnified: `errorPx` pixels of it stand for one. Ranges are in radii of the scene.
describe.each([
  {
    name: 'the bunny',
    load: () => loadData('scans/stanford-bunny.obj'),
    errorPx: 1,
    ranges: [2, 8],
    real: true,
  },
  { name: 'a row of chairs', load: chairs, errorPx: 3, ranges: [1.6, 3], real: false },
  // Its plants and wires are thinner than a pixel even then.
  {
    name: "the office's furniture",
    load: officeFurniture,
    errorPx: 3,
    ranges: [1],
    real: true,
    strayShare: 0.0005,
  },
])('$name', ({ load, errorPx, ranges, real, strayShare = 0 }) => {
  test.skipIf(real && !hasData)(
    'keeps its outline within 1.5 times the error, and its brightness',
    async () => {
      const scene = await load();
      const settings = { background: BACKGROUND.hex, antialias: false };
      const renderer = await testRenderer(scene, { width: WIDTH, height: HEIGHT, settings });
      const target = centerOf(scene.bounds);
      for (const direction of DIRECTIONS) {
        for (const range of ranges) {
          renderer.setCamera({
            target,
            eye: add(target, scale(normalize(direction), range * radiusOf(scene.bounds))),
          });
          const full = await shoot(renderer, { enabled: false });
          const reduced = await shoot(renderer, { enabled: true, errorPx });
          const both = full.mask.map((is, i) => is && reduced.mask[i]);
          const strays = strayPixels(full.mask, reduced.mask, 1.5 * errorPx);
          expect(strays).toBeLessThanOrEqual(strayShare * both.filter(Boolean).length);
          expect(Math.abs(totalLight(reduced.data, both) / totalLight(full.data, both) - 1)).toBeLessThan(
            0.025,
          );
          expect(reduced.triangles).toBeLessThan(full.triangles / 3);
        }
      }
    },
  );
});
