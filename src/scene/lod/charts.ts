import { DisjointSets } from './arrays.ts';
import type { Surface } from './surface.ts';

/**
 * For each vertex, its island between seams of material or texture; and for each site, whether a seam runs
 * through it. A jump in colour alone is no seam: the simplifier weighs it like any other change of colour.
 */
export function findCharts(surface: Surface): { charts: Uint32Array; isOnSeam: Uint8Array } {
  const { indices, sites, materials, uvs } = surface;
  const sets = new DisjointSets(sites.length);
  for (let corner = 0; corner < indices.length; corner++)
    sets.join(indices[corner - (corner % 3)], indices[corner]);
  const isOnSeam = new Uint8Array(surface.siteCount);
  const firstAt = new Int32Array(surface.siteCount).fill(-1);
  sites.forEach((site, vertex) => {
    if (firstAt[site] < 0) firstAt[site] = vertex;
    const twin = firstAt[site];
    const uvJumps = uvs && (uvs[2 * twin] !== uvs[2 * vertex] || uvs[2 * twin + 1] !== uvs[2 * vertex + 1]);
    if (uvJumps || materials[twin] !== materials[vertex]) isOnSeam[site] = 1;
    else sets.join(twin, vertex);
  });
  return { charts: sites.map((_, vertex) => sets.find(vertex)), isOnSeam };
}
