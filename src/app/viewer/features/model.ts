import type { Bounds } from '../../../scene/bounds.ts';
import { subtract } from '../../../scene/vector.ts';
import type { FeatureParts } from '../feature.ts';
import { builtinOf } from '../source.ts';
import type { Viewer } from '../viewer.ts';
import { checkbox, hint, labelled, section, shownWhile } from '../widgets/layout.ts';
import { settingControl } from '../widgets/setting-control.ts';

/** Width, height and depth, in the file's own units. */
export const formatSize = ({ min, max }: Bounds): string =>
  subtract(max, min)
    .map((side) => Number(side.toPrecision(3)))
    .join(' × ');

export const isOwnFile = ({ source }: Viewer): boolean => source !== undefined && !builtinOf(source);

/** What a file does not say about itself: which way is up, and how long a unit is. */
export function model(viewer: Viewer): FeatureParts {
  const setZUp = async (isOn: boolean): Promise<void> => {
    await viewer.reopen({ up: isOn ? 'z' : undefined });
  };
  const size = hint('');
  viewer.watch(() => {
    size.textContent = `It measures ${formatSize(viewer.renderer.scene.bounds)} units.`;
  });
  const controls = section(
    'Model',
    labelled(
      'Z is up in the file',
      checkbox(viewer, () => viewer.source?.up === 'z', setZUp),
    ),
    settingControl(viewer, 'metersPerUnit', { label: 'Metres a unit' }),
    size,
  );
  return { section: shownWhile(viewer, () => isOwnFile(viewer), controls) };
}
