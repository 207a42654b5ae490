import type { TextureHandle } from '../../gpu/handles.ts';
import type { Frame } from '../frame.ts';
import type { DrawnScene, Wants } from '../geometry/drawn-scene.ts';
import type { DofSettings } from './settings.ts';

type Settings = { readonly dof: DofSettings };

export function wantsOf(_settings: Settings): Wants {
  return {};
}

export function depthOfField(
  _frame: Frame,
  scene: DrawnScene,
  _settings: Settings,
  _drawScene: (frame: Frame) => DrawnScene,
): TextureHandle {
  return scene.image;
}
