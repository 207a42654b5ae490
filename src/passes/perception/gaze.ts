import type { Frame } from '../frame.ts';
import type { Perception } from '../visibility/select.ts';
import type { GazeSettings } from './settings.ts';

/** What is known about the gaze when a frame begins. */
export interface GazeSample {
  readonly x: number;
  readonly y: number;
}

/** The point of the picture that the viewer looks at, from 0 to 1 from the top left. */
export function gazePointOf({ gaze }: Frame): readonly [x: number, y: number] {
  return [gaze.x, gaze.y];
}

export function describePerception(_frame: Frame, _settings: { readonly gaze: GazeSettings }): Perception {
  return { bindings: {}, constants: {}, widensError: false, isCut: false };
}
