import { MeshoptClusterizer } from 'meshoptimizer/clusterizer';
import type { JobOptions } from '../../progress.ts';
import { assemble, chainOf } from './assemble.ts';
import { isClosed } from './closed.ts';
import type { ClusteredGeometry, Geometry } from './geometry.ts';
import { cutIntoPatches } from './patches.ts';
import { surfaceOf } from './surface.ts';

/** The job behind `prepareMeshes`. */
export async function buildGeometries(
  geometries: readonly Geometry[],
  { onProgress }: JobOptions = {},
): Promise<ClusteredGeometry[]> {
  await MeshoptClusterizer.ready;
  return geometries.map((geometry, i) => {
    onProgress?.({ stage: 'Simplifying meshes', fraction: i / geometries.length });
    const surface = surfaceOf(geometry);
    const patches = cutIntoPatches(surface, surface).map((cut) => cut.patch);
    const levels = chainOf([{ patches, error: 0 }], surface.bounds);
    return assemble(levels, { continuous: false, closed: isClosed(surface) });
  });
}
