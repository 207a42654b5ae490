import { el } from '../../shared/dom.ts';
import type { Viewer } from '../viewer.ts';

export interface SliderScale {
  readonly min: number;
  readonly max: number;
  readonly integer?: boolean;
  /** Equal steps multiply, instead of adding. */
  readonly logarithmic?: boolean;
}

const STEPS = 200;

/** A slider whose values are rounded to three digits. Where `read` gives a word such as `off`, it is at its far end. */
export function slider(
  viewer: Viewer,
  { min, max, integer, logarithmic }: SliderScale,
  read: () => unknown,
  write: (value: number) => void,
): HTMLInputElement {
  const [toTrack, fromTrack] = logarithmic ? [Math.log, Math.exp] : [Number, Number];
  const [low, span] = [toTrack(min), toTrack(max) - toTrack(min)];
  const steps = integer && !logarithmic ? Math.min(max - min, STEPS) : STEPS;
  const input = el('input', { type: 'range', min: '0', max: String(steps) });
  const valueNow = (): number => {
    const value = Number(fromTrack(low + (span * input.valueAsNumber) / steps).toPrecision(3));
    return Math.min(Math.max(integer ? Math.round(value) : value, min), max);
  };
  input.addEventListener('input', () => write(valueNow()));
  viewer.watch(() => {
    const value = read();
    input.ariaValueText = String(value);
    if (typeof value !== 'number') input.valueAsNumber = steps;
    else if (value !== valueNow())
      input.valueAsNumber = (steps * (toTrack(Math.max(value, min)) - low)) / span;
  });
  return input;
}
