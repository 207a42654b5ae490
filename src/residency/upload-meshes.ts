import { gatherGroup, outlineOf } from '../scene/gather-group.ts';
import type { ResidentMesh } from './mesh-records.ts';
import type { MeshArrival } from './mesh-source.ts';
import type { MeshStore } from './mesh-store.ts';

/** A group of a mesh in memory is only a step of its upload: this many take a few milliseconds. */
const CLUSTERS_PER_GROUP = 512;

/**
 * Uploads meshes that are in memory, and calls `onUploaded` as each becomes whole. It yields after every step, where
 * the caller may let the page run. A mesh that is given up halfway is freed.
 */
export function* uploadMeshes(
  store: MeshStore,
  arrivals: ReadonlyMap<number, MeshArrival>,
  onUploaded: (key: number, resident: ResidentMesh) => void,
): Generator<void> {
  const all = [...arrivals.values()].map(({ geometry }) => geometry);
  store.reserve(
    all.reduce((sum, { normals }) => sum + normals.length, 0),
    all.reduce((sum, { triangles }) => sum + triangles.length, 0),
    all.every(({ uvs, colors }) => uvs || colors),
  );
  for (const [key, { mesh, geometry }] of arrivals) {
    const outline = outlineOf(geometry, mesh.levels !== undefined);
    const resident: ResidentMesh = { outline, front: mesh.front, groups: new Map() };
    const { length } = geometry.clusters;
    try {
      for (let first = 0; first < length; first += CLUSTERS_PER_GROUP) {
        const members = Array.from(
          { length: Math.min(CLUSTERS_PER_GROUP, length - first) },
          (_, i) => first + i,
        );
        store.addGroup(resident, resident.groups.size, gatherGroup(geometry, members));
        yield;
      }
      onUploaded(key, resident);
    } finally {
      if (store.stored.get(key)?.resident !== resident) store.discard(resident);
    }
  }
}
