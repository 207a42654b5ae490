import { el } from './dom.ts';
import { type IconName, icon } from './icons.ts';

/** `look` is a class of the theme: `primary` for the one thing to do next, `quiet` for no border. */
export function button(label: string, onclick: () => void, look = ''): HTMLButtonElement {
  return el('button', { type: 'button', className: look, onclick: () => onclick() }, label);
}

/** A button that shows only a picture. Its label is its tooltip, and is what a screen reader says. */
export function iconButton(name: IconName, label: string, onclick: () => void): HTMLButtonElement {
  return el(
    'button',
    { type: 'button', className: 'quiet square', title: label, ariaLabel: label, onclick: () => onclick() },
    icon(name),
  );
}
