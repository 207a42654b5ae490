import type { FeatureParts } from '../feature.ts';
import type { Viewer } from '../viewer.ts';
import { hint, section, shownWhile } from '../widgets/layout.ts';
import { settingControl } from '../widgets/setting-control.ts';

export function depthOfField(viewer: Viewer): FeatureParts {
  const isOn = (): boolean => viewer.setting('dof.method') !== 'off';
  const autofocus = (): void => viewer.set({ 'dof.focus': 'auto' });
  const controls = section(
    'Depth of field',
    settingControl(viewer, 'dof.method', { label: 'Method' }),
    settingControl(viewer, 'dof.fStop', {
      label: 'Aperture f/',
      scale: { min: 0.05, max: 22, logarithmic: true },
    }),
    settingControl(viewer, 'dof.focus', { label: 'Focus' }),
    settingControl(viewer, 'dof.showBlur', { label: 'Show the circle of confusion' }),
    hint('Click the picture to focus there, or the background for autofocus.'),
  );
  return {
    section: shownWhile(viewer, isOn, controls),
    takeClick([hit]) {
      if (!isOn()) return false;
      if (hit && hit.depth > 0) viewer.set({ 'dof.focus': Number(hit.depth.toPrecision(4)) });
      else autofocus();
      return true;
    },
  };
}
