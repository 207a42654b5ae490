import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { playwright } from '@vitest/browser-playwright';
import { defineConfig } from 'vitest/config';
import type { ProjectConfig } from 'vitest/node';
import { sharedConfig } from './build/shared-config.ts';
import { findBrowser } from './src/cli/browser/find-browser.ts';
import { browserFlags } from './src/cli/browser/flags.ts';

/** Real models and grids. Tests that read them are skipped where the folder is missing. */
const dataFolder = resolve(process.env.PELLUCID_DATA ?? '../shared/data');

const { executablePath, env } = await findBrowser();

/** These share one page and device, so that each pipeline compiles once. They must leave no spy or patch behind. */
const DRAWING_TESTS = 'test/{passes,pictures,shading,terrain}/**/*.gpu.test.ts';

/** The slowest tests: every variant of every shader, large scenes at full size, and whole benchmarks and studies. */
const SWEEPS = [
  'test/renderer/all-settings.gpu.test.ts',
  'test/gpu/vertex-budget.gpu.test.ts',
  'test/passes/xray/buildings.gpu.test.ts',
  'test/bench/answer.gpu.test.ts',
  'test/app/study/protocols.gpu.test.ts',
];
const WHOLE_RUNS = 'test/**/{bench,speed,phone,recognition}.e2e.test.ts';
/** The package as users install it. */
const PACKAGE = 'test/e2e/package.e2e.test.ts';

const inBrowser = (test: ProjectConfig) => ({
  extends: true as const,
  test: {
    ...test,
    browser: {
      enabled: true,
      headless: true,
      screenshotFailures: false,
      provider: playwright({ launchOptions: { executablePath, env, args: browserFlags('software') } }),
      instances: [{ browser: 'chromium' as const }],
    },
  },
});

const onBuiltApp = (test: ProjectConfig) => ({
  extends: true as const,
  test: { ...test, globalSetup: 'test/e2e/build-first.ts' },
});

export default defineConfig({
  ...sharedConfig(),
  server: { fs: { allow: ['.', dataFolder] } },
  optimizeDeps: { entries: ['src/**/*.ts', '!src/cli/**', 'test/support/*.ts', 'test/**/*.gpu.test.ts'] },
  test: {
    provide: { dataFolder: existsSync(dataFolder) ? dataFolder : '' },
    testTimeout: 180_000,
    hookTimeout: 180_000,
    fileParallelism: false,
    // In one group, a browser's files and Node's run side by side from the start, one of each at a time.
    sequence: { groupOrder: 1 },
    projects: [
      {
        extends: true,
        test: { name: 'node', include: ['test/**/*.test.ts'], exclude: ['**/*.{gpu,e2e,firefox}.test.ts'] },
      },
      inBrowser({ name: 'gpu', include: ['test/**/*.gpu.test.ts'], exclude: [DRAWING_TESTS, ...SWEEPS] }),
      inBrowser({ name: 'drawing', include: [DRAWING_TESTS], exclude: SWEEPS, isolate: false }),
      onBuiltApp({ name: 'e2e', include: ['test/**/*.e2e.test.ts'], exclude: [PACKAGE, WHOLE_RUNS] }),
      // These run only when asked for. Three are slow, and one needs more than `npm ci`.
      ...[
        inBrowser({ name: 'sweep', include: SWEEPS }),
        onBuiltApp({ name: 'whole-runs', include: [WHOLE_RUNS] }),
        onBuiltApp({ name: 'package', include: [PACKAGE] }),
        onBuiltApp({ name: 'firefox', include: ['test/**/*.firefox.test.ts'] }),
      ].filter(({ test }) => process.argv.includes(`--project=${test.name}`)),
    ],
  },
});
