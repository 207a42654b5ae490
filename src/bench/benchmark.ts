import { checkArgument, throwIfCancelled } from '../errors.ts';
import { type Profile, requestDevice } from '../gpu/device.ts';
import type { Progress } from '../progress.ts';
import { checkSize } from '../renderer/canvas-size.ts';
import type { Scene } from '../scene/scene.ts';
import { describeEnvironment } from './measure/environment.ts';
import { Measurement, type MeasureOptions } from './measure/measurement.ts';
import { type SceneCache, Stage } from './measure/stage.ts';
import type { Effort } from './measure/take-turns.ts';
import { type Planned, planScenarios } from './plan.ts';
import { type BenchResult, type Outcome, RESULT_FORMAT, type Run, type Suite } from './result.ts';
import type { Findings, Scenario, SummaryContext } from './scenario.ts';
import { DEFAULT_SIZE, type Size, type View } from './view.ts';

export interface BenchmarkOptions {
  readonly suite: Suite;
  readonly profile?: Profile;
  readonly view?: View;
  /** The user's models, by name. */
  readonly models?: ReadonlyMap<string, Scene>;
  /** The names of the scenarios to run. */
  readonly only?: readonly string[];
  /** How long to time each variant, in place of what the suite gives it. */
  readonly seconds?: number;
}

const EFFORTS: Record<Suite, Effort> = {
  quick: { seconds: 1, minFrames: 4 },
  full: { seconds: 4, minFrames: 12 },
};
const PROBE_SHARE = 0.4;
/** The quick suite has every system, and must still end within minutes on a machine with no GPU. */
const QUICK_SIZE: Size = { width: 640, height: 360 };

/** A run of the benchmark on one device. The page and the command line both step through its `plan`. */
export class Benchmark {
  readonly plan: readonly Planned[];
  private readonly scenes: SceneCache = new Map();
  private readonly defaultSize: Size;
  private device: GPUDevice | undefined;

  constructor(
    private readonly options: BenchmarkOptions,
    scenarios?: readonly Scenario[],
  ) {
    const { suite, models = new Map(), only } = options;
    this.defaultSize = suite === 'quick' && models.size === 0 ? QUICK_SIZE : DEFAULT_SIZE;
    this.plan = planScenarios({ suite, only, models: [...models.keys()] }, scenarios);
  }

  /** The result before any scenario has run. */
  async begin(): Promise<BenchResult> {
    const { suite, profile = 'native', view = {} } = this.options;
    const device = await this.soundDevice();
    if (view.size) checkSize(view.size.width, view.size.height, device.limits);
    return {
      format: RESULT_FORMAT,
      version: 1,
      createdAt: new Date().toISOString(),
      suite,
      planned: this.plan.map(({ name }) => name),
      environment: describeEnvironment(device, profile, view.size ?? this.defaultSize, view.settings),
      scenarios: [],
      runs: [],
    };
  }

  async run(planned: Planned, options: MeasureOptions = {}): Promise<Outcome> {
    const startMs = performance.now();
    try {
      const { runs, findings } = await this.measure(planned, options);
      const { figures = [], tables = [], plots = [], presets = [] } = findings;
      const scenario = {
        name: planned.name,
        description: planned.scenario.description,
        seconds: (performance.now() - startMs) / 1000,
        figures: [...figures],
        tables: [...tables],
        plots: [...plots],
        presets: [...presets],
      };
      return { scenario, runs };
    } finally {
      // Other scenarios share the plain built-in scenes. The rest may be huge, and are not asked for again.
      for (const source of this.scenes.keys())
        if (typeof source !== 'string' || source.includes('?')) this.scenes.delete(source);
    }
  }

  dispose(): void {
    this.device?.destroy();
  }

  private async measure(
    planned: Planned,
    options: MeasureOptions,
  ): Promise<{ runs: Run[]; findings: Findings }> {
    const { name, scenario } = planned;
    const { suite, view = {}, models, seconds = EFFORTS[suite].seconds } = this.options;
    const model = planned.model === undefined ? undefined : models?.get(planned.model);
    // What a side job reports, such as simplifying meshes, must not send the bar back.
    let fraction = 0;
    const onProgress = (progress: Progress): void => {
      fraction = progress.fraction;
      options.onProgress?.(progress);
    };
    const aside = {
      signal: options.signal,
      onProgress: ({ stage }: Progress) => options.onProgress?.({ stage, fraction }),
    };
    const stage = new Stage(
      await this.soundDevice(),
      { size: this.defaultSize, ...scenario },
      { model, view },
      this.scenes,
      aside,
    );

    const listed =
      typeof scenario.variants === 'function' ? scenario.variants({ suite, model }) : scenario.variants;
    const variants = listed.map((variant) => ({ reference: scenario.reference, ...variant }));
    const effort = { ...EFFORTS[suite], seconds };
    const runs = await new Measurement(name, variants, stage, effort, { ...options, onProgress }).run();

    const context: SummaryContext = {
      suite,
      model,
      runs,
      run(variant) {
        const found = runs.find((run) => run.variant === variant);
        checkArgument(found !== undefined, `${name} has no variant "${variant}".`);
        return found;
      },
      async probe(variant) {
        const brief = { ...effort, seconds: PROBE_SHARE * seconds };
        return (await new Measurement(name, [variant], stage, brief, aside).run())[0];
      },
      async withRenderer(setup, work) {
        throwIfCancelled(options.signal);
        const { renderer } = await stage.open(setup);
        renderer.on('frame', () => aside.onProgress({ stage: 'Summing up', fraction }));
        return work(renderer).finally(() => renderer.dispose());
      },
    };
    return { runs, findings: (await scenario.summarize?.(context)) ?? {} };
  }

  /** One device serves every scenario, so that shaders are compiled once, unless a scenario loses it. */
  private async soundDevice(): Promise<GPUDevice> {
    if (!this.device) {
      this.device = await requestDevice(this.options.profile);
      this.device.lost.then(() => (this.device = undefined));
    }
    return this.device;
  }
}
