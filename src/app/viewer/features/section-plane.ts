import type { FeatureParts } from '../feature.ts';
import { fieldAt } from '../looks.ts';
import type { Viewer } from '../viewer.ts';
import { section, segmented, shownWhile } from '../widgets/layout.ts';
import { settingControl } from '../widgets/setting-control.ts';

const KEY = 'section.axis';

export function sectionPlane(viewer: Viewer): FeatureParts {
  const isOn = (): boolean => viewer.setting(KEY) !== 'off';
  // A cut across y gives a floor plan.
  let lastAxis: unknown = 'y';
  viewer.watch(() => {
    if (isOn()) lastAxis = viewer.setting(KEY);
  });
  const toggle = (): void => viewer.set({ [KEY]: isOn() ? 'off' : lastAxis });
  const axes = fieldAt(KEY).words.map((axis) => ({
    label: axis[0].toUpperCase() + axis.slice(1),
    isChosen: () => viewer.setting(KEY) === axis,
    choose: () => viewer.set({ [KEY]: axis }),
  }));

  return {
    commands: [{ label: 'Section plane on or off', key: 'c', icon: 'section', run: toggle, isOn }],
    section: section(
      'Section',
      segmented(viewer, 'Axis of the section', axes),
      shownWhile(viewer, isOn, settingControl(viewer, 'section.position', { label: 'Position' })),
      shownWhile(viewer, isOn, settingControl(viewer, 'section.flip', { label: 'Keep the other side' })),
    ),
  };
}
