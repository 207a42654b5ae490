import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { playwright } from '@vitest/browser-playwright';
import { defineConfig } from 'vitest/config';
import { wgsl } from './build/wgsl-plugin.ts';
import { findBrowser } from './src/cli/browser/find-browser.ts';

/** Real models and grids. Tests that read them are skipped where the folder is missing. */
const dataFolder = resolve(process.env.PELLUCID_DATA ?? '../shared/data');

const SOFTWARE_WEBGPU = [
  '--enable-unsafe-webgpu',
  '--use-webgpu-adapter=swiftshader',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-angle=swiftshader',
  '--enable-webgpu-developer-features',
  '--disable-quic',
];

export default defineConfig({
  plugins: [wgsl()],
  // In the checkout, not in node_modules, which several checkouts may share.
  cacheDir: 'scratch/vite',
  worker: { format: 'es' },
  server: { fs: { allow: ['.', dataFolder] } },
  optimizeDeps: { entries: ['src/**/*.ts', '!src/cli/**', 'test/support/*.ts', 'test/**/*.gpu.test.ts'] },
  test: {
    provide: { dataFolder: existsSync(dataFolder) ? dataFolder : '' },
    testTimeout: 180_000,
    hookTimeout: 180_000,
    fileParallelism: false,
    projects: [
      {
        extends: true,
        test: { name: 'node', include: ['test/**/*.test.ts'], exclude: ['**/*.gpu.test.ts'] },
      },
      {
        extends: true,
        test: {
          name: 'gpu',
          include: ['test/**/*.gpu.test.ts'],
          browser: {
            enabled: true,
            headless: true,
            screenshotFailures: false,
            provider: playwright({
              launchOptions: { executablePath: await findBrowser(), args: SOFTWARE_WEBGPU },
            }),
            instances: [{ browser: 'chromium' }],
          },
        },
      },
    ],
  },
});
