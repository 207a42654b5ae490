import type { SettingsPatch } from '../renderer/settings/schema.ts';
import type { CameraPose } from '../scene/camera.ts';

/** In pixels. */
export interface Size {
  readonly width: number;
  readonly height: number;
}

export const DEFAULT_SIZE: Size = { width: 1280, height: 720 };

/** What a user asks of every picture. Whatever is left out is up to the scene or the scenario. */
export interface View {
  readonly size?: Size;
  readonly camera?: Partial<CameraPose>;
  readonly settings?: SettingsPatch;
}
