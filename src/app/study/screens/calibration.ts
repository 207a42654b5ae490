import { eccentricityDeg } from '../../../index.ts';
import { el } from '../../shared/dom.ts';
import { DISTANCES_CM, type Preferences, pitchMmOf } from '../preferences.ts';
import { field, form, submitButton } from './field.ts';

/** Of a bank card or an identity card: ID-1 of ISO/IEC 7810. */
const CARD_WIDTH_MM = 85.6;

/** Finds the size of a pixel and the distance to the eye, which turn pixels into degrees. */
export function calibrationScreen(preferences: Preferences, onDone: () => void): HTMLElement {
  const card = el('div', { className: 'bank-card' }, `${CARD_WIDTH_MM} mm`);
  const readout = el('p', { className: 'muted', ariaLive: 'polite' });
  const update = (): void => {
    const pitchMm = pitchMmOf(preferences);
    const [widthMm, heightMm] = [screen.width * pitchMm, screen.height * pitchMm];
    const spanDeg = eccentricityDeg([-widthMm / 2, 0], [widthMm / 2, 0], 10 * preferences.distanceCm);
    card.style.width = `${CARD_WIDTH_MM / pitchMm}px`;
    readout.textContent = `Your screen then measures ${(Math.hypot(widthMm, heightMm) / 25.4).toFixed(1)} inches, and is ${Math.round(spanDeg)}° wide from where you sit.`;
  };

  const width = el('input', { type: 'range', name: 'card', min: '100', max: '900' });
  width.valueAsNumber = CARD_WIDTH_MM / pitchMmOf(preferences);
  width.oninput = () => {
    preferences.devicePitchMm = CARD_WIDTH_MM / width.valueAsNumber / devicePixelRatio;
    update();
  };
  const limits = { min: String(DISTANCES_CM.min), max: String(DISTANCES_CM.max) };
  const distance = el('input', { type: 'number', name: 'distance', required: true, step: 'any', ...limits });
  distance.valueAsNumber = preferences.distanceCm;
  distance.oninput = () => {
    if (distance.validity.valid) preferences.distanceCm = distance.valueAsNumber;
    update();
  };
  update();

  return form(
    onDone,
    el('h1', {}, 'How much detail do you miss?'),
    el(
      'p',
      {},
      'Play a two-minute game while a statue loses detail in the corner of your eye. What you fail to notice becomes a profile, and the engine stops drawing it. Nothing leaves this computer.',
    ),
    el('h2', {}, 'First, the size of your screen'),
    el(
      'p',
      {},
      'Hold a bank card against the screen, and move the slider until the picture is just as wide.',
    ),
    el(
      'div',
      { className: 'fields' },
      field('Width of the card', width),
      field('From your eyes to the screen, in cm', distance),
    ),
    el('div', { className: 'scrolls' }, card),
    readout,
    el('div', {}, submitButton('Next')),
  );
}
