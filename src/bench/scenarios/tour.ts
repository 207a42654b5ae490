import type { SettingsPatch } from '../../renderer/settings/schema.ts';
import { type TourCheckpoint, tourCheckpoints } from '../../scene/builtin/tour-plan.ts';
import type { CameraPath } from '../camera-paths.ts';
import type { Run, Table } from '../result.ts';
import type { Findings, Scenario, SummaryContext, Variant } from '../scenario.ts';

const CHECKPOINTS = ['start', 'near', 'middle', 'far'] as const;
const NO_CULLING = {
  frustum: false,
  portals: false,
  occlusion: false,
  backFaces: false,
  triangles: false,
  size: false,
};
const PORTALS = { ...NO_CULLING, frustum: true, portals: true };

/** The published algorithm's three phases, each added to those before it, and then ours. */
const STAGES: Readonly<Record<string, SettingsPatch>> = {
  'all off': { culling: { enabled: false }, lod: { enabled: false } },
  '+ cells and frustum': { culling: PORTALS, lod: { enabled: false } },
  '+ level of detail': { culling: PORTALS },
  '+ back faces': { culling: { ...PORTALS, backFaces: true } },
  'all on': {},
};
const NO_CELLS = 'no cells';

/** A step forward from the checkpoint and back, so that occlusion culling is not handed a still picture. */
function walkingAt(name: TourCheckpoint['name']): CameraPath {
  return (start) => {
    const { pose } = tourCheckpoints().find((checkpoint) => checkpoint.name === name) as TourCheckpoint;
    const ahead = (point: readonly number[]) =>
      point.map((part, axis) => part + 0.005 * (pose.target[axis] - pose.eye[axis])) as [
        number,
        number,
        number,
      ];
    return [
      { ...start, ...pose },
      { ...start, ...pose, eye: ahead(pose.eye), target: ahead(pose.target) },
    ];
  };
}

function variantsAt(checkpoint: TourCheckpoint['name'], stages: readonly string[]): Variant[] {
  const camera = walkingAt(checkpoint);
  return stages.map((stage) => ({
    name: `${checkpoint}: ${stage}`,
    camera,
    settings: STAGES[stage],
    scene: stage === NO_CELLS ? 'scene:tour?cells=false' : undefined,
  }));
}

function tableOf(title: string, { run }: SummaryContext, valueOfRun: (run: Run) => number): Table {
  const rows = [...Object.keys(STAGES), NO_CELLS].map((stage) => [
    stage,
    ...CHECKPOINTS.map((name) => valueOfRun(run(`${name}: ${stage}`))),
  ]);
  return { title, columns: ['', ...CHECKPOINTS], rows };
}

function summarize(context: SummaryContext): Findings {
  const ratios = (over: string, under: string, valueOfRun: (run: Run) => number): number[] =>
    CHECKPOINTS.map(
      (name) => valueOfRun(context.run(`${name}: ${over}`)) / valueOfRun(context.run(`${name}: ${under}`)),
    );
  const time = (run: Run): number => run.frameMs.median;
  const triangles = (run: Run): number => run.triangles.drawn;
  const stages = Object.keys(STAGES);
  return {
    figures: [
      {
        label: 'All on is faster than all off, at the worst checkpoint',
        value: Math.min(...ratios('all off', 'all on', time)),
        unit: 'x',
        atLeast: 20,
      },
      {
        label: 'It draws fewer triangles, at the worst checkpoint',
        value: Math.min(...ratios('all off', 'all on', triangles)),
        unit: 'x',
        atLeast: 50,
      },
      {
        label: 'Frame time with no cells over all on, at the worst checkpoint',
        value: Math.max(...ratios(NO_CELLS, 'all on', time)),
        unit: 'x',
        atMost: 2,
      },
    ],
    tables: [
      tableOf('Frames a second', context, (run) => run.fps),
      tableOf('Triangles drawn', context, triangles),
      tableOf('Triangles rasterised', context, (run) => run.triangles.rasterized),
      tableOf('Vertices', context, (run) => run.vertices.drawn),
      {
        title: "Each phase's own speed-up",
        columns: ['', ...CHECKPOINTS],
        rows: stages.slice(1).map((stage, previous) => [stage, ...ratios(stages[previous], stage, time)]),
      },
    ],
  };
}

export default [
  {
    name: 'interior',
    description: 'Inside 240 furnished rooms: with cells and portals, and with occlusion culling alone.',
    quick: true,
    scene: 'scene:tour',
    variants: variantsAt('near', ['all on', NO_CELLS]),
  },
  {
    name: 'tour',
    description: 'Four checkpoints of a tour, adding one phase of culling and level of detail at a time.',
    scene: 'scene:tour',
    variants: CHECKPOINTS.flatMap((checkpoint) => variantsAt(checkpoint, [...Object.keys(STAGES), NO_CELLS])),
    summarize,
  },
] satisfies Scenario[];
