import { iconButton } from '../../shared/buttons.ts';
import { type Child, el } from '../../shared/dom.ts';

/** Opens a modal dialogue. Escape or a click outside closes it, and once closed it is gone. */
export function showDialog(title: string, ...children: Child[]): HTMLDialogElement {
  const close = iconButton('close', 'Close', () => dialog.close());
  const dialog = el(
    'dialog',
    { ariaLabel: title },
    el('header', {}, el('h2', {}, title), close),
    el('div', { className: 'stack', tabIndex: -1, autofocus: true }, ...children),
  );
  dialog.addEventListener('pointerdown', ({ target }) => target === dialog && dialog.close());
  dialog.addEventListener('close', () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}
