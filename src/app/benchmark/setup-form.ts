import type { BenchmarkOptions } from '../../bench/benchmark.ts';
import { SCENARIOS } from '../../bench/plan.ts';
import type { Suite } from '../../bench/result.ts';
import { PROFILES, type Profile } from '../../gpu/device.ts';
import type { Scene } from '../../scene/scene.ts';
import { button } from '../shared/buttons.ts';
import { el, setChildren } from '../shared/dom.ts';
import { countOf } from '../shared/format.ts';

const SIZES = ['320x180', '640x360', '1280x720', '1920x1080', '2560x1440', '3840x2160'];

/** What to run, and the button that runs it. The page's query gives the first choices: `?suite=full&size=640x360`. */
export class SetupForm {
  readonly element: HTMLFieldSetElement;
  private readonly models = new Map<string, Scene>();
  private readonly modelList = el('div', { className: 'row' });
  private readonly selects = {
    suite: select('suite', [
      ['quick', 'Quick'],
      ['full', 'Full'],
    ]),
    scenario: select('scenario', [['', 'All'], ...SCENARIOS.map(({ name }) => [name, name])]),
    size: select('size', [['', 'Standard'], ...SIZES.map((size) => [size, size])]),
    profile: select(
      'profile',
      PROFILES.map((profile) => [profile, profile]),
    ),
  };

  constructor(actions: { run(): void; chooseModel(): void }) {
    const { suite, scenario, size, profile } = this.selects;
    const labelled = Object.entries({ Suite: suite, Scenario: scenario, Size: size, Profile: profile });
    this.element = el(
      'fieldset',
      { className: 'stack' },
      el('div', { className: 'row' }, ...labelled.map(([label, control]) => el('label', {}, label, control))),
      this.modelList,
      el(
        'div',
        { className: 'row' },
        button('Run the benchmark', actions.run, 'primary'),
        button('Add a model…', actions.chooseModel),
      ),
    );
    this.showModels();
  }

  get options(): BenchmarkOptions {
    const { suite, scenario, size, profile } = this.selects;
    const [width, height] = size.value.split('x').map(Number);
    return {
      suite: suite.value as Suite,
      profile: profile.value as Profile,
      only: scenario.value ? [scenario.value] : [],
      view: size.value ? { size: { width, height } } : {},
      models: new Map(this.models),
    };
  }

  addModel(name: string, scene: Scene): void {
    this.models.set(name, scene);
    this.showModels();
  }

  private showModels(): void {
    const removers = [...this.models].map(([name, scene]) => {
      const remove = (): void => {
        this.models.delete(name);
        this.showModels();
      };
      const remover = button(`${name}, ${countOf(scene.triangleCount, 'triangle')} ×`, remove);
      return Object.assign(remover, { ariaLabel: `Remove ${name}` });
    });
    setChildren(this.modelList, ...removers).hidden = removers.length === 0;
    for (const option of this.selects.scenario.options) {
      const scenario = SCENARIOS.find(({ name }) => name === option.value);
      option.disabled = this.models.size > 0 && scenario !== undefined && !scenario.takesModels;
      if (option.disabled) option.selected = false;
    }
  }
}

function select(name: string, choices: readonly (readonly string[])[]): HTMLSelectElement {
  const asked = new URLSearchParams(location.search).get(name);
  return el(
    'select',
    { name },
    ...choices.map(([value, label]) => el('option', { value, selected: value === asked }, label)),
  );
}
