import { throwIfCancelled } from '../../errors.ts';
import type { JobOptions } from '../../progress.ts';
import type { ClusteredMesh } from '../clustered-mesh.ts';
import type { Material } from '../material.ts';
import type { Mesh } from '../mesh.ts';
import { runJob, runJobHere, type WorkerJob } from '../worker-job.ts';
import { type ClusteredGeometry, type Geometry, geometryOf, sizeOf } from './geometry.ts';

/** Up to this many triangles take less time than a worker needs to start. */
const MAX_SIZE_WITHOUT_WORKER = 2000;

const BUILD: WorkerJob<readonly Geometry[], ClusteredGeometry[]> = {
  startWorker: () => new Worker(new URL('./build.worker.ts', import.meta.url), { type: 'module' }),
  load: async () => (await import('./build.ts')).buildGeometries,
};

const prepared = new WeakMap<Mesh, ClusteredMesh>();

/** Makes the clusters and levels of detail of each mesh, in a worker. A mesh is only prepared once. */
export async function prepareMeshes(
  meshes: readonly Mesh[],
  options: JobOptions = {},
): Promise<ClusteredMesh[]> {
  throwIfCancelled(options.signal);
  const missing = [...new Set(meshes)].filter((mesh) => !prepared.has(mesh));
  if (missing.length > 0) {
    const size = missing.reduce((sum, mesh) => sum + sizeOf(mesh), 0);
    const run = size > MAX_SIZE_WITHOUT_WORKER ? runJob : runJobHere;
    const results = await run(BUILD, missing.map(geometryOf), options);
    missing.forEach((mesh, i) => {
      // Of two calls that overlap, the first to finish decides, so that both give the same object.
      if (!prepared.has(mesh)) prepared.set(mesh, { ...results[i], materials: materialsOf(mesh) });
    });
  }
  return meshes.map((mesh) => prepared.get(mesh) as ClusteredMesh);
}

function materialsOf(mesh: Mesh): Material[] {
  const versions = [mesh, ...(mesh.levels ?? []).map((level) => level.mesh)];
  return versions.flatMap(({ parts }) => parts.map((part) => part.material));
}
