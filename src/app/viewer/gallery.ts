import { modelExtensions } from '../../formats/registry.ts';
import { BUILTIN_SCENES, type BuiltinScene } from '../../scene/builtin/index.ts';
import { button } from '../shared/buttons.ts';
import { el } from '../shared/dom.ts';
import type { Opener } from './opener.ts';
import { builtinOf } from './source.ts';
import type { Viewer } from './viewer.ts';
import { showDialog } from './widgets/dialog.ts';

const THUMBNAILS = import.meta.glob<string>('./thumbnails/*.webp', { eager: true, import: 'default' });

/** The built-in scenes, and every way to open a model of one's own. */
export function showGallery(viewer: Viewer, opener: Opener): void {
  const open = (scene: string): void => {
    dialog.close();
    viewer.open({ scene });
    viewer.canvas.focus();
  };
  const card = ({ name, title, description }: BuiltinScene): HTMLElement =>
    el(
      'button',
      {
        type: 'button',
        className: 'picture-card',
        ariaCurrent: builtinOf(viewer.source ?? {})?.name === name ? 'true' : null,
        onclick: () => open(name),
      },
      el('img', { src: THUMBNAILS[`./thumbnails/${name.replace('scene:', '')}.webp`], alt: '' }),
      el('strong', {}, title),
      el('span', { className: 'muted' }, description),
    );

  const address = el('input', {
    required: true,
    placeholder: 'Or the address of a model',
    ariaLabel: 'Address of a model',
  });
  const onsubmit = (event: Event): void => {
    event.preventDefault();
    open(address.value.trim());
  };
  const dialog = showDialog(
    'Gallery',
    el('div', { className: 'gallery' }, ...BUILTIN_SCENES.map(card)),
    el('h3', {}, 'Your own model'),
    el(
      'form',
      { className: 'row open-own', onsubmit },
      button('Open files', () => opener.choose({ multiple: true }), 'primary'),
      button('Open a folder', () => opener.choose({ folder: true })),
      el('div', { className: 'row' }, address, el('button', {}, 'Fetch')),
    ),
    el(
      'p',
      { className: 'muted' },
      `Or drop files anywhere: ${modelExtensions().join(' ')}. Several photos are focus-stacked. Nothing is uploaded.`,
    ),
  );
  dialog.classList.add('wide');
}
