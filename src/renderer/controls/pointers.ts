import type { PictureOffset } from './moves.ts';

/** What a mouse, a pen and fingers can do. */
export interface PointerGestures {
  /** The main button, or one finger. */
  drag(step: PictureOffset): void;
  /** Another button, the main one with Shift, Ctrl or Meta, or two fingers. */
  slide(step: PictureOffset): void;
  /** The wheel or a pinch. A factor below 1 asks to come closer. */
  zoom(factor: number, place: PictureOffset): void;
}

/** Pixels in a unit of a wheel event, by its `deltaMode`: pixels, lines, pages. */
const WHEEL_UNIT_PX = [1, 33, 400];
const ZOOM_PER_WHEEL_PX = 0.0015;
/** A pinch on a touchpad arrives as small turns of the wheel, with Ctrl. */
const TOUCHPAD_PINCH_GAIN = 6;
const MAX_ZOOM_PER_EVENT = 0.5;

/** Turns the pointer events of an element into gestures, until `signal` is aborted. */
export function watchPointers(element: HTMLElement, gestures: PointerGestures, signal: AbortSignal): void {
  const pressed = new Map<number, PictureOffset>();

  const placeOf = ({ clientX, clientY }: MouseEvent): PictureOffset => {
    const { left, top, width, height } = element.getBoundingClientRect();
    return [(clientX - left - width / 2) / height, (top + height / 2 - clientY) / height];
  };

  const onDown = (event: PointerEvent): void => {
    if (pressed.size === 2) return;
    pressed.set(event.pointerId, placeOf(event));
    element.setPointerCapture(event.pointerId);
    element.focus({ preventScroll: true });
  };

  const onMove = (event: PointerEvent): void => {
    const from = pressed.get(event.pointerId);
    if (!from) return;
    const to = placeOf(event);
    pressed.set(event.pointerId, to);
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    const step: PictureOffset = [to[0] - from[0], to[1] - from[1]];
    if (other) {
      const spanTo = (place: PictureOffset): number => Math.hypot(place[0] - other[0], place[1] - other[1]);
      gestures.slide([step[0] / 2, step[1] / 2]);
      if (spanTo(from) > 0 && spanTo(to) > 0)
        gestures.zoom(spanTo(from) / spanTo(to), [(to[0] + other[0]) / 2, (to[1] + other[1]) / 2]);
    } else if (event.buttons > 1 || event.shiftKey || event.ctrlKey || event.metaKey) gestures.slide(step);
    else gestures.drag(step);
  };

  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const pixels = event.deltaY * WHEEL_UNIT_PX[event.deltaMode] * (event.ctrlKey ? TOUCHPAD_PINCH_GAIN : 1);
    const amount = Math.min(Math.abs(pixels) * ZOOM_PER_WHEEL_PX, MAX_ZOOM_PER_EVENT);
    if (amount > 0) gestures.zoom(Math.exp(Math.sign(pixels) * amount), placeOf(event));
  };

  element.addEventListener('pointerdown', onDown, { signal });
  element.addEventListener('pointermove', onMove, { signal });
  for (const type of ['pointerup', 'pointercancel'] as const)
    element.addEventListener(type, ({ pointerId }) => pressed.delete(pointerId), { signal });
  element.addEventListener('wheel', onWheel, { signal, passive: false });
  element.addEventListener('contextmenu', (event) => event.preventDefault(), { signal });
}
