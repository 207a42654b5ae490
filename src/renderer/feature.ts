import type { Scene } from '../scene/scene.ts';
import type { Settings } from './settings/schema.ts';

type IsOn = (settings: Settings, scene: Scene) => boolean;

/** In the order that they first come: a first picture of stand-ins, any still view, and a moving one. */
const VIEWS = ['sketch', 'still', 'moving'] as const;
export type ViewKind = (typeof VIEWS)[number];

/** A part of the engine that a frame may use. */
export interface Feature<Module> {
  /** The module, if the feature is on and has arrived. Until it has, the loop draws without it. */
  for(settings: Settings, scene: Scene): Module | undefined;
  /** Whether it is on, has not arrived, and would be missed in such a view. */
  isMissing(settings: Settings, scene: Scene, view: ViewKind): boolean;
  load(): Promise<void>;
}

/** A feature that is downloaded when a frame first needs it. */
export function lazy<Module>(
  isOn: IsOn,
  download: () => Promise<Module>,
  firstUseIn: (settings: Settings, scene: Scene) => ViewKind = () => 'sketch',
): Feature<Module> {
  let module: Module | undefined;
  return {
    for: (settings, scene) => (isOn(settings, scene) ? module : undefined),
    isMissing: (settings, scene, view) =>
      !module && isOn(settings, scene) && VIEWS.indexOf(view) >= VIEWS.indexOf(firstUseIn(settings, scene)),
    load: async () => {
      module = await download();
    },
  };
}

/** A part of the first download. */
export const bundled = <Module>(module: Module): Feature<Module> => ({
  for: () => module,
  isMissing: () => false,
  load: () => Promise.resolve(),
});

export function modulesOf<Module>(
  features: readonly Feature<Module>[],
  settings: Settings,
  scene: Scene,
): Module[] {
  return features.flatMap((feature) => feature.for(settings, scene) ?? []);
}
