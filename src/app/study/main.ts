import { button } from '../shared/buttons.ts';
import { el, setChildren } from '../shared/dom.ts';
import { pageHeader } from '../shared/header.ts';
import { isNoWebGpu, noWebGpuPage } from '../shared/no-webgpu.ts';
import { Notices } from '../shared/notices.ts';
import { LogStore } from './log/store.ts';
import { type Play, preparePlay } from './play/play.ts';
import { loadPreferences, savePreferences } from './preferences.ts';
import { calibrationScreen } from './screens/calibration.ts';
import { resultsScreen } from './screens/results.ts';
import { setupScreen } from './screens/setup.ts';

const notices = new Notices();
const store = new LogStore((message) => notices.warn(message));
const preferences = loadPreferences();

const STEPS = {
  screen: { title: '1. Your screen', build: () => calibrationScreen(preferences, () => show('game')) },
  game: { title: '2. The game', build: () => setup },
  results: { title: '3. Results', build: () => resultsScreen(store, notices, () => show('game')) },
};
type Step = keyof typeof STEPS;

const header = pageHeader('study');
const main = el('main', { className: 'page study' });
// It is built once, so that it keeps the player's own model from game to game.
const setup = setupScreen(preferences, notices, async (model, job) => {
  try {
    await run(await preparePlay({ model, preferences, save: (session) => store.save(session) }, job));
  } catch (error) {
    if (!isNoWebGpu(error)) throw error;
    setChildren(document.body, header, noWebGpuPage(error));
  }
});

function show(step: Step): void {
  const tabs = Object.entries(STEPS).map(([name, { title }]) =>
    Object.assign(
      button(title, () => show(name as Step), 'quiet'),
      { ariaPressed: String(name === step) },
    ),
  );
  history.replaceState(null, '', `#${step}`);
  setChildren(
    main,
    el('nav', { className: 'row', ariaLabel: 'Steps' }, ...tabs),
    notices.element,
    STEPS[step].build(),
  );
  setChildren(document.body, header, main);
  main.querySelector<HTMLElement>('.primary')?.focus({ preventScroll: true });
}

async function run(play: Play): Promise<void> {
  setChildren(document.body, play.element);
  // For the browser's console, and for scripts that drive the page.
  Object.assign(globalThis, { play });
  try {
    await play.run();
  } finally {
    play.dispose();
    show(play.game.battle ? 'results' : 'game');
  }
}

for (const type of ['input', 'change']) main.addEventListener(type, () => savePreferences(preferences));
const linked = location.hash.slice(1);
show(Object.hasOwn(STEPS, linked) ? (linked as Step) : 'screen');
