// Work that a picture will need, begun while the renderer waits for something else. Whatever fails here fails again
// where the work is needed, and is reported there.

import type { Scene } from '../scene/scene.ts';
import { nextTask } from '../time-slices.ts';
import type { DeviceKeeper } from './device-keeper.ts';
import type { FrameInput } from './device-session.ts';
import { loadFeatures } from './features.ts';
import type { Settings } from './settings/schema.ts';

/** While the browser finds a device. */
export function workWithoutDevice(scene: Scene, settings: Settings): void {
  loadFeatures(settings, scene, 'sketch').catch(() => {});
  // The scene keeps them for the first view.
  void scene.bounds;
}

/** While meshes are prepared. The first picture waits for its shaders, so those start before all their code is here. */
export function compileAhead(
  keeper: DeviceKeeper,
  picture: 'first' | 'finished',
  inputOf: () => FrameInput,
): void {
  const compile = (): unknown => keeper.hasDevice && keeper.session.compileAhead(inputOf(), picture);
  if (picture === 'first') compile();
  keeper
    .loadFeatures(picture === 'first' ? 'sketchable' : 'finished')
    .then(nextTask)
    .then(compile)
    .catch(() => {});
}
