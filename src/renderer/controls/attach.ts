import { checkArgument } from '../../errors.ts';
import type { Renderer } from '../renderer.ts';
import { type KeyAxes, type KeyHandler, watchKeys } from './keys.ts';
import { type PointerGestures, watchPointers } from './pointers.ts';

/** Lets the user move a renderer's camera. Controls keep no camera of their own, so `setCamera` works beside them. */
export interface Controls {
  /** Stops listening, and leaves the canvas as it was. Disposing of the renderer does this too. */
  dispose(): void;
}

interface Bindings<Axis extends string> extends PointerGestures {
  readonly axes: KeyAxes<Axis>;
  readonly hold: KeyHandler<Axis>;
}

/** Listens on the renderer's canvas, and makes it reachable by touch and by keyboard. */
export function attach<Axis extends string>(renderer: Renderer, bindings: Bindings<Axis>): Controls {
  const canvas = renderer?.canvas;
  checkArgument(canvas && 'style' in canvas, 'Controls need a renderer that draws on a canvas of a page.');
  const listening = new AbortController();
  const { signal } = listening;
  const dispose = (): void => listening.abort();
  const unsubscribe = renderer.on('dispose', dispose);

  const { touchAction } = canvas.style;
  const wasFocusable = canvas.hasAttribute('tabindex');
  canvas.style.touchAction = 'none';
  if (!wasFocusable) canvas.tabIndex = 0;
  signal.addEventListener('abort', () => {
    unsubscribe();
    canvas.style.touchAction = touchAction;
    if (!wasFocusable) canvas.removeAttribute('tabindex');
  });

  watchPointers(canvas, bindings, signal);
  watchKeys(canvas, bindings.axes, bindings.hold, signal);
  return { dispose };
}
