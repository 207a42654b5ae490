import { triangleCount } from '../../../scene/mesh.ts';
import type { SceneObject } from '../../../scene/scene-object.ts';
import { button, iconButton } from '../../shared/buttons.ts';
import { el } from '../../shared/dom.ts';
import { countOf } from '../../shared/format.ts';
import type { FeatureParts } from '../feature.ts';
import type { Viewer } from '../viewer.ts';
import { checkbox, hint, labelled, row, shownWhile } from '../widgets/layout.ts';
import { slider } from '../widgets/slider.ts';
import { formatSize } from './model.ts';
import { pickedMarker } from './picked-marker.ts';
import { isXrayOn } from './xray.ts';

/** The card of the picked object, and the commands that act on it. */
export function pickedObject(viewer: Viewer): FeatureParts {
  const { selection, visibility, navigation } = viewer;
  const isOffered = (): boolean => selection.object !== undefined;
  const onPicked = (action: (object: SceneObject) => void) => (): void => {
    if (selection.object) action(selection.object);
  };
  const drop = (): void => selection.select(undefined);
  const hide = onPicked((object) => visibility.toggle(object));
  const isAlone = (): boolean =>
    selection.object?.visible === true && visibility.hiddenCount === viewer.renderer.scene.objectCount - 1;
  const isolate = onPicked(({ id }) => (isAlone() ? visibility.showAll() : visibility.isolate([[id, id]])));
  const zoom = onPicked(({ bounds }) => navigation.frame(bounds));

  const name = el('strong', { role: 'status' });
  const facts = hint('');
  const [hideButton, isolateButton] = [button('Hide', hide), button('Isolate', isolate)];
  viewer.watch(
    onPicked((object) => {
      name.textContent = object.name;
      facts.textContent = `${countOf(triangleCount(object.mesh), 'triangle')} · ${formatSize(object.bounds)}`;
      hideButton.textContent = object.visible ? 'Hide' : 'Show';
      isolateButton.ariaPressed = String(isAlone());
    }),
  );
  const card = el(
    'section',
    { className: 'picked-card floating', ariaLabel: 'Picked object' },
    el('header', {}, el('div', {}, name, facts), iconButton('close', 'Let go', drop)),
    layerStepper(viewer),
    shownWhile(viewer, () => isXrayOn(viewer), opacityPin(viewer)),
    row(button('Zoom to', zoom), isolateButton, hideButton),
  );

  return {
    commands: [
      { label: 'Hide or show the picked object', key: 'h', run: hide, isOffered },
      { label: 'Isolate the picked object', key: 'i', run: isolate, isOffered },
      { label: 'Show every object', key: 'u', run: () => visibility.showAll() },
      { label: 'Let go of the picked object', key: 'Escape', run: drop, isOffered },
    ],
    overlay: shownWhile(viewer, isOffered, el('div', {}, pickedMarker(viewer), card)),
  };
}

function layerStepper(viewer: Viewer): HTMLElement {
  const { selection } = viewer;
  const place = el('span');
  viewer.watch(() => {
    place.textContent = `Layer ${selection.depth + 1} of ${selection.stack.length}`;
  });
  const nearer = button('Nearer', () => selection.step(-1), 'quiet');
  const deeper = button('Deeper', () => selection.step(1), 'quiet');
  return shownWhile(
    viewer,
    () => selection.stack.length > 1,
    el('div', { className: 'field' }, place, nearer, deeper),
  );
}

function opacityPin(viewer: Viewer): HTMLElement {
  const { selection } = viewer;
  const pinned = (): number | null => selection.object?.pinnedOpacity ?? null;
  const pin = (pinnedOpacity: number | null): void => {
    selection.object?.set({ pinnedOpacity });
    viewer.refresh();
  };
  const amount = slider(viewer, { min: 0, max: 1 }, () => pinned() ?? 1, pin);
  amount.ariaLabel = 'Pinned opacity';
  return labelled(
    'Pin opacity',
    checkbox(
      viewer,
      () => pinned() !== null,
      (isOn) => pin(isOn ? 1 : null),
    ),
    amount,
  );
}
