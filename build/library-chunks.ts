// Left alone, the bundler makes a chunk for each set of importers. A first picture then takes dozens of requests, each
// compressed by itself. This joins what is nearly always wanted together.
import type { Rolldown } from 'vite';
import { inProject } from './shared-config.ts';

const ENTRY = 'index.ts';
/** The engine imports these through their package's index, and calls nothing in them. */
const UNUSED_BY_ENGINE = /gl-matrix.esm.(mat2d|mat3|vec3)\.js/;
const WORKERS = ['formats/read.worker.ts', 'scene/lod/build.worker.ts', 'formats/hdr/environment.worker.ts'];

/** Each chunk has these modules of `src/` and what they import, less what an earlier chunk has. */
const CHUNKS = {
  // Both readers and textures use `bytes.ts`, which is too small for a request of its own.
  engine: [ENTRY, 'formats/bytes.ts'],
  reading: [
    'formats/read-source.ts',
    'formats/text/scanner.ts',
    ...['pack-mesh', 'lines', 'number-list', 'bad-faces'].map((name) => `formats/geometry/${name}.ts`),
  ],
  upload: ['residency/stand-ins.ts', 'residency/upload-meshes.ts'],
  pack: ['formats/pack/read-pack.ts'],
  frame: [
    'passes/transparency/blend.ts',
    'passes/image/antialias.ts',
    'passes/visibility/hi-z.ts',
    'shaders/visibility/clusters/pixel-lit.wgsl',
  ],
  interlace: ['passes/transparency/interlace.ts'],
  xray: ['passes/xray/xray.ts'],
};

export function libraryChunks(): Rolldown.CodeSplittingOptions {
  let chunks: Map<string, string> | undefined;
  const name = (id: string, graph: Rolldown.ChunkingContext): string | undefined => {
    chunks ??= chunksOfModules(graph);
    return chunks.get(id);
  };
  return { groups: [{ name }], includeDependenciesRecursively: false };
}

function chunksOfModules(graph: Rolldown.ChunkingContext): Map<string, string> {
  const idOf = (path: string): string => inProject(`src/${path}`).replaceAll('\\', '/');
  const reachedFrom = (paths: readonly string[], followsLazy = false): Set<string> => {
    // A set's iterator also visits what is added on the way.
    const reached = new Set(paths.map(idOf));
    for (const id of reached) {
      const { importedIds = [], dynamicallyImportedIds = [] } = graph.getModuleInfo(id) ?? {};
      for (const next of [...importedIds, ...(followsLazy ? dynamicallyImportedIds : [])]) reached.add(next);
    }
    return reached;
  };
  // What workers share with the engine is apart from it, so that they start without parsing the renderer. A user's
  // bundler copies it for them, so the little that reading starts with is apart from the rest.
  const inWorkers = reachedFrom(WORKERS, true);
  const inReading = reachedFrom([WORKERS[0], ...CHUNKS.reading]);
  const partOfEngine = (id: string): string => {
    if (UNUSED_BY_ENGINE.test(id)) return 'vectors';
    return inReading.has(id) ? 'core' : inWorkers.has(id) ? 'scene' : 'engine';
  };
  const chunks = new Map<string, string>();
  for (const [chunk, paths] of Object.entries(CHUNKS))
    for (const id of reachedFrom(paths))
      if (!chunks.has(id)) chunks.set(id, chunk === 'engine' ? partOfEngine(id) : chunk);
  chunks.delete(idOf(ENTRY));
  return chunks;
}
