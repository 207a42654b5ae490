import { MeshoptSimplifier, type SimplifierFlags } from 'meshoptimizer/simplifier';
import { gather, renumber } from './arrays.ts';
import { facesOf } from './normals.ts';
import type { Vertices } from './surface.ts';

/** meshoptimizer's marks for a vertex that stays, and for one that may only move along its seam. */
export const Lock = { free: 0, fixed: 1, seam: 2 } as const;

const COLLAPSE_FLAGS: SimplifierFlags[] = ['ErrorAbsolute', 'Permissive', 'PreserveFolds', 'ErrorClamped'];
const COLOR_WEIGHT = 0.4;
/** Stands in for "no limit", and can still be squared in a float. */
const ANY_ERROR = 1e18;

/** Triangles with a copy of their vertices: meshoptimizer's time follows the arrays that it is given. */
export interface Region {
  /** For each vertex here, its number in the whole mesh. */
  readonly sources: Uint32Array;
  readonly indices: Uint32Array;
  readonly positions: Float32Array;
  /** For each vertex, u and v if the mesh has them, then RGBA from 0 to 1 if it has that. */
  readonly attributes: Float32Array;
  readonly weights: number[];
}

/** A region with fewer triangles. */
export interface Reduction extends Region {
  /** meshoptimizer's estimate of the error: an average over planes, which also covers texture and colour. */
  readonly estimate: number;
}

export function extractRegion(vertices: Vertices, meshIndices: Uint32Array): Region {
  const { ids: indices, firsts } = renumber(meshIndices);
  const sources = gather(meshIndices, firsts);
  const { uvs, colors } = vertices;
  const weights = [
    ...(uvs ? new Array<number>(2).fill(uvWeight(uvs, meshIndices)) : []),
    ...(colors ? new Array<number>(4).fill(COLOR_WEIGHT) : []),
  ];
  const attributes = new Float32Array(weights.length * sources.length);
  let at = 0;
  for (const source of sources) {
    if (uvs) for (let i = 0; i < 2; i++) attributes[at++] = uvs[2 * source + i];
    if (colors) for (let i = 0; i < 4; i++) attributes[at++] = ((colors[source] >>> (8 * i)) & 255) / 255;
  }
  return { sources, indices, positions: gather(vertices.positions, sources, 3), attributes, weights };
}

/** Copies a region's vertices back, and returns its triangles as indices into the whole mesh. */
export function commitRegion(vertices: Vertices, region: Region): Uint32Array {
  const { positions, uvs, colors } = vertices;
  const { sources, attributes } = region;
  let at = 0;
  sources.forEach((source, vertex) => {
    for (let axis = 0; axis < 3; axis++) positions[3 * source + axis] = region.positions[3 * vertex + axis];
    if (uvs) for (let i = 0; i < 2; i++) uvs[2 * source + i] = attributes[at++];
    if (!colors) return;
    colors[source] = 0;
    for (let i = 0; i < 4; i++)
      colors[source] |= Math.round(255 * Math.min(Math.max(attributes[at++], 0), 1)) << (8 * i);
  });
  return gather(sources, region.indices);
}

/** Collapses edges, and moves the vertices that are left to where they fit the surface best. */
export function collapseEdges(region: Region, locks: Uint8Array, triangles: number): Reduction {
  const { sources, weights } = region;
  const indices = region.indices.slice();
  const positions = region.positions.slice();
  const attributes = region.attributes.slice();
  const [length, estimate] = MeshoptSimplifier.simplifyWithUpdate(
    indices,
    positions,
    3,
    attributes,
    weights.length,
    weights,
    locks,
    3 * triangles,
    ANY_ERROR,
    COLLAPSE_FLAGS,
  );
  return { sources, indices: indices.subarray(0, length), positions, attributes, weights, estimate };
}

/**
 * Merges the vertices in each cell of a grid, whatever joins or parts them. It is cruder than
 * collapsing edges, but cannot get stuck. With `smears`, the estimate is the size of a triangle,
 * since textures and colours may move that far.
 */
export function mergeVertices(
  region: Region,
  locks: Uint8Array,
  triangles: number,
  smears: boolean,
): Reduction {
  const { sources, positions, attributes, weights } = region;
  const fixed = locks.map((lock) => lock & Lock.fixed);
  const [indices] = MeshoptSimplifier.simplifySloppy(region.indices, positions, 3, fixed, 3 * triangles, 1);
  const { areas } = facesOf(positions, indices);
  const meanArea = areas.reduce((sum, area) => sum + area, 0) / Math.max(areas.length, 1);
  return { sources, indices, positions, attributes, weights, estimate: smears ? Math.sqrt(meanArea) : 0 };
}

/** The weight under which a texture that slips by some distance counts like a surface that strays by as much. */
function uvWeight(uvs: Float32Array, indices: Uint32Array): number {
  let area = 0;
  let textured = 0;
  for (let corner = 0; corner < indices.length; corner += 3) {
    const a = 2 * indices[corner];
    const b = 2 * indices[corner + 1];
    const c = 2 * indices[corner + 2];
    const twice =
      (uvs[b] - uvs[a]) * (uvs[c + 1] - uvs[a + 1]) - (uvs[c] - uvs[a]) * (uvs[b + 1] - uvs[a + 1]);
    area += Math.abs(twice);
    if (twice !== 0) textured++;
  }
  return area > 0 ? Math.sqrt(textured / area) / 2 : 1;
}
