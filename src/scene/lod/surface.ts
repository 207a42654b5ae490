import type { Bounds } from '../bounds.ts';
import { gather, weld } from './arrays.ts';
import type { Geometry } from './geometry.ts';
import { creasedNormals, type Faces, facesOf, normalizeAt } from './normals.ts';

/** Vertices without their normals. */
export interface Vertices {
  readonly positions: Float32Array;
  readonly uvs?: Float32Array;
  readonly tangents?: Uint32Array;
  /** RGBA, one word for each vertex. */
  readonly colors?: Uint32Array;
  readonly materials: Uint32Array;
}

/**
 * A counter-clockwise mesh, welded so that a vertex is split only where its material, texture
 * coordinates, tangent or colour jump. Normals belong to corners, so flat shading does not cut it apart.
 */
export interface Surface extends Vertices {
  readonly indices: Uint32Array;
  /** A unit vector for each corner. */
  readonly normals: Float32Array;
  readonly faces: Faces;
  /** For each vertex, its site: the index of its welded position. The two sides of a seam share a site. */
  readonly sites: Uint32Array;
  readonly siteCount: number;
  readonly bounds: Bounds;
}

/** Welds a mesh in O(triangles). Its materials are numbered from `firstMaterial`. */
export function surfaceOf(geometry: Geometry, firstMaterial = 0): Surface {
  const corners = geometry.clockwise ? flipped(geometry.indices) : geometry.indices;
  const { sources, materials, indices: partIndices } = splitByPart(geometry, corners);
  const positions = gather(geometry.positions, sources, 3);
  // Adding zero turns -0 into 0, so that equal numbers have equal bits.
  for (let at = 0; at < positions.length; at++) positions[at] += 0;
  const { ids: sites, firsts: distinctSites } = weld(new Uint32Array(positions.buffer), 3);
  const uvs =
    geometry.uvs &&
    gather(geometry.uvs, sources, 2).map((value, i) =>
      geometry.parts[materials[i >> 1]].textured ? value + 0 : 0,
    );
  const colors = geometry.colors && new Uint32Array(gather(geometry.colors, sources, 4).buffer);
  const tangents = geometry.tangents && gather(geometry.tangents, sources);

  const keys = vertexKeys(sites, { materials, uvs, tangents, colors });
  const { ids, firsts } = weld(keys, KEY_WORDS);
  const faces = facesOf(positions, partIndices);
  const generate = (): Float32Array =>
    creasedNormals(positions, partIndices, gather(sites, partIndices), distinctSites.length, faces);
  return {
    positions: gather(positions, firsts, 3),
    uvs: uvs && gather(uvs, firsts, 2),
    tangents: tangents && gather(tangents, firsts),
    colors: colors && gather(colors, firsts),
    materials: gather(materials, firsts).map((material) => firstMaterial + material),
    indices: gather(ids, partIndices),
    normals: geometry.normals
      ? repaired(gather(geometry.normals, sources, 3), partIndices, generate)
      : generate(),
    faces,
    sites: gather(sites, firsts),
    siteCount: distinctSites.length,
    bounds: geometry.bounds,
  };
}

function flipped(indices: Uint32Array): Uint32Array {
  return indices.map((_, corner) => indices[corner + [0, 1, -1][corner % 3]]);
}

/** Drops unused vertices, and gives each part its own copy of those that it uses. */
function splitByPart(
  { parts, positions }: Geometry,
  corners: Uint32Array,
): Record<'sources' | 'materials' | 'indices', Uint32Array> {
  const copyOf = new Int32Array(positions.length / 3).fill(-1);
  const [indices, sources, materials] = [0, 1, 2].map(() => new Uint32Array(corners.length));
  let copies = 0;
  for (let material = 0, corner = 0; material < parts.length; material++) {
    const firstCopy = copies;
    for (const end = corner + 3 * parts[material].triangles; corner < end; corner++) {
      const vertex = corners[corner];
      if (copyOf[vertex] < firstCopy) {
        sources[copies] = vertex;
        copyOf[vertex] = copies++;
      }
      indices[corner] = copyOf[vertex];
    }
    materials.fill(material, firstCopy, copies);
  }
  return { sources: sources.subarray(0, copies), materials: materials.subarray(0, copies), indices };
}

const KEY_WORDS = 6;

function vertexKeys(
  sites: Uint32Array,
  { materials, uvs, tangents, colors }: Omit<Vertices, 'positions'>,
): Uint32Array {
  const uvBits = uvs && new Uint32Array(uvs.buffer);
  const keys = new Uint32Array(KEY_WORDS * sites.length);
  for (let vertex = 0; vertex < sites.length; vertex++) {
    const at = KEY_WORDS * vertex;
    keys[at] = sites[vertex];
    keys[at + 1] = materials[vertex];
    keys[at + 2] = uvBits ? uvBits[2 * vertex] : 0;
    keys[at + 3] = uvBits ? uvBits[2 * vertex + 1] : 0;
    keys[at + 4] = colors ? colors[vertex] : 0;
    keys[at + 5] = tangents ? tangents[vertex] : 0;
  }
  return keys;
}

/** Each corner's normal from its vertex, scaled to length 1. The zero ones that some exporters write are replaced. */
function repaired(
  ofVertices: Float32Array,
  indices: Uint32Array,
  generate: () => Float32Array,
): Float32Array {
  const isMissing = new Uint8Array(ofVertices.length / 3);
  for (let vertex = 0; vertex < isMissing.length; vertex++)
    isMissing[vertex] = Number(!(normalizeAt(ofVertices, 3 * vertex) > 0));
  const normals = gather(ofVertices, indices, 3);
  if (!isMissing.includes(1)) return normals;
  const generated = generate();
  indices.forEach((vertex, corner) => {
    if (isMissing[vertex]) normals.set(generated.subarray(3 * corner, 3 * corner + 3), 3 * corner);
  });
  return normals;
}

/**
 * The triangles whose corners lie at three different sites: the same array, if all do. The others cover nothing and
 * join nothing.
 */
export function properTriangles(indices: Uint32Array, sites: Uint32Array): Uint32Array {
  const isProper = (first: number): boolean => {
    const a = sites[indices[first]];
    const b = sites[indices[first + 1]];
    const c = sites[indices[first + 2]];
    return a !== b && b !== c && c !== a;
  };
  let first = 0;
  while (first < indices.length && isProper(first)) first += 3;
  return first === indices.length ? indices : indices.filter((_, corner) => isProper(corner - (corner % 3)));
}
