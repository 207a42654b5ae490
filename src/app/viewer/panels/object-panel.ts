import type { Scene } from '../../../scene/scene.ts';
import type { SceneObject } from '../../../scene/scene-object.ts';
import { button, iconButton } from '../../shared/buttons.ts';
import { el } from '../../shared/dom.ts';
import { countOf, formatCount } from '../../shared/format.ts';
import { rangesOf } from '../id-ranges.ts';
import type { Viewer } from '../viewer.ts';
import { row } from '../widgets/layout.ts';
import { VirtualList } from '../widgets/virtual-list.ts';
import { searchObjects } from './object-search.ts';

/** The scene's objects: search them, pick one, hide or isolate those that were found. */
export const objectPanel = (viewer: Viewer): HTMLElement => new ObjectPanel(viewer).element;

class ObjectPanel {
  readonly element: HTMLElement;
  /** The scene that `ids` were found in. */
  private scene: Scene | undefined;
  private ids: Uint32Array = new Uint32Array();
  private revealedId: number | undefined;
  private searching = new AbortController();
  private readonly query = el('input', {
    type: 'search',
    placeholder: 'Search by name',
    ariaLabel: 'Search the objects',
  });
  private readonly summary = el('p', { className: 'hint', role: 'status' });
  private readonly list = new VirtualList(matchMedia('(pointer: coarse)').matches ? 40 : 30, (index) =>
    this.rowAt(index),
  );

  constructor(private readonly viewer: Viewer) {
    const { visibility } = viewer;
    const isolate = button('Isolate', () => visibility.isolate(rangesOf(this.ids)));
    const hide = button('Hide', () => visibility.hide(rangesOf(this.ids)));
    const showAll = button('Show all', () => visibility.showAll());
    isolate.title = 'Show only the objects that were found';
    hide.title = 'Hide the objects that were found';
    Object.assign(this.list.element, { role: 'listbox', ariaLabel: 'Objects' });
    this.list.element.addEventListener('keydown', (event) => this.onKey(event));
    this.query.addEventListener('input', () => this.search());
    const head = el(
      'div',
      { className: 'panel-head' },
      this.query,
      row(isolate, hide, showAll),
      this.summary,
    );
    this.element = el('div', { className: 'panel' }, head, this.list.element);

    viewer.watch(() => {
      if (this.scene !== viewer.renderer.scene) this.adopt(viewer.renderer.scene);
      isolate.disabled = hide.disabled = this.query.value.trim() === '' || this.ids.length === 0;
      showAll.disabled = visibility.hiddenCount === 0;
      this.followSelection();
    });
  }

  private adopt(scene: Scene): void {
    this.scene = scene;
    this.ids = new Uint32Array();
    this.query.value = '';
    this.list.setCount(0);
    this.search();
  }

  private async search(): Promise<void> {
    const { scene } = this.viewer.renderer;
    this.searching.abort();
    this.searching = new AbortController();
    const ids = await searchObjects(scene, this.query.value, this.searching.signal);
    if (!ids) return;
    this.ids = ids;
    this.revealedId = undefined;
    const all = countOf(scene.objectCount, 'object');
    this.summary.textContent =
      ids.length === scene.objectCount ? all : `${formatCount(ids.length)} of ${all}`;
    this.list.element.scrollTop = 0;
    this.list.setCount(ids.length);
    this.viewer.refresh();
  }

  private get pickedIndex(): number {
    return this.ids.indexOf(this.viewer.selection.object?.id ?? -1);
  }

  private objectAt(index: number): SceneObject {
    return this.scene?.find(this.ids[index]) as SceneObject;
  }

  private followSelection(): void {
    const id = this.viewer.selection.object?.id;
    if (id !== this.revealedId && this.pickedIndex >= 0) this.list.reveal(this.pickedIndex);
    else this.list.draw();
    this.revealedId = id;
    this.list.element.setAttribute('aria-activedescendant', id === undefined ? '' : `object-${id}`);
  }

  private rowAt(index: number): HTMLElement {
    const { selection, visibility, navigation } = this.viewer;
    const object = this.objectAt(index);
    const { id, name, visible } = object;
    const eye = iconButton(visible ? 'eye' : 'eyeShut', visible ? 'Hide' : 'Show', () =>
      visibility.toggle(object),
    );
    eye.tabIndex = -1;
    // A first click redraws the row, so the second of a double click is told by its count.
    const onclick = ({ detail }: MouseEvent): void =>
      detail === 2 ? navigation.frame(object.bounds) : selection.select(object);
    return el(
      'div',
      {
        id: `object-${id}`,
        className: visible ? 'object-row' : 'object-row muted',
        role: 'option',
        ariaSelected: String(id === selection.object?.id),
        ariaPosInSet: String(index + 1),
        ariaSetSize: String(this.ids.length),
      },
      el('span', { title: name, onclick }, name),
      eye,
    );
  }

  private onKey(event: KeyboardEvent): void {
    const { selection, navigation } = this.viewer;
    const page = this.list.rowsInSight;
    const steps: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: page,
      PageUp: -page,
      End: Infinity,
      Home: -Infinity,
    };
    const step = steps[event.key];
    if (step !== undefined && this.ids.length > 0)
      selection.select(this.objectAt(Math.min(Math.max(this.pickedIndex + step, 0), this.ids.length - 1)));
    else if (event.key === 'Enter' && selection.object) navigation.frame(selection.object.bounds);
    else return;
    event.preventDefault();
  }
}
