import { type JobOptions, loadScene } from '../../../index.ts';
import { button } from '../../shared/buttons.ts';
import { acceptDrops, chooseFiles } from '../../shared/choose-files.ts';
import { el } from '../../shared/dom.ts';
import type { Notices } from '../../shared/notices.ts';
import { ProgressBar } from '../../shared/progress-bar.ts';
import type { ProtocolName } from '../log/log.ts';
import { keyLegend } from '../play/keys.ts';
import type { Preferences } from '../preferences.ts';
import { builtinModel, LADDERS, type LadderName, type Model, modelOfScene } from '../world/statue.ts';
import { field, form, menu, submitButton } from './field.ts';

const PROTOCOL_TEXTS: Record<ProtocolName, [title: string, description: string]> = {
  free: [
    'Free',
    'The saucer roams the whole sky. The farther it is from the statue, the coarser the statue gets.',
  ],
  staircase: [
    'Staircase',
    'The saucer circles ever farther out. The statue loses detail step by step until you notice.',
  ],
  'large-steps': ['Large steps', 'The staircase with fewer and larger steps. It is the shortest game.'],
};
const STATUE_TITLES = { victory: 'Victory', hoplite: 'Hoplite', 'water bearer': 'Water bearer' };
const RESOLUTION_TITLES = {
  auto: 'Automatic',
  full: 'Full',
  540: '540 lines',
  360: '360 lines',
  180: '180 lines',
};
const OWN = 'own';

/** The rules and the choices. `play` resolves when the game is over. */
export function setupScreen(
  preferences: Preferences,
  notices: Notices,
  play: (model: Model, job: JobOptions) => Promise<void>,
): HTMLElement {
  const progress = new ProgressBar();
  const attempt = (stage: string, work: (job: JobOptions) => Promise<void>): void => {
    notices.clear();
    progress.run(stage, work).catch((error) => notices.error(error));
  };

  let ownModel: Model | undefined;
  const ownOption = el('option', { value: OWN });
  const statues = menu(STATUE_TITLES, preferences.statue, (statue) => {
    if (statue in STATUE_TITLES) preferences.statue = statue;
  });
  const openModel = async (coming: Promise<File[]>): Promise<void> => {
    const files = await coming;
    if (files.length === 0) return;
    attempt('Opening the model', async (job) => {
      const scene = await loadScene(files, job);
      ownModel = modelOfScene(nameOf(files), scene);
      statues.append(Object.assign(ownOption, { textContent: ownModel.name }));
      statues.value = OWN;
      for (const warning of scene.warnings) notices.warn(warning);
    });
  };
  const start = (): void =>
    attempt('Carving the statue', async (job) =>
      play(ownModel && statues.value === OWN ? ownModel : await builtinModel(preferences.statue, job), job),
    );

  const player = el('input', {
    name: 'player',
    value: preferences.player,
    placeholder: 'anonymous',
    maxLength: 80,
  });
  player.oninput = () => Object.assign(preferences, { player: player.value });
  const ladderTitles = Object.entries(LADDERS).map(([name, counts]) => [
    name,
    `${counts[0]} to ${counts.at(-1)} triangles`,
  ]);
  const element = form(
    start,
    el('h1', {}, 'Defend the statue'),
    rules(),
    keyLegend(),
    protocolChoice(preferences),
    el(
      'div',
      { className: 'fields' },
      field('Your name, for the log', player),
      field('Statue', statues),
      field(
        'Levels',
        menu<LadderName>(Object.fromEntries(ladderTitles), preferences.ladder, (ladder) =>
          Object.assign(preferences, { ladder }),
        ),
      ),
      field(
        'Resolution',
        menu(RESOLUTION_TITLES, preferences.resolution, (resolution) =>
          Object.assign(preferences, { resolution }),
        ),
      ),
    ),
    el(
      'div',
      { className: 'row' },
      submitButton('Play'),
      button('Use my own model…', () => openModel(chooseFiles({ multiple: true }))),
    ),
    progress.element,
  );
  acceptDrops(element, (files) => openModel(files).catch((error) => notices.error(error)));
  return element;
}

function rules(): HTMLElement {
  return el(
    'ol',
    {},
    el('li', {}, 'Drive the tank to the yellow marker before the time runs out. The compass shows the way.'),
    el(
      'li',
      {},
      'Shoot the saucer that attacks the statue. ',
      el('strong', {}, 'Keep your eyes on the saucer.'),
    ),
    el(
      'li',
      {},
      'Whenever you notice the statue change, say so at once. Do not look for it, and do not guess.',
    ),
  );
}

function protocolChoice(preferences: Preferences): HTMLElement {
  const choices = Object.entries(PROTOCOL_TEXTS).map(([protocol, [title, description]]) => {
    const onchange = (): unknown => Object.assign(preferences, { protocol });
    const radio = el('input', {
      type: 'radio',
      name: 'protocol',
      value: protocol,
      checked: protocol === preferences.protocol,
      onchange,
    });
    return el(
      'label',
      {},
      el('strong', {}, radio, ` ${title}`),
      el('span', { className: 'muted' }, description),
    );
  });
  return el('div', { className: 'protocols', role: 'radiogroup', ariaLabel: 'Protocol' }, ...choices);
}

/** Of the model, and not of the pictures or materials that came with it. */
function nameOf(files: readonly File[]): string {
  return (files.find(({ name }) => /\.(obj|glb|gltf|stl|ply|zip)$/i.test(name)) ?? files[0]).name;
}
