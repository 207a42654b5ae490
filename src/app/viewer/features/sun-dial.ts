import { el, svg } from '../../shared/dom.ts';
import type { Viewer } from '../viewer.ts';
import { settingControl } from '../widgets/setting-control.ts';

const RAD_PER_DEG = Math.PI / 180;
/** The dial is the sky seen from above, with north up. Its radius is 90 units, one for each degree from the zenith. */
const HORIZON = 90;
const HALF_SIDE = 104;

/** A sky in which to drag the sun, and beside it the same angles as numbers, for the keyboard. */
export function sunDial(viewer: Viewer): HTMLElement {
  const sun = svg('circle', { class: 'sun', r: 13 });
  const dial = svg(
    'svg',
    { viewBox: `${-HALF_SIDE} ${-HALF_SIDE} ${2 * HALF_SIDE} ${2 * HALF_SIDE}`, 'aria-hidden': 'true' },
    svg('title', {}, 'Drag the sun'),
    ...[HORIZON, HORIZON / 2].map((r) => svg('circle', { r })),
    svg('text', { y: 26 - HORIZON }, 'N'),
    sun,
  );
  viewer.watch(() => {
    const { azimuth, elevation } = viewer.renderer.settings.sun;
    const fromZenith = HORIZON - Math.max(elevation, 0);
    sun.setAttribute('transform', `rotate(${azimuth}) translate(0 ${-fromZenith})`);
  });

  const moveSun = ({ clientX, clientY }: PointerEvent): void => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(dial.getScreenCTM()?.inverse());
    viewer.set({
      'sun.azimuth': Math.round(Math.atan2(x, -y) / RAD_PER_DEG + 360) % 360,
      'sun.elevation': Math.round(Math.max(HORIZON - Math.hypot(x, y), 0)),
    });
  };
  dial.addEventListener('pointerdown', (event) => {
    dial.setPointerCapture(event.pointerId);
    moveSun(event);
  });
  dial.addEventListener('pointermove', (event) => dial.hasPointerCapture(event.pointerId) && moveSun(event));

  return el(
    'div',
    { className: 'sun-dial' },
    dial,
    settingControl(viewer, 'sun.azimuth', { label: 'Sun azimuth' }),
    settingControl(viewer, 'sun.elevation', { label: 'Sun elevation' }),
  );
}
