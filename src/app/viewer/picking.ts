import type { Hit } from '../../renderer/pick.ts';
import type { Renderer } from '../../renderer/renderer.ts';
import type { FeatureParts } from './feature.ts';
import type { Viewer } from './viewer.ts';

/** A press that strays further than this is a drag. A click nearer than this to the last is at the same place. */
const CLICK_SLOP_PX = 6;

/** Picks what the user clicks, and returns the function that does so at a point given from 0 to 1. */
export function listenForPicks(
  viewer: Viewer,
  features: readonly FeatureParts[],
): (x: number, y: number) => Promise<void> {
  const { canvas, renderer, selection } = viewer;
  let last = { x: Number.NaN, y: Number.NaN };

  const pickAt = async (x: number, y: number): Promise<void> => {
    const { scene } = renderer;
    const strayPx = Math.hypot((x - last.x) * canvas.clientWidth, (y - last.y) * canvas.clientHeight);
    const isSamePlace = strayPx < CLICK_SLOP_PX;
    // A hand that trembles should go through the same layers, not a neighbour's.
    if (!isSamePlace) last = { x, y };
    const hits = await renderer.pick(last.x, last.y);
    const first = await mostVisibleOf(renderer, hits);
    if (scene === renderer.scene && !features.some(({ takeClick }) => takeClick?.(hits)))
      selection.pickAmong(hits, first, isSamePlace);
  };

  let press: PointerEvent | undefined;
  canvas.addEventListener('pointerdown', (event) => {
    press = event.isPrimary && event.button === 0 ? event : undefined;
  });
  canvas.addEventListener('pointermove', ({ clientX, clientY }) => {
    if (press && Math.hypot(clientX - press.clientX, clientY - press.clientY) > CLICK_SLOP_PX)
      press = undefined;
  });
  canvas.addEventListener('pointerup', () => {
    if (!press) return;
    const { clientX, clientY } = press;
    const { left, top, width, height } = canvas.getBoundingClientRect();
    press = undefined;
    viewer.attempt(() => pickAt((clientX - left) / width, (clientY - top) / height));
  });
  return pickAt;
}

/** Which hit gives the pixel most of its colour. A click on a chair means the chair, not the clear roof above it. */
async function mostVisibleOf(renderer: Renderer, hits: readonly Hit[]): Promise<number> {
  if (renderer.settings.xray.technique !== 'auto' || hits.length < 2) return 0;
  const appearances = await renderer.readAppearances();
  let transmittance = 1;
  const shares = hits.map(({ object }) => {
    const share = transmittance * (appearances.find(({ id }) => id === object.id)?.opacity ?? 0);
    transmittance -= share;
    return share;
  });
  return shares.indexOf(Math.max(...shares));
}
