import { type CameraPose, poseAlong } from '../../../scene/camera.ts';
import { button } from '../../shared/buttons.ts';
import type { FeatureParts } from '../feature.ts';
import { adaptPose } from '../navigation.ts';
import type { Viewer } from '../viewer.ts';
import { labelled, section, shownWhile } from '../widgets/layout.ts';
import { slider } from '../widgets/slider.ts';

/** A path has no times of its own, only poses that are evenly spaced in time. */
const SECONDS_PER_POSE = 0.35;
const MIN_SECONDS = 12;

/** Plays and scrubs the scene's `cameraPath`. Moving the camera by hand pauses it. */
export function tour(viewer: Viewer): FeatureParts {
  const { renderer } = viewer;
  const { animator } = viewer.navigation;
  const path = (): readonly CameraPose[] => renderer.scene.cameraPath ?? [];
  const isOffered = (): boolean => path().length > 1;
  let isPlaying = false;
  let place = 0;
  renderer.on('change', (what) => {
    if (what === 'scene') place = 0;
  });

  const poseAt = (share: number): CameraPose => {
    place = share;
    scrubber.valueAsNumber = share * Number(scrubber.max);
    const pose = poseAlong(path(), share);
    return adaptPose(pose, renderer.scene.bounds, viewer.navigation.aspect);
  };
  const setPlaying = (value: boolean): void => {
    isPlaying = value;
    playButton.textContent = value ? 'Pause' : 'Play';
    viewer.refresh();
  };
  const play = (): void => {
    const start = place % 1;
    const seconds = Math.max(path().length * SECONDS_PER_POSE, MIN_SECONDS) * (1 - start);
    animator.play(
      seconds,
      (share) => poseAt(1 - (1 - share) * (1 - start)),
      () => setPlaying(false),
    );
    setPlaying(true);
  };
  const toggle = (): void => (isPlaying ? animator.stop() : play());
  const scrubber = slider(
    viewer,
    { min: 0, max: 1 },
    () => place,
    (share) => renderer.setCamera(poseAt(share)),
  );
  const playButton = button('Play', toggle);

  return {
    commands: [
      {
        label: 'Play or pause the tour',
        key: ' ',
        icon: 'play',
        run: toggle,
        isOn: () => isPlaying,
        isOffered,
      },
    ],
    section: shownWhile(viewer, isOffered, section('Tour', labelled('Position', scrubber, playButton))),
  };
}
