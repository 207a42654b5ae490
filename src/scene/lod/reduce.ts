import { MeshoptClusterizer } from 'meshoptimizer/clusterizer';
import { MeshoptSimplifier } from 'meshoptimizer/simplifier';
import type { JobOptions } from '../../progress.ts';
import { gather, sequence } from './arrays.ts';
import type { Geometry } from './geometry.ts';
import { distanceBetween, fullDetail } from './levels.ts';
import { Original } from './original.ts';
import { cutIntoPatches, type ShadedTriangles } from './patches.ts';
import {
  collapseEdges,
  commitRegion,
  extractRegion,
  Lock,
  mergeVertices,
  type Reduction,
  type Region,
} from './region.ts';
import { properTriangles, surfaceOf, type Vertices } from './surface.ts';

/** Collapses that stop further above their aim than this are stuck, as on a mesh of many loose parts. */
const MAX_OVERSHOOT = 1.25;

export interface ReductionOrder {
  readonly geometry: Geometry;
  /** Falling. */
  readonly triangleCounts: readonly number[];
}

/** Counter-clockwise triangles with three vertices of their own each, in the order of their parts. */
export interface ReducedGeometry {
  readonly positions: Float32Array;
  readonly normals: Float32Array;
  readonly uvs?: Float32Array;
  readonly colors?: Uint8Array;
  readonly partTriangles: number[];
  readonly error: number;
}

/** The job behind `simplifyMesh`. Each version is made from the one before, and measured against the original. */
export async function reduceGeometry(
  { geometry, triangleCounts }: ReductionOrder,
  { onProgress }: JobOptions = {},
): Promise<ReducedGeometry[]> {
  await Promise.all([MeshoptSimplifier.ready, MeshoptClusterizer.ready]);
  const surface = surfaceOf(geometry);
  const original = new Original(surface);
  const full = fullDetail(surface).patches;
  const { positions, uvs, colors, materials, sites } = surface;
  const vertices = { positions: positions.slice(), uvs: uvs?.slice(), colors: colors?.slice(), materials };
  let { indices } = surface;
  let error = 0;

  return triangleCounts.map((count, step) => {
    onProgress?.({ stage: 'Simplifying a mesh', fraction: step / triangleCounts.length });
    if (3 * count >= surface.indices.length) return { ...unpack(surface, surface, geometry), error };
    const region = extractRegion(vertices, properTriangles(indices, sites));
    const locks = Uint8Array.from(gather(sites, region.sources), (site) =>
      original.isOnSeam[site] ? Lock.seam : Lock.free,
    );
    const reduction = reduce(region, locks, count);
    indices = commitRegion(vertices, reduction);
    const { triangles } = original.shade(
      vertices.positions,
      indices,
      Math.max(error, reduction.estimate),
      () => false,
    );
    const patches = cutIntoPatches(vertices, triangles).map((cut) => cut.patch);
    error = Math.max(error, distanceBetween(full, patches));
    return { ...unpack(vertices, triangles, geometry), error };
  });
}

function reduce(region: Region, locks: Uint8Array, count: number): Reduction {
  const collapsed = collapseEdges(region, locks, count);
  const kept = collapsed.indices.length / 3;
  if (kept > 0 && kept <= MAX_OVERSHOOT * count) return collapsed;
  const fallbacks = [mergeVertices(region, locks, count, false), collapsed];
  return fallbacks.find(({ indices }) => indices.length > 0) ?? { ...region, estimate: 0 };
}

function unpack(
  vertices: Vertices,
  triangles: ShadedTriangles,
  { parts }: Geometry,
): Omit<ReducedGeometry, 'error'> {
  const { indices, normals, donors = indices } = triangles;
  const partOf = (triangle: number): number => vertices.materials[donors[3 * triangle]];
  const order = sequence(indices.length / 3).sort((a, b) => partOf(a) - partOf(b));
  const lenders = gather(donors, order, 3);
  const partTriangles = parts.map(() => 0);
  for (const triangle of order) partTriangles[partOf(triangle)]++;
  return {
    positions: gather(vertices.positions, gather(indices, order, 3), 3),
    normals: gather(normals, order, 9),
    uvs: vertices.uvs && gather(vertices.uvs, lenders, 2),
    colors: vertices.colors && new Uint8Array(gather(vertices.colors, lenders).buffer),
    partTriangles,
  };
}
