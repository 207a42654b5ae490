import type { SettingsPatch } from '../../renderer/settings/schema.ts';
import { orbit, still } from '../camera-paths.ts';
import type { Run } from '../result.ts';
import type { Scenario, Variant } from '../scenario.ts';

/** The gaze at the centre, with only these factors on. */
const only = (gaze: SettingsPatch['gaze']): SettingsPatch => ({
  gaze: { enabled: true, eccentricity: false, motion: false, defocus: false, ...gaze },
});

/** 30° a second. */
const TURNING = { camera: orbit({ poses: 6, stepDeg: 0.5 }) };
/** A lens for a model village: a real one blurs little at these distances. */
const LENS = { method: 'bokeh', focus: 10, fStop: 0.2 } as const;

/** Each of them names the variant that it saves on. */
const SAVERS: readonly (Variant & { readonly over: string })[] = [
  { name: 'attentive', over: 'plain', settings: only({ eccentricity: true }) },
  { name: 'absorbed', over: 'plain', settings: only({ eccentricity: true, preset: 'absorbed' }) },
  { name: 'shrunk', over: 'attentive', settings: only({ eccentricity: true, shrink: 0.5 }) },
  { name: 'motion', over: 'plain, turning', ...TURNING, settings: only({ motion: true }) },
  { name: 'defocus', over: 'plain, blurred', settings: { ...only({ defocus: true }), dof: LENS } },
];

export default {
  name: 'perception',
  description:
    'Plain error-based level of detail against each factor of the gaze by itself, looking at the centre.',
  scene: 'scene:crowd',
  size: { width: 1920, height: 1080 },
  camera: still,
  variants: [
    { name: 'plain' },
    { name: 'plain, turning', ...TURNING },
    { name: 'plain, blurred', settings: { dof: LENS } },
    // A picture is taken at rest, where motion changes nothing.
    ...SAVERS.map(({ over, ...variant }) => ({ ...variant, reference: variant.camera ? undefined : over })),
  ],
  summarize({ run }) {
    const shareOf = (name: string, over: string, read: (run: Run) => number): number =>
      (100 * read(run(name))) / read(run(over));
    const triangles = (of: Run): number => of.triangles.drawn;
    const time = (of: Run): number => of.frameMs.median;
    const target = (name: string, atMost: number) => ({
      label: `Triangles of ${name}, against plain`,
      value: shareOf(name, 'plain', triangles),
      unit: '%',
      atMost,
    });
    const rows = SAVERS.map(({ name, over }) => [
      name,
      over,
      ...[triangles, time].map((read) => 100 - shareOf(name, over, read)),
    ]);
    return {
      figures: [target('attentive', 50), target('absorbed', 25)],
      tables: [
        {
          title: 'Saved by each factor',
          columns: ['variant', 'against', 'triangles (%)', 'frame time (%)'],
          rows,
        },
      ],
    };
  },
} satisfies Scenario;
