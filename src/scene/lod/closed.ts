import { centerOf, radiusOf } from '../bounds.ts';
import { bucket, DisjointSets, gather, renumber } from './arrays.ts';
import { writeFaceNormal } from './normals.ts';
import { areClosed, type Shells } from './shells.ts';
import { properTriangles, type Surface } from './surface.ts';

/** A shell thinner than this share of the mesh's radius is a sheet with two faces, whatever rounding says. */
const MIN_THICKNESS = 1e-6;
/** At a site with more corners than this, edges are paired through a map and not by a search. */
const MAX_SEARCHED = 32;
const NO_TWIN = -1;
const MANY_TWINS = -2;

/**
 * Whether every shell is watertight, wound one way and turned outwards. It is conservative: an edge
 * with four faces, or a cavity, makes a surface not closed. O(triangles).
 */
export const isClosed = (surface: Surface): boolean => areClosed([shellsOf(surface)]);

/** The shells of a surface, or nothing if it cannot be closed. Edges may only be open between sites on the border. */
export function shellsOf(surface: Surface, isOnBorder?: Uint8Array): Shells | undefined {
  const indices = properTriangles(surface.indices, surface.sites);
  const sites = gather(surface.sites, indices);
  const twinOf = twinFinder(sites, surface.siteCount);
  const sets = new DisjointSets(indices.length / 3);
  const open: number[] = [];
  for (let corner = 0; corner < sites.length; corner++) {
    const twin = twinOf(corner);
    if (twin > corner) sets.join(Math.floor(corner / 3), Math.floor(twin / 3));
    else if (twin >= 0) continue;
    else if (twin === NO_TWIN && isOnBorder?.[sites[corner]] && isOnBorder[sites[next(corner)]])
      open.push(corner);
    else return undefined;
  }
  const roots = new Uint32Array(indices.length / 3).map((_, triangle) => sets.find(triangle));
  const { ids: shellOf, firsts } = renumber(roots);
  const ends = open.flatMap((corner) => [indices[corner], indices[next(corner)]]);
  return {
    spareVolumes: spareVolumesOf(surface, indices, shellOf, firsts.length),
    openEdges: gather(surface.positions, ends, 3),
    shellOfEdge: Uint32Array.from(open, (corner) => shellOf[Math.floor(corner / 3)]),
  };
}

const next = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);

/** For the edge that starts at a corner, finds the corner at which the same edge starts the other way. */
function twinFinder(sites: Uint32Array, siteCount: number): (corner: number) => number {
  const { starts, items } = bucket(sites, siteCount);
  const ends = new Uint32Array(items.length);
  for (let i = 0; i < ends.length; i++) ends[i] = sites[next(items[i])];
  const hubs = new Map<number, Map<number, number>>();
  const edgesFrom = (site: number): Map<number, number> => {
    const edges = new Map<number, number>();
    for (const corner of items.subarray(starts[site], starts[site + 1]))
      edges.set(sites[next(corner)], edges.has(sites[next(corner)]) ? MANY_TWINS : corner);
    hubs.set(site, edges);
    return edges;
  };
  return (corner) => {
    const from = sites[next(corner)];
    const to = sites[corner];
    if (starts[from + 1] - starts[from] > MAX_SEARCHED)
      return (hubs.get(from) ?? edgesFrom(from)).get(to) ?? NO_TWIN;
    let twin = NO_TWIN;
    for (let i = starts[from]; i < starts[from + 1]; i++)
      if (ends[i] === to) twin = twin === NO_TWIN ? items[i] : MANY_TWINS;
    return twin;
  };
}

/** By the divergence theorem. Heights are taken from the mesh's centre, which every block of it agrees on. */
function spareVolumesOf(
  { positions, bounds }: Surface,
  indices: Uint32Array,
  shellOf: Uint32Array,
  count: number,
): Float64Array {
  const [centerX, centerY, centerZ] = centerOf(bounds);
  const minThickness = MIN_THICKNESS * radiusOf(bounds);
  const volumes = new Float64Array(count);
  const normal = new Float32Array(3);
  for (let triangle = 0; triangle < shellOf.length; triangle++) {
    const a = 3 * indices[3 * triangle];
    const b = 3 * indices[3 * triangle + 1];
    const c = 3 * indices[3 * triangle + 2];
    const area = writeFaceNormal(normal, 0, positions, a, b, c);
    const height =
      normal[0] * (positions[a] - centerX) +
      normal[1] * (positions[a + 1] - centerY) +
      normal[2] * (positions[a + 2] - centerZ);
    volumes[shellOf[triangle]] += area * (height / 3 - minThickness);
  }
  return volumes;
}
