import type { Frame } from '../frame/frame.ts';
import type { Window } from '../scene/window.ts';
import type { Composited } from './layers.ts';
import type { Opaque } from './opaque.ts';
import type { Surfaces } from './surface-source.ts';

/** One view of the scene. `image` is the picture so far. */
export interface DrawnScene extends Composited {
  readonly opaque: Opaque;
  /** Everything that was selected for the view. */
  readonly surfaces: Surfaces;
  /** The part of the picture in which each cell is seen, if portals cull. */
  readonly windows: ReadonlyMap<number, Window> | undefined;
  /** Draws the same scene from a further view, with no effects. */
  drawOtherView(frame: Frame): DrawnScene;
  /** Selects the surfaces of a further view, and draws none. `coarseness` multiplies the error that they may have. */
  selectOtherView(frame: Frame, coarseness?: number): Surfaces;
}
