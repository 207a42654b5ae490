import type { DofSettings } from '../../passes/dof/settings.ts';
import { type CameraPath, still } from '../camera-paths.ts';
import type { Run } from '../result.ts';
import type { Findings, Scenario, SummaryContext } from '../scenario.ts';

type Method = DofSettings['method'];

const SCREEN_SPACE: readonly Method[] = ['bokeh', 'poisson', 'gaussian', 'scatter'];
const QUICK: readonly Method[] = ['off', 'bokeh', 'poisson'];
const FULL: readonly Method[] = ['off', ...SCREEN_SPACE, 'points'];
/** The quick suite's reference has few views, so its errors only rank the methods. */
const REFERENCES = {
  quick: { settings: { dof: { method: 'reference', referenceViews: 16 } }, settleFrames: 0 },
  full: { settings: { dof: { method: 'reference' } }, settleFrames: 0 },
} as const;

/** Along the desks of the built-in office. A user's model is seen from its own first view. */
const atTheDesks: CameraPath = (start) => [
  { ...start, eye: [-10.3, 1.2, 0.6], target: [-6, 0.9, 2.8], fov: 30 },
];

const methods = {
  variants: ({ suite }) =>
    (suite === 'full' ? FULL : QUICK).map((method) => ({
      name: method,
      settings: { dof: { method } },
      reference: REFERENCES[suite],
    })),
  summarize,
} satisfies Partial<Scenario>;

export default [
  {
    ...methods,
    name: 'dof',
    description: 'Each method of depth of field, against the mean of many views through the lens.',
    quick: true,
    takesModels: true,
    scene: 'scene:chess',
    camera: still,
  },
  {
    ...methods,
    name: 'dof-office',
    description: 'The same methods in the office, through a wide-open lens.',
    scene: 'scene:office',
    camera: atTheDesks,
    settings: { dof: { focus: 3, fStop: 1 } },
  },
] satisfies Scenario[];

function summarize({ run, runs }: SummaryContext): Findings {
  const addedMs = ({ frameMs }: Run): number => frameMs.median - run('off').frameMs.median;
  const psnrOf = ({ error }: Run): number => error?.psnrDb ?? 0;
  const bokeh = run('bokeh');
  const rivals = runs.filter((other) => other !== bokeh && SCREEN_SPACE.includes(other.variant as Method));
  return {
    figures: [
      {
        label: "bokeh's PSNR over the next screen-space method's",
        value: psnrOf(bokeh) - Math.max(...rivals.map(psnrOf)),
        unit: 'dB',
        atLeast: 0,
      },
      {
        label: "bokeh's added time over poisson's",
        value: addedMs(bokeh) / addedMs(run('poisson')),
        unit: 'x',
        atMost: 1.5,
      },
    ],
    tables: [
      {
        title: 'What each method adds to a frame, and how close it comes to the reference',
        columns: ['method', 'added ms', 'PSNR dB', 'SSIM'],
        rows: runs.map((each) => [each.variant, addedMs(each), psnrOf(each), each.error?.ssim ?? null]),
      },
    ],
  };
}
