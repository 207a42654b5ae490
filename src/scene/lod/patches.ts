import { packNormal } from '../clustered-mesh.ts';
import { bucket, gather, renumber, weld } from './arrays.ts';
import { growMeshlets } from './meshlets.ts';
import { isEqualAt } from './normals.ts';
import type { Vertices } from './surface.ts';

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
export function cutIntoPatches(
  vertices: Vertices,
  triangles: ShadedTriangles,
  cut = growMeshlets,
): CutPatch[] {
  const all = { ...triangles, donors: triangles.donors ?? triangles.indices };
  return [...splitByMaterial(vertices, all)].flatMap(([material, chosen]) => {
    const { ids, owners, lenders, packed } = drawnVertices(chosen);
    const positions = gather(vertices.positions, owners, 3);
    return cut(ids, positions).map(({ used, corners }) => {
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
  const packedAt = (corner: number): number =>
    packNormal(normals[3 * corner], normals[3 * corner + 1], normals[3 * corner + 2]);
  // Most corners are just like the first at their vertex. Only the others need a key of their own.
  const keyed: number[] = [];
  const keyOfLead = new Uint32Array(firsts.length);
  for (let corner = 0; corner < ids.length; corner++) {
    const lead = firsts[ids[corner]];
    if (corner === lead) keyOfLead[ids[corner]] = keyed.push(corner) - 1;
    const isAlike =
      corner === lead ||
      (donors[corner] === donors[lead] && isEqualAt(normals, 3 * corner, normals, 3 * lead));
    ids[corner] = isAlike ? keyOfLead[ids[corner]] : keyed.push(corner) - 1;
  }
  let corners = firsts;
  if (keyed.length > firsts.length) {
    const keys = new Uint32Array(3 * keyed.length);
    keyed.forEach((corner, key) => {
      keys[3 * key] = indices[corner];
      keys[3 * key + 1] = donors[corner];
      keys[3 * key + 2] = packedAt(corner);
    });
    const distinct = weld(keys, 3);
    corners = distinct.firsts.map((key) => keyed[key]);
    for (let corner = 0; corner < ids.length; corner++) ids[corner] = distinct.ids[ids[corner]];
  }
  return {
    ids,
    owners: gather(indices, corners),
    lenders: gather(donors, corners),
    packed: corners.map(packedAt),
  };
}

function* splitByMaterial(
  { materials }: Vertices,
  { indices, normals, donors }: Required<ShadedTriangles>,
): Generator<[number, Required<ShadedTriangles>]> {
  const keys = new Uint32Array(donors.length / 3);
  for (let triangle = 0; triangle < keys.length; triangle++) keys[triangle] = materials[donors[3 * triangle]];
  if (keys.length > 0 && keys.every((key) => key === keys[0]))
    return yield [keys[0], { indices, normals, donors }];
  const { ids, firsts } = renumber(keys);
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
