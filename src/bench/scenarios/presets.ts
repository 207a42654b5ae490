import { PRESET_FORMAT } from '../../renderer/preset.ts';
import type { MeasuredPreset, Run } from '../result.ts';
import type { Scenario, SummaryContext } from '../scenario.ts';

const TARGETS_FPS = [30, 60];

/** From the best picture to the cheapest: the height of a 16:9 picture, antialiasing, and the error of LoD in pixels. */
const LADDER = (
  [
    [2160, true, 1],
    [1440, true, 1],
    [1080, true, 1],
    [900, true, 1],
    [720, true, 1],
    [720, true, 2],
    [720, false, 2],
    [540, false, 2],
    [450, false, 3],
    [360, false, 3],
    [270, false, 3],
    [180, false, 3],
  ] as const
).map(([height, antialias, errorPx]) => ({
  name: `${height}p`,
  size: { width: (height * 16) / 9, height },
  settings: { antialias, lod: { errorPx } },
}));

export default {
  name: 'presets',
  description: 'The best settings at which 95% of frames are in time for 30 and for 60 frames a second.',
  quick: true,
  takesModels: true,
  scene: 'scene:office',
  variants: [],
  summarize: async ({ probe }) => ({ presets: await findPresets(probe) }),
} satisfies Scenario;

/** Bisects the ladder for each target, so a slow device is never made to draw the largest pictures. */
export async function findPresets(probe: SummaryContext['probe']): Promise<MeasuredPreset[]> {
  const runs: Run[] = [];
  const p95MsAt = async (rung: number): Promise<number> => {
    runs[rung] ??= await probe(LADDER[rung]);
    return runs[rung].frameMs.p95;
  };
  const presets: MeasuredPreset[] = [];
  // What is too slow for one target is too slow for the next.
  let best = 0;
  for (const targetFps of TARGETS_FPS) {
    for (let cheapest = LADDER.length - 1; best < cheapest; ) {
      const middle = (best + cheapest) >> 1;
      if ((await p95MsAt(middle)) <= 1000 / targetFps) cheapest = middle;
      else best = middle + 1;
    }
    const { size, settings } = LADDER[best];
    const p95Ms = await p95MsAt(best);
    const measured = { targetFps, holds: p95Ms <= 1000 / targetFps, size, p95Ms };
    presets.push({
      format: PRESET_FORMAT,
      version: 1,
      settings,
      maxPixels: size.width * size.height,
      ...measured,
    });
  }
  return presets;
}
