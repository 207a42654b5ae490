import type { SceneObject } from '../../../scene/scene-object.ts';
import { button } from '../../shared/buttons.ts';
import { chooseFiles } from '../../shared/choose-files.ts';
import { el } from '../../shared/dom.ts';
import { PROFILE_FORMAT, parseProfile } from '../../study/analysis/profile-file.ts';
import type { FeatureParts } from '../feature.ts';
import { loneFileOfFormat } from '../json-file.ts';
import type { Viewer } from '../viewer.ts';
import { row, section, segmented, shownWhile } from '../widgets/layout.ts';
import { settingControl } from '../widgets/setting-control.ts';

/** Spends detail where the user looks: at a fixed point, at the pointer, or at whatever object is picked. */
export function gaze(viewer: Viewer): FeatureParts {
  const { renderer, selection } = viewer;
  const isOn = (): boolean => renderer.settings.gaze.enabled;
  let followsPick = false;
  let followed: SceneObject | null = null;
  viewer.watch(() => {
    const wanted = (isOn() && followsPick && selection.object) || null;
    if (wanted !== followed) renderer.setGaze(wanted);
    followed = wanted;
  });

  const choice = (label: string, source: string, follows: boolean) => ({
    label,
    isChosen: () => isOn() && followsPick === follows && renderer.settings.gaze.source === source,
    choose: () => {
      followsPick = follows;
      viewer.set({ 'gaze.enabled': true, 'gaze.source': source });
    },
  });
  const sources = segmented(viewer, 'Where you look', [
    {
      label: 'Off',
      isChosen: () => !isOn(),
      choose: () => viewer.set({ 'gaze.enabled': false, 'gaze.overlay': false }),
    },
    choice('Centre', 'fixed', false),
    choice('Pointer', 'pointer', false),
    choice('Picked', 'fixed', true),
  ]);
  const applyProfile = async (file: File | undefined): Promise<boolean> => {
    if (!file) return false;
    viewer.set(parseProfile(file.name, new Uint8Array(await file.arrayBuffer())).settings);
    viewer.notices.inform(`Detail now follows the profile in ${file.name}.`);
    return true;
  };
  const loadProfile = async (): Promise<boolean> =>
    applyProfile((await chooseFiles({ accept: ['.json'] }))[0]);
  const details = el(
    'div',
    { className: 'stack' },
    settingControl(viewer, 'gaze.preset', { label: 'Viewer', implies: { 'gaze.curve': 'none' } }),
    settingControl(viewer, 'gaze.policy', { label: 'Policy' }),
    settingControl(viewer, 'gaze.overlay', { label: 'Show rings and levels' }),
    row(button('Load a profile from the study', () => viewer.attempt(loadProfile))),
  );
  return {
    section: section('Detail by gaze', sources, shownWhile(viewer, isOn, details)),
    takeFiles: async (files) => applyProfile(await loneFileOfFormat(files, PROFILE_FORMAT)),
  };
}
