import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { defineConfig, mergeConfig, type UserConfig } from 'vite';
import { libraryChunks } from './build/library-chunks.ts';
import { shortPrivateNames } from './build/private-names-plugin.ts';
import { inProject, sharedConfig } from './build/shared-config.ts';
import { trimLibrary } from './build/trim-library-plugin.ts';
import { workerChunks } from './build/worker-chunks-plugin.ts';
import manifest from './package.json' with { type: 'json' };

const APP = inProject('src/app');

/** Every page, with relative links, so that the folder can be served from any path. */
const site: UserConfig = {
  root: APP,
  base: './',
  appType: 'mpa',
  build: {
    outDir: inProject('dist/site'),
    rolldownOptions: {
      input: readdirSync(APP, { recursive: true, encoding: 'utf8' })
        .filter((path) => basename(path) === 'index.html')
        .map((path) => join(APP, path)),
    },
  },
};

/** Its dependencies are bundled, so that a plain script tag can import it. */
const library: UserConfig = {
  plugins: [workerChunks(), trimLibrary(), shortPrivateNames()],
  build: {
    outDir: 'dist/lib',
    rolldownOptions: {
      preserveEntrySignatures: 'allow-extension',
      output: { minify: true, codeSplitting: libraryChunks() },
    },
    lib: {
      formats: ['es'],
      entry: {
        index: 'src/index.ts',
        element: 'src/element/index.ts',
      },
    },
  },
};

/** Only what is installed with the package stays outside the bundle. */
const cli: UserConfig = {
  plugins: [workerChunks()],
  ssr: {
    noExternal: true,
    external: Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }),
  },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist/cli',
    rolldownOptions: {
      input: { pellucid: 'src/cli/main.ts' },
      output: {
        chunkFileNames: '[name]-[hash].js',
        banner: ({ isEntry }) => (isEntry ? '#!/usr/bin/env node' : ''),
      },
    },
  },
};

/** Served, never built. */
const examples: UserConfig = {
  root: inProject('examples'),
  appType: 'mpa',
  resolve: {
    alias: { 'pellucid/element': inProject('src/element/index.ts'), pellucid: inProject('src/index.ts') },
  },
};

const CONFIG_BY_MODE: Partial<Record<string, UserConfig>> = { site, library, cli, examples };

export default defineConfig(({ command, mode }) =>
  mergeConfig(
    {
      ...sharedConfig(),
      logLevel: command === 'build' ? 'error' : 'info',
      build: {
        rolldownOptions: { checks: { bundlerTimings: false } },
        emptyOutDir: true,
        reportCompressedSize: false,
        license: { fileName: 'THIRD-PARTY-LICENSES.md' },
      },
    },
    CONFIG_BY_MODE[mode] ?? site,
  ),
);
