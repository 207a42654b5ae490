import { summarize } from '../../src/bench/measure/statistics.ts';

/** A run with these frame times, in a list for each pose. */
export function runOf(scenario, variant, samplesMs, changes = {}) {
  const frameMs = summarize(samplesMs.flat());
  return {
    scenario,
    variant,
    size: { width: 1280, height: 720 },
    settings: {},
    fps: 1000 / frameMs.median,
    frameMs,
    cpuMs: 1,
    gpuMs: 8,
    warmUpMs: 100,
    triangles: { scene: 1000, drawn: 400, rasterized: 200 },
    vertices: { scene: 600, drawn: 300 },
    objects: { scene: 5, drawn: 4 },
    fragments: 0,
    memoryBytes: 2 ** 20,
    passes: [{ name: 'opaque', cpuMs: 0.5, gpuMs: 8 }],
    measures: {},
    samplesMs,
    yardstickMs: samplesMs.map((times) => times.map(() => 20)),
    warnings: [],
    ...changes,
  };
}

export function resultOf(runs, { environment = {}, findings = {}, ...changes } = {}) {
  const names = [...new Set(runs.map(({ scenario }) => scenario))];
  const adapter = {
    vendor: 'acme',
    architecture: 'one',
    device: '',
    description: '',
    software: false,
    compatibility: false,
  };
  return {
    format: 'pellucid-bench',
    version: 1,
    createdAt: '2030-01-02T03:04:05.000Z',
    suite: 'quick',
    planned: names,
    environment: {
      adapter,
      profile: 'native',
      limits: {},
      features: ['timestamp-query'],
      browser: 'Chrome',
      cores: 2,
      size: { width: 1280, height: 720 },
      settings: {},
      cpuThrottling: 1,
      traced: false,
      pellucid: '1.0.0',
      commit: 'abc',
      ...environment,
    },
    scenarios: names.map((name) => ({
      name,
      description: '',
      seconds: 1,
      figures: [],
      tables: [],
      plots: [],
      presets: [],
      ...findings,
    })),
    runs,
    ...changes,
  };
}
