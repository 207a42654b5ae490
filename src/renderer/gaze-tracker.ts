import type { GazeSample } from '../passes/perception/gaze.ts';
import type { Canvas } from './canvas-size.ts';
import type { Settings } from './settings/schema.ts';

/** Where the viewer looks: a point of the picture, from 0 to 1 from the top left. */
export type Gaze = { readonly x: number; readonly y: number };

/** Follows the sources of gaze between frames. */
export class GazeTracker {
  private latest: Gaze | undefined;

  constructor(
    _canvas: Canvas,
    private readonly wantFrame: () => void,
  ) {}

  set(gaze: Gaze): void {
    this.latest = gaze;
    this.wantFrame();
  }

  sample(settings: Settings): GazeSample {
    return this.latest ?? settings.gaze;
  }

  dispose(): void {}
}
