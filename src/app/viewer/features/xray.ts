import type { FeatureParts } from '../feature.ts';
import { XRAY_ON } from '../looks.ts';
import type { Viewer } from '../viewer.ts';
import { section, shownWhile } from '../widgets/layout.ts';
import { settingControl } from '../widgets/setting-control.ts';

const KEY = 'xray.technique';

export const isXrayOn = (viewer: Viewer): boolean => viewer.setting(KEY) !== 'off';

export function xray(viewer: Viewer): FeatureParts {
  const isOn = (): boolean => isXrayOn(viewer);
  let lastTechnique = XRAY_ON[KEY];
  viewer.watch(() => {
    if (isOn()) lastTechnique = viewer.setting(KEY);
  });
  const toggle = (): void => viewer.set({ [KEY]: isOn() ? 'off' : lastTechnique });

  return {
    commands: [{ label: 'X-ray on or off', caption: 'X-ray', key: 'x', icon: 'layers', run: toggle, isOn }],
    section: shownWhile(viewer, isOn, section('X-ray', settingControl(viewer, KEY, { label: 'Technique' }))),
  };
}
