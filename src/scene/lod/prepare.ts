import { throwIfCancelled } from '../../errors.ts';
import type { JobOptions } from '../../progress.ts';
import type { ClusteredMesh } from '../clustered-mesh.ts';
import type { Mesh } from '../mesh.ts';
import { coreCount } from '../threads.ts';
import { runJobHere, type WorkerJob } from '../worker-job.ts';
import { WorkerPool } from '../worker-pool.ts';
import { type BuiltBlock, MAX_BLOCK_TRIANGLES } from './blocks/block.ts';
import { buildInBlocks } from './blocks/build-in-blocks.ts';
import type { BuildResult, BuildTask } from './build.ts';
import { type ClusteredGeometry, geometryOf, sizeOf } from './geometry.ts';
import { materialsOf, preparedMeshes } from './prepared.ts';

/** Up to this many triangles take less time than a worker needs to start. */
const MAX_SIZE_WITHOUT_WORKER = 500;
/** Small meshes go to a worker, and then to the GPU, in batches of about this many triangles. */
const BATCH_SIZE = 30_000;
/** Meshes that may be copies stay in one batch up to this size, since all but the first are cheap. */
const MAX_SIZE_OF_COPIES = 250_000;
/** What handling a mesh costs however small it is, in triangles. */
const SIZE_OF_OVERHEAD = 50;
/** Each takes up to about 150 MB. */
const MAX_WORKERS = 8;
const STAGE = 'Simplifying meshes';

const BUILD: WorkerJob<BuildTask, BuildResult> = {
  startWorker: () => new Worker(new URL('./build.worker.ts', import.meta.url), { type: 'module' }),
  load: async () => (await import('./build.ts')).build,
};

/** Makes the clusters (meshlets) and levels of detail of each mesh, in workers. A mesh is only prepared once. */
export async function prepareMeshes(
  meshes: readonly Mesh[],
  options: JobOptions = {},
): Promise<ClusteredMesh[]> {
  for await (const _batch of prepareInBatches(meshes, options)) {
    // Each is in `preparedMeshes` now.
  }
  return meshes.map((mesh) => preparedMeshes.get(mesh) as ClusteredMesh);
}

/**
 * Prepares meshes, the most important first, and yields them as they enter `preparedMeshes`. The order of the batches
 * does not depend on which worker is quicker, so that a cluster's index on the GPU is the same in every run.
 */
export async function* prepareInBatches(
  meshes: readonly Mesh[],
  { signal, onProgress }: JobOptions = {},
  importanceOf: (mesh: Mesh) => number = sizeOf,
): AsyncIterable<Mesh[]> {
  throwIfCancelled(signal);
  const distinct = [...new Set(meshes)];
  const known = distinct.filter((mesh) => preparedMeshes.has(mesh));
  const missing = distinct.filter((mesh) => !preparedMeshes.has(mesh));
  const total = sizeOfAll(missing);
  const ended = new AbortController();
  const either = signal ? AbortSignal.any([signal, ended.signal]) : ended.signal;
  const pool = new WorkerPool(BUILD, Math.min(coreCount(), MAX_WORKERS), either);

  let done = 0;
  const run = async (rank: number, makeTask: () => BuildTask, size: number): Promise<BuildResult> => {
    let reached = 0;
    const advance = ({ fraction }: { fraction: number }): void => {
      done += Math.max(fraction - reached, 0) * size;
      reached = Math.max(fraction, reached);
      onProgress?.({ stage: STAGE, fraction: Math.min(done / total, 1) });
    };
    const result = await (total > MAX_SIZE_WITHOUT_WORKER
      ? pool.run(rank, makeTask, advance)
      : runJobHere(BUILD, makeTask(), { signal, onProgress: advance }));
    advance({ fraction: 1 });
    return result;
  };
  const prepareBatch = async (batch: Mesh[], rank: number): Promise<Mesh[]> => {
    const size = sizeOfAll(batch);
    const results = needsBlocks(batch[0])
      ? [
          await buildInBlocks(
            geometryOf(batch[0]),
            (makeBlock, share) => run(rank, makeBlock, share * size) as Promise<BuiltBlock>,
          ),
        ]
      : ((await run(rank, () => batch.map(geometryOf), size)) as ClusteredGeometry[]);
    batch.forEach((mesh, i) => {
      // Of two calls that overlap, the first to finish decides, so that both give the same object.
      if (!preparedMeshes.has(mesh))
        preparedMeshes.set(mesh, { ...results[i], materials: materialsOf(mesh) });
    });
    return batch;
  };

  try {
    pool.startAhead(Math.floor(total / MAX_BLOCK_TRIANGLES));
    const batches = planBatches(missing, importanceOf).map(prepareBatch);
    // This is the first failure, and it also keeps those that follow it from going unhandled.
    const all = Promise.all(batches);
    all.catch(() => ended.abort());
    if (known.length > 0) yield known;
    for (const batch of batches) yield await batch.catch(() => all.then(() => batch));
    if (missing.length > 0) onProgress?.({ stage: STAGE, fraction: 1 });
  } finally {
    ended.abort();
  }
}

const sizeOfAll = (meshes: readonly Mesh[]): number =>
  meshes.reduce((sum, mesh) => sum + sizeOf(mesh) + SIZE_OF_OVERHEAD, 0);

const needsBlocks = (mesh: Mesh): boolean =>
  sizeOf(mesh) > MAX_BLOCK_TRIANGLES && !mesh.levels && mesh.pointRadius === undefined;

/** A mesh that is built in blocks is a batch by itself. */
function planBatches(meshes: readonly Mesh[], importanceOf: (mesh: Mesh) => number): Mesh[][] {
  const families: { meshes: Mesh[]; importance: number }[] = [];
  const familyOfSize = new Map<number, (typeof families)[number]>();
  for (const mesh of meshes) {
    const size = sizeOf(mesh);
    let family = familyOfSize.get(size);
    const limit = size > BATCH_SIZE || size < SIZE_OF_OVERHEAD ? BATCH_SIZE : MAX_SIZE_OF_COPIES;
    if (!family || family.meshes.length * (size + SIZE_OF_OVERHEAD) > limit) {
      family = { meshes: [], importance: 0 };
      families.push(family);
      familyOfSize.set(size, family);
    }
    family.meshes.push(mesh);
    family.importance = Math.max(family.importance, importanceOf(mesh));
  }

  const batches: Mesh[][] = [];
  let room = 0;
  for (const family of families.sort((a, b) => b.importance - a.importance)) {
    if (room <= 0 || needsBlocks(family.meshes[0])) {
      batches.push([]);
      room = BATCH_SIZE;
    }
    batches[batches.length - 1].push(...family.meshes);
    room -= sizeOfAll(family.meshes);
  }
  return batches;
}
