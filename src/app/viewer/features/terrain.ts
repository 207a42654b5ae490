import { HEIGHT_ENCODINGS } from '../../../formats/dem/options.ts';
import { el } from '../../shared/dom.ts';
import { formatElevation, parseElevation } from '../elevation-text.ts';
import type { FeatureParts } from '../feature.ts';
import type { Viewer } from '../viewer.ts';
import { checkbox, labelled, row, section, shownWhile } from '../widgets/layout.ts';
import { settingControl } from '../widgets/setting-control.ts';
import { isOwnFile } from './model.ts';
import { sunDial } from './sun-dial.ts';

export function terrain(viewer: Viewer): FeatureParts {
  const hasTerrain = (): boolean => viewer.renderer.scene.terrainIds.length > 0;
  const setWireframe = (isOn: boolean): void => viewer.set({ shading: isOn ? 'wireframe' : 'lit' });
  const controls = section(
    'Terrain',
    sunDial(viewer),
    settingControl(viewer, 'terrain.criterion', { label: 'Criterion' }),
    settingControl(viewer, 'terrain.alpha', {
      label: 'Curvature α',
      implies: { 'terrain.criterion': 'curvature-light' },
    }),
    settingControl(viewer, 'terrain.triangles', {
      label: 'Triangles',
      scale: { min: 1000, max: 1e6, integer: true, logarithmic: true },
    }),
    settingControl(viewer, 'terrain.map', { label: 'Map' }),
    labelled(
      'Wireframe',
      checkbox(viewer, () => viewer.setting('shading') === 'wireframe', setWireframe),
    ),
    shownWhile(viewer, () => isOwnFile(viewer), readingForm(viewer)),
  );
  return { section: shownWhile(viewer, hasTerrain, controls) };
}

/** Corrects what had to be guessed about an elevation file. */
function readingForm(viewer: Viewer): HTMLElement {
  const box = (name: string): HTMLElement =>
    el('input', { name, placeholder: 'as read', autocomplete: 'off' });
  const encodings = HEIGHT_ENCODINGS.map((encoding) => el('option', {}, encoding));
  const onsubmit = (event: Event): void => {
    event.preventDefault();
    const data = new FormData(form);
    viewer.attempt(() => viewer.reopen({ elevation: parseElevation((key) => data.get(key) as string) }));
  };
  const form = el(
    'form',
    { className: 'stack', onsubmit },
    labelled('Metres a cell', box('cellSize')),
    labelled('Height scale', box('heightScale')),
    labelled('No-data value', box('noData')),
    labelled(
      'PNG encoding',
      el('select', { name: 'encoding' }, el('option', { value: '' }, 'as read'), ...encodings),
    ),
    row(el('button', {}, 'Read it again')),
  );
  viewer.renderer.on('change', (what) => {
    if (what !== 'scene') return;
    for (const [key, text] of formatElevation(viewer.source?.elevation))
      (form.elements.namedItem(key) as HTMLInputElement).value = text;
  });
  return el('details', { className: 'more' }, el('summary', {}, 'How the file is read'), form);
}
