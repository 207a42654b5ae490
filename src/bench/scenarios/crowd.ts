import { buildCrowd, crowdPlace } from '../../scene/builtin/crowd.ts';
import { Model } from '../../scene/builtin/kit/model.ts';
import { PLASTER } from '../../scene/builtin/kit/palette.ts';
import type { Scene } from '../../scene/scene.ts';
import { orbit } from '../camera-paths.ts';
import type { Scenario, Variant } from '../scenario.ts';

const WALL_HEIGHT = 12;

/** A crowd with a wall around its first members, so that the others are hidden or out of sight. */
function courtyard(inside: number, count: number): Scene {
  const scene = buildCrowd(count);
  const [x, , z] = crowdPlace(inside - 1).position;
  const reach = Math.max(Math.abs(x), Math.abs(z)) + 1.3;
  const mesh = new Model('wall')
    .box(PLASTER, [2 * reach + 0.3, WALL_HEIGHT, 0.3], [0, WALL_HEIGHT / 2, -reach])
    .build();
  for (const turn of [0, 90, 180, 270]) scene.add({ mesh, rotation: [0, turn, 0] });
  return scene;
}

/** Frame time, CPU time and memory should follow what is seen, which is the same in both variants. */
function scaling(name: string, fewer: number, quick: boolean): Scenario {
  const counts = [fewer, 100 * fewer];
  return {
    name,
    description: `${fewer} statues in a courtyard, alone and with a hundred times as many outside it.`,
    quick,
    // The first frame has no depth to cull by, and the buffers that it needs take this long to be given back.
    settleFrames: 24,
    variants: counts.map((count) => ({ name: String(count), scene: () => courtyard(fewer, count) })),
    summarize({ run }) {
      const [few, many] = counts.map((count) => run(String(count)));
      return {
        figures: [
          {
            label: 'Frame time at 100 times the objects',
            value: many.frameMs.median / few.frameMs.median,
            unit: 'x',
            atMost: 2,
          },
          {
            label: 'CPU time at 100 times the objects',
            value: many.cpuMs / few.cpuMs,
            unit: 'x',
            atMost: 1.5,
          },
          {
            label: 'GPU memory for each further object',
            value: (many.memoryBytes - few.memoryBytes) / (counts[1] - counts[0]),
            unit: 'bytes',
            atMost: 128,
          },
        ],
      };
    },
  };
}

const FINE = { settings: { lod: { errorPx: 0.25 }, culling: { size: false } } };

const ONE_CHANGE_EACH: Variant[] = [
  { name: 'no triangle culling', settings: { culling: { triangles: false, backFaces: false } } },
  { name: 'no occlusion culling', settings: { culling: { occlusion: false } } },
  { name: 'error of 2 px', settings: { lod: { errorPx: 2 } } },
  { name: 'distance bands', settings: { lod: { policy: 'bands', near: 8, far: 80 } } },
  { name: 'budget of 100,000 triangles', settings: { lod: { triangleBudget: 100_000 } }, settleFrames: 8 },
];

export default [
  {
    name: 'crowd',
    description: 'Ten thousand statues at one pixel of error, then with one system changed at a time.',
    quick: true,
    scene: 'scene:crowd',
    camera: orbit({ stepDeg: 0.25 }),
    variants: ({ suite }) =>
      suite === 'full'
        ? [{ name: 'all on' }, ...ONE_CHANGE_EACH].map((variant) => ({ ...variant, reference: FINE }))
        : [{ name: 'all on' }],
  },
  scaling('objects', 1000, true),
  scaling('million', 10_000, false),
] satisfies Scenario[];
