import { DisjointSets, gather, weld } from './arrays.ts';
import type { Faces } from './normals.ts';
import { blendCorners, cornerWeights, dotAt, facesOf, normalizeAt } from './normals.ts';
import type { ShadedTriangles } from './patches.ts';
import type { Surface } from './surface.ts';
import { TriangleTree } from './triangle-tree.ts';

const cosine = (degrees: number): number => Math.cos((degrees * Math.PI) / 180);
/** Normals of the original that differ by more than this make a crease. */
const SAME_NORMAL = cosine(5);
/** A triangle this well aligned with its vertices' normals needs no new ones. */
const STILL_FITS = cosine(14);
/** How far apart fitted normals may be and still be blended, where the original is smooth and where it is not. */
const BLEND_SMOOTH = cosine(55);
const BLEND_CREASED = cosine(12);
/** On the border of a group, the original normal is kept if it is this close, so that both sides agree. */
const KEEP_ON_BORDER = cosine(25);
/** A triangle is sampled at three points for about this many of the original's, up to a limit. */
const TRIANGLES_PER_CELL = 12;
const MAX_CELLS_PER_SIDE = 5;

/**
 * The full-detail surface, as the judge of its simpler versions: how far they stray from it, and
 * which normals make them as bright as it is.
 */
export class Original {
  readonly tree: TriangleTree;
  /** For each vertex, its island of the surface between seams of material or texture. */
  readonly charts: Uint32Array;
  /** For each site, whether such a seam runs through it. */
  readonly isOnSeam: Uint8Array;
  /** For each site, its normal where the surface is smooth, and zero on a crease. */
  private readonly smoothNormals: Float32Array;
  private readonly meanArea: number;
  private readonly point = new Float64Array(3);
  private readonly normal = new Float64Array(3);

  constructor(private readonly surface: Surface) {
    this.tree = new TriangleTree(surface.positions, surface.indices);
    ({ charts: this.charts, isOnSeam: this.isOnSeam } = findCharts(surface));
    this.smoothNormals = findSmoothNormals(surface);
    const { areas } = surface.faces;
    this.meanArea = areas.reduce((sum, area) => sum + area, 0) / areas.length;
  }

  /** How far the middles of the triangles' edges are from the original, or `atLeast` if that is more. */
  strayOfEdges(positions: Float32Array, indices: Uint32Array, atLeast: number): number {
    let farthest = atLeast;
    for (let corner = 0; corner < indices.length; corner++) {
      const a = 3 * indices[corner];
      const b = 3 * indices[corner % 3 === 2 ? corner - 2 : corner + 1];
      const x = (positions[a] + positions[b]) / 2;
      const y = (positions[a + 1] + positions[b + 1]) / 2;
      const z = (positions[a + 2] + positions[b + 2]) / 2;
      if (a < b) farthest = Math.max(farthest, this.tree.distanceTo(x, y, z, farthest));
    }
    return farthest;
  }

  /**
   * Shades simplified triangles like the surface that they replace, and says how far their insides
   * stray from it. `indices` name the original's vertices, which now lie at `positions`.
   */
  shade(
    positions: Float32Array,
    indices: Uint32Array,
    isOnBorder: (site: number) => boolean,
  ): { triangles: ShadedTriangles; stray: number } {
    const { smoothNormals } = this;
    const faces = facesOf(positions, indices);
    const sites = gather(this.surface.sites, indices);
    const normals = gather(smoothNormals, sites, 3);
    let stray = 0;
    for (let first = 0; first < indices.length; first += 3) {
      const cells = Math.round(Math.sqrt(faces.areas[first / 3] / (TRIANGLES_PER_CELL * this.meanArea)));
      let fits = cells <= 1;
      for (let corner = first; corner < first + 3; corner++)
        fits &&= dotAt(normals, 3 * corner, faces.normals, first) > STILL_FITS;
      if (fits) continue;
      const side = Math.min(Math.max(cells, 1), MAX_CELLS_PER_SIDE);
      stray = Math.max(stray, this.fitNormals(positions, indices, first, faces, side, normals));
    }

    const { ids, firsts } = weld(sites, 1);
    blendCorners(normals, cornerWeights(positions, indices, faces), ids, firsts.length, (id) => {
      const at = 3 * sites[firsts[id]];
      return dotAt(smoothNormals, at, smoothNormals, at) > 0 ? BLEND_SMOOTH : BLEND_CREASED;
    });
    sites.forEach((site, corner) => {
      if (isOnBorder(site) && dotAt(normals, 3 * corner, smoothNormals, 3 * site) > KEEP_ON_BORDER)
        normals.set(smoothNormals.subarray(3 * site, 3 * site + 3), 3 * corner);
    });
    return { triangles: { indices, normals, donors: this.donorsFor(positions, indices) }, stray };
  }

  /**
   * Writes the corner normals whose interpolation is the least-squares fit to the original's normals,
   * sampled at three points in each of `side`² cells. Returns the farthest sample's distance.
   */
  private fitNormals(
    positions: Float32Array,
    indices: Uint32Array,
    first: number,
    faces: Faces,
    side: number,
    normals: Float32Array,
  ): number {
    const samples = samplesFor(side);
    let farthest = 0;
    normals.fill(0, 3 * first, 3 * first + 9);
    for (let at = 0; at < samples.length; at += 3) {
      farthest = Math.max(farthest, this.seek(positions, indices, first, samples[at + 1], samples[at + 2]));
      const normal = this.normalFound(faces.normals, first);
      // The inverse of a triangle's mass matrix, up to a factor.
      for (let corner = 0; corner < 3; corner++)
        for (let axis = 0; axis < 3; axis++)
          normals[3 * (first + corner) + axis] += (4 * samples[at + corner] - 1) * normal[axis];
    }
    for (let corner = first; corner < first + 3; corner++) normalizeAt(normals, 3 * corner);
    return farthest;
  }

  /** Finds the point of the original that is nearest to one of a triangle, and returns its distance. */
  private seek(positions: Float32Array, indices: Uint32Array, first: number, u: number, v: number): number {
    const { point } = this;
    for (let axis = 0; axis < 3; axis++) {
      point[axis] =
        (1 - u - v) * positions[3 * indices[first] + axis] +
        u * positions[3 * indices[first + 1] + axis] +
        v * positions[3 * indices[first + 2] + axis];
    }
    return this.tree.distanceTo(point[0], point[1], point[2]);
  }

  /** The normal at the point that was found, turned round if that is on the far side of a thin part. */
  private normalFound(faceNormals: Float32Array, face: number): Float64Array {
    const { normals, faces } = this.surface;
    const { triangle, u, v } = this.tree;
    const sign = dotAt(faces.normals, 3 * triangle, faceNormals, face) < 0 ? -1 : 1;
    for (let axis = 0, at = 9 * triangle; axis < 3; axis++, at++)
      this.normal[axis] = sign * ((1 - u - v) * normals[at] + u * normals[at + 3] + v * normals[at + 6]);
    return this.normal;
  }

  /** A triangle that has come to span several charts takes its look from the original's under its middle. */
  private donorsFor(positions: Float32Array, indices: Uint32Array): Uint32Array {
    const donors = indices.slice();
    for (let first = 0; first < indices.length; first += 3) {
      const chart = this.charts[indices[first]];
      if (chart === this.charts[indices[first + 1]] && chart === this.charts[indices[first + 2]]) continue;
      this.seek(positions, indices, first, 1 / 3, 1 / 3);
      donors.set(this.surface.indices.subarray(3 * this.tree.triangle, 3 * this.tree.triangle + 3), first);
    }
    return donors;
  }
}

const samplePatterns: Float64Array[] = [];

/** Barycentric triples: in each cell, the three points that integrate a quadratic exactly. */
function samplesFor(side: number): Float64Array {
  if (samplePatterns[side]) return samplePatterns[side];
  const samples: number[] = [];
  const addCell = (u: number, v: number, direction: number): void => {
    for (const [du, dv] of [
      [1, 1],
      [4, 1],
      [1, 4],
    ]) {
      const [second, third] = [(u + (direction * du) / 6) / side, (v + (direction * dv) / 6) / side];
      samples.push(1 - second - third, second, third);
    }
  };
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side - row; column++) {
      addCell(column, row, 1);
      if (column < side - row - 1) addCell(column + 1, row + 1, -1);
    }
  }
  samplePatterns[side] = Float64Array.from(samples);
  return samplePatterns[side];
}

function findSmoothNormals({ indices, normals, sites, siteCount }: Surface): Float32Array {
  const smooth = new Float32Array(3 * siteCount);
  const isSeen = new Uint8Array(siteCount);
  for (let corner = 0; corner < indices.length; corner++) {
    const site = sites[indices[corner]];
    if (!isSeen[site])
      for (let axis = 0; axis < 3; axis++) smooth[3 * site + axis] = normals[3 * corner + axis];
    else if (dotAt(smooth, 3 * site, normals, 3 * corner) < SAME_NORMAL)
      smooth.fill(0, 3 * site, 3 * site + 3);
    isSeen[site] = 1;
  }
  return smooth;
}

/** A jump in colour alone is no seam: the simplifier weighs it like any other change of colour. */
function findCharts(surface: Surface): { charts: Uint32Array; isOnSeam: Uint8Array } {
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
