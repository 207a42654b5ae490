import { MeshoptClusterizer } from 'meshoptimizer/clusterizer';
import { MAX_CLUSTER_TRIANGLES, MAX_CLUSTER_VERTICES, packNormal } from '../clustered-mesh.ts';
import { bucket, gather, renumber, sequence, weld } from './arrays.ts';
import type { Vertices } from './surface.ts';

/** How much the clusterizer prefers faces that point one way to faces that lie close together. */
const CONE_WEIGHT = 0.35;
/** Growing a cluster by its neighbours takes time in the square of the triangles at a vertex. */
const MAX_VALENCE = 1000;

/** One meshlet with arrays of its own, before it is packed into its mesh. It is laid out as in `ClusteredMesh`. */
export interface Patch {
  readonly material: number;
  readonly positions: Float32Array;
  readonly normals: Uint32Array;
  readonly uvs?: Float32Array;
  readonly tangents?: Uint32Array;
  readonly colors?: Uint32Array;
  /** Three for each triangle, and none for points. */
  readonly corners: Uint8Array;
  readonly pointRadius: number;
}

/** A patch, and its vertices and triangles as indices into the vertices that it was cut from. */
export interface CutPatch {
  readonly patch: Patch;
  readonly sources: Uint32Array;
  readonly indices: Uint32Array;
}

/** Triangles that are ready to be drawn. All three arrays run over corners. */
export interface ShadedTriangles {
  readonly indices: Uint32Array;
  readonly normals: Float32Array;
  /** The vertex that lends each corner its material, texture coordinates and colour, if not its own. */
  readonly donors?: Uint32Array;
}

/** Cuts triangles into compact patches of one material, each within the limits of a cluster. */
export function cutIntoPatches(vertices: Vertices, triangles: ShadedTriangles): CutPatch[] {
  const all = { ...triangles, donors: triangles.donors ?? triangles.indices };
  return [...splitByMaterial(vertices, all)].flatMap(([material, chosen]) => {
    const { ids, owners, lenders, packed } = drawnVertices(chosen);
    const positions = gather(vertices.positions, owners, 3);
    return meshletsOf(ids, positions).map(({ used, corners }) => {
      const sources = gather(owners, used);
      const patch = {
        material,
        positions: gather(positions, used, 3),
        normals: gather(packed, used),
        uvs: vertices.uvs && gather(vertices.uvs, gather(lenders, used), 2),
        tangents: vertices.tangents && gather(vertices.tangents, gather(lenders, used)),
        colors: vertices.colors && gather(vertices.colors, gather(lenders, used)),
        corners,
        pointRadius: 0,
      };
      return { patch, sources, indices: gather(sources, corners) };
    });
  });
}

/** Numbers the distinct combinations of vertex, donor and normal among the corners. */
function drawnVertices({
  indices,
  normals,
  donors,
}: Required<ShadedTriangles>): Record<'ids' | 'owners' | 'lenders' | 'packed', Uint32Array> {
  const { ids, firsts } = renumber(indices);
  // Most corners are just like the first at their vertex. Only the others need a key of their own.
  const keyed = new Uint32Array(ids.length);
  const keyOf = new Uint32Array(ids.length);
  let keyCount = 0;
  for (let corner = 0; corner < ids.length; corner++) {
    const lead = firsts[ids[corner]];
    const isAlike =
      donors[corner] === donors[lead] &&
      normals[3 * corner] === normals[3 * lead] &&
      normals[3 * corner + 1] === normals[3 * lead + 1] &&
      normals[3 * corner + 2] === normals[3 * lead + 2];
    if (isAlike && corner !== lead) keyOf[corner] = keyOf[lead];
    else {
      keyOf[corner] = keyCount;
      keyed[keyCount++] = corner;
    }
  }
  const keys = new Uint32Array(3 * keyCount);
  const packed = new Uint32Array(keyCount);
  for (let key = 0; key < keyCount; key++) {
    const corner = keyed[key];
    packed[key] = packNormal(normals[3 * corner], normals[3 * corner + 1], normals[3 * corner + 2]);
    keys[3 * key] = indices[corner];
    keys[3 * key + 1] = donors[corner];
    keys[3 * key + 2] = packed[key];
  }
  const distinct = weld(keys, 3);
  const corners = gather(keyed, distinct.firsts);
  return {
    ids: gather(distinct.ids, keyOf),
    owners: gather(indices, corners),
    lenders: gather(donors, corners),
    packed: gather(packed, distinct.firsts),
  };
}

function* splitByMaterial(
  { materials }: Vertices,
  { indices, normals, donors }: Required<ShadedTriangles>,
): Generator<[number, Required<ShadedTriangles>]> {
  const keys = new Uint32Array(donors.length / 3);
  for (let triangle = 0; triangle < keys.length; triangle++) keys[triangle] = materials[donors[3 * triangle]];
  const { ids, firsts } = renumber(keys);
  if (firsts.length === 1) return yield [keys[0], { indices, normals, donors }];
  const { starts, items } = bucket(ids, firsts.length);
  for (const [id, first] of firsts.entries()) {
    const chosen = items.subarray(starts[id], starts[id + 1]);
    yield [
      keys[first],
      {
        indices: gather(indices, chosen, 3),
        normals: gather(normals, chosen, 9),
        donors: gather(donors, chosen, 3),
      },
    ];
  }
}

function meshletsOf(
  indices: Uint32Array,
  positions: Float32Array,
): { used: Uint32Array; corners: Uint8Array }[] {
  const vertexCount = positions.length / 3;
  if (vertexCount <= MAX_CLUSTER_VERTICES && indices.length <= 3 * MAX_CLUSTER_TRIANGLES)
    return [{ used: sequence(vertexCount), corners: new Uint8Array(indices) }];
  const valences = new Uint32Array(vertexCount);
  let maxValence = 0;
  for (let i = 0; i < indices.length; i++) maxValence = Math.max(maxValence, ++valences[indices[i]]);
  const input = [indices, positions, 3, MAX_CLUSTER_VERTICES] as const;
  const buffers =
    maxValence > MAX_VALENCE
      ? MeshoptClusterizer.buildMeshletsSpatial(...input, MAX_CLUSTER_TRIANGLES / 2, MAX_CLUSTER_TRIANGLES)
      : MeshoptClusterizer.buildMeshlets(...input, MAX_CLUSTER_TRIANGLES, CONE_WEIGHT);
  return Array.from({ length: buffers.meshletCount }, (_, i) => {
    const { vertices, triangles } = MeshoptClusterizer.extractMeshlet(buffers, i);
    return { used: vertices, corners: triangles };
  });
}
