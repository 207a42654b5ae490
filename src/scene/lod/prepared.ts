import type { ClusteredMesh } from '../clustered-mesh.ts';
import type { Material } from '../material.ts';
import type { Mesh } from '../mesh.ts';

/** The finished clusters of each mesh that has been prepared, for as long as the mesh lives. */
export const preparedMeshes = new WeakMap<Mesh, ClusteredMesh>();

/** What `ClusteredMesh.materials` holds. */
export function materialsOf(mesh: Mesh): Material[] {
  const versions = [mesh, ...(mesh.levels ?? []).map((level) => level.mesh)];
  return versions.flatMap(({ parts }) => parts.map((part) => part.material));
}

/**
 * The clusters that a proxy or an impostor may be made from. Points and a pack's meshes have no triangles here, and
 * levels that came with a mesh are meant to be seen.
 */
export const replaceableGeometryOf = (mesh: Mesh): ClusteredMesh | undefined =>
  mesh.pointRadius === undefined && !mesh.levels ? preparedMeshes.get(mesh) : undefined;

/** Whether its levels are at hand, or in a pack. */
export const isPrepared = (mesh: Mesh): boolean => mesh.packed !== undefined || preparedMeshes.has(mesh);
