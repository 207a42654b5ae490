import { el, setChildren } from '../shared/dom.ts';
import { countOf, formatCompact } from '../shared/format.ts';
import type { Viewer } from './viewer.ts';

/** In a corner of the picture: what is shown, and whatever fell short in the last frame. */
export function sceneStatus(viewer: Viewer): HTMLElement {
  const { renderer, visibility } = viewer;
  const title = el('h1');
  const counts = el('p', { className: 'muted' });
  const shortfalls = el('ul', { className: 'shortfalls' });
  const element = el('div', { className: 'scene-status' }, title, counts, shortfalls);

  viewer.watch(() => {
    const { objectCount, triangleCount, models } = renderer.scene;
    element.hidden = !viewer.source;
    title.textContent = viewer.title;
    document.title = viewer.source ? `${viewer.title} · Pellucid` : 'Pellucid';
    const hidden = visibility.hiddenCount > 0 ? `, ${formatCompact(visibility.hiddenCount)} hidden` : '';
    const files = models.length > 1 ? `${countOf(models.length, 'model')} · ` : '';
    counts.textContent = `${files}${countOf(objectCount, 'object')}${hidden} · ${countOf(triangleCount, 'triangle', formatCompact)}`;
  });

  // One frame that falls short is mended by the next, and is not worth a flash of text.
  let wasShort = false;
  renderer.on('frame', ({ warnings }) => {
    const shown = wasShort ? warnings : [];
    wasShort = warnings.length > 0;
    if (shown.length + shortfalls.children.length > 0)
      setChildren(shortfalls, ...shown.map((warning) => el('li', {}, warning)));
  });
  return element;
}
