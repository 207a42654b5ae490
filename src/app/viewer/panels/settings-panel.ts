import { FIELDS_BY_KEY } from '../../../renderer/settings/settings.ts';
import { button, iconButton } from '../../shared/buttons.ts';
import { el } from '../../shared/dom.ts';
import { defaultsOf, fieldAt, hasLook } from '../looks.ts';
import type { Viewer } from '../viewer.ts';
import { settingControl } from '../widgets/setting-control.ts';

const UNGROUPED = 'general';

const groupOf = (key: string): string => (key.includes('.') ? key.split('.')[0] : UNGROUPED);

/** Every setting of the schema, under the name that the library, the URL and the command line use. */
export function settingsPanel(viewer: Viewer): HTMLElement {
  const keys = [...FIELDS_BY_KEY.keys()];
  const groups = [...new Set(keys.map(groupOf))].map((name) =>
    settingGroup(
      viewer,
      name,
      keys.filter((key) => groupOf(key) === name),
    ),
  );
  const query = el('input', {
    type: 'search',
    placeholder: 'Search the settings',
    ariaLabel: 'Search the settings',
  });
  query.addEventListener('input', () => {
    for (const group of groups) group.filter(query.value.trim().toLowerCase());
  });
  const resetAll = button('Reset all', () => viewer.set(defaultsOf(keys)));
  return el(
    'div',
    { className: 'panel' },
    el('div', { className: 'panel-head' }, el('div', { className: 'row search-row' }, query, resetAll)),
    el('div', { className: 'scrolls' }, ...groups.map(({ element }) => element)),
  );
}

function settingGroup(
  viewer: Viewer,
  name: string,
  keys: readonly string[],
): { element: HTMLElement; filter(text: string): void } {
  const rows = keys.map((key) => settingRow(viewer, key));
  const changed = el('span', { className: 'badge' });
  const element = el(
    'details',
    { className: 'setting-group', open: name === UNGROUPED },
    el('summary', {}, name, changed),
    ...rows,
  );
  viewer.watch(() => {
    const count = keys.filter((key) => !isAtDefault(viewer, key)).length;
    Object.assign(changed, { textContent: `${count} changed`, hidden: count === 0 });
  });
  const filter = (text: string): void => {
    for (const [index, key] of keys.entries()) {
      const { description, words } = fieldAt(key);
      rows[index].hidden = ![key, description, ...words].join(' ').toLowerCase().includes(text);
    }
    element.hidden = rows.every(({ hidden }) => hidden);
    element.open = text !== '' || name === UNGROUPED;
  };
  return { element, filter };
}

function settingRow(viewer: Viewer, key: string): HTMLElement {
  const control = settingControl(viewer, key, { label: key.slice(key.indexOf('.') + 1) });
  const reset = iconButton('reset', `Reset ${key}`, () => viewer.set(defaultsOf([key])));
  viewer.watch(() => {
    reset.hidden = isAtDefault(viewer, key);
  });
  // The schema marks names with backticks, so every second piece is one.
  const pieces = fieldAt(key).description.split('`');
  const description = pieces.map((piece, index) => (index % 2 === 1 ? el('code', {}, piece) : piece));
  return el('div', { className: 'setting' }, control, el('p', { className: 'hint' }, ...description), reset);
}

const isAtDefault = ({ renderer }: Viewer, key: string): boolean =>
  hasLook(renderer.settings, defaultsOf([key]));
