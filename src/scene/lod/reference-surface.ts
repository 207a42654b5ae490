import { bucket, gather, renumber } from './arrays.ts';
import { findCharts } from './charts.ts';
import type { Faces } from './normals.ts';
import { blendCorners, cornerWeights, dotAt, facesOf, isEqualAt, normalizeAt } from './normals.ts';
import type { ShadedTriangles } from './patches.ts';
import type { Surface } from './surface.ts';
import { type Effort, TriangleTree, writePoint } from './triangle-tree.ts';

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
const MAX_TRIANGLES_PROBED_CLOSELY = 256;
const FACES_ALIKE = cosine(30);
/** Bounds the search at the hub of a fan, which can have any number of corners. */
const MAX_NORMALS_TRIED = 12;

/** Simplified triangles whose corners are being given normals. */
interface Shading {
  readonly positions: Float32Array;
  readonly indices: Uint32Array;
  readonly faces: Faces;
  readonly normals: Float32Array;
  readonly error: number;
}

/**
 * The full-detail surface, as the reference for its simplified versions. It measures their distance from it, and
 * fits their normals to its own so that they shade alike.
 */
export class ReferenceSurface {
  readonly tree: TriangleTree;
  /** For each vertex, its island of the surface between seams of material or texture. */
  readonly charts: Uint32Array;
  /** For each site, whether such a seam runs through it. */
  readonly isOnSeam: Uint8Array;
  readonly meanArea: number;
  /** For each site, its normal where the surface is smooth, and zero on a crease. */
  private readonly smoothNormals: Float32Array;
  /** For each site, whether its corners' normals differ at all. */
  private readonly hasManyNormals: Uint8Array;
  /** Only a site with many normals needs its corners. */
  private cornersAt: ReturnType<typeof bucket> | undefined;
  private readonly point = new Float32Array(3);
  private readonly normal = new Float64Array(3);

  constructor(
    private readonly surface: Surface,
    effort: Effort,
  ) {
    this.tree = new TriangleTree(surface.positions, surface.indices, effort);
    ({ charts: this.charts, isOnSeam: this.isOnSeam } = findCharts(surface));
    ({ smooth: this.smoothNormals, hasMany: this.hasManyNormals } = findSmoothNormals(surface));
    const { areas } = surface.faces;
    this.meanArea = areas.reduce((sum, area) => sum + area, 0) / areas.length;
  }

  /**
   * How far triangles stray from the original, or `atLeast` if that is more. They are probed on a grid,
   * which is finer where they are few: those bridge the widest gaps.
   */
  maxDistanceFrom(positions: Float32Array, indices: Uint32Array, atLeast: number): number {
    const steps = indices.length <= 3 * MAX_TRIANGLES_PROBED_CLOSELY ? 4 : 2;
    let farthest = atLeast;
    for (let first = 0; first < indices.length; first += 3) {
      for (let u = 0; u < steps; u++) {
        for (let v = u === 0 ? 1 : 0; v < steps && u + v <= steps; v++) {
          // Of the two triangles at an edge, the one in which it runs upwards probes it.
          const edge = v === 0 ? 0 : u + v === steps ? 1 : u === 0 ? 2 : -1;
          if (edge >= 0 && indices[first + edge] > indices[first + ((edge + 1) % 3)]) continue;
          writePoint(this.point, positions, indices, first, u / steps, v / steps);
          farthest = Math.max(farthest, this.tree.distanceTo(this.point, 0, farthest));
        }
      }
    }
    return farthest;
  }

  /**
   * Shades simplified triangles like the surface that they replace, and says how far their insides
   * stray from it. `indices` name the original's vertices, which now lie at `positions`,
   * and `error` is what has been measured so far.
   */
  shade(
    positions: Float32Array,
    indices: Uint32Array,
    error: number,
    isOnBorder: (site: number) => boolean,
  ): { triangles: ShadedTriangles; stray: number } {
    const { smoothNormals } = this;
    const faces = facesOf(positions, indices);
    const sites = gather(this.surface.sites, indices);
    const normals = new Float32Array(3 * indices.length);
    const level = { positions, indices, faces, normals, error };
    let stray = 0;
    for (let first = 0; first < indices.length; first += 3) {
      const cells = Math.round(Math.sqrt(faces.areas[first / 3] / (TRIANGLES_PER_CELL * this.meanArea)));
      let fits = cells <= 1;
      for (let corner = first; corner < first + 3; corner++)
        fits &&= this.borrowNormal(level, corner, sites[corner]);
      if (fits) continue;
      const side = Math.min(Math.max(cells, 1), MAX_CELLS_PER_SIDE);
      stray = Math.max(stray, this.fitNormals(level, first, side));
    }

    const { ids, firsts } = renumber(sites);
    blendCorners(normals, cornerWeights(positions, indices, faces), ids, firsts.length, (id) => {
      const at = 3 * sites[firsts[id]];
      return dotAt(smoothNormals, at, smoothNormals, at) > 0 ? BLEND_SMOOTH : BLEND_CREASED;
    });
    for (let corner = 0; corner < sites.length; corner++) {
      const at = 3 * sites[corner];
      if (!isOnBorder(sites[corner]) || dotAt(normals, 3 * corner, smoothNormals, at) <= KEEP_ON_BORDER)
        continue;
      for (let axis = 0; axis < 3; axis++) normals[3 * corner + axis] = smoothNormals[at + axis];
    }
    return { triangles: { indices, normals, donors: this.donorsFor(level) }, stray };
  }

  /** Gives a corner the original's normal at its site that suits its face best, and says whether that will do. */
  private borrowNormal({ faces, normals }: Shading, corner: number, site: number): boolean {
    if (!this.hasManyNormals[site]) {
      const fits = dotAt(this.smoothNormals, 3 * site, faces.normals, corner - (corner % 3)) > STILL_FITS;
      for (let axis = 0; fits && axis < 3; axis++)
        normals[3 * corner + axis] = this.smoothNormals[3 * site + axis];
      return fits;
    }
    const { sites, indices, siteCount, normals: given } = this.surface;
    this.cornersAt ??= bucket(gather(sites, indices), siteCount);
    const { starts, items } = this.cornersAt;
    let best = STILL_FITS;
    for (let i = starts[site]; i < Math.min(starts[site + 1], starts[site] + MAX_NORMALS_TRIED); i++) {
      const fit = dotAt(given, 3 * items[i], faces.normals, corner - (corner % 3));
      if (fit <= best) continue;
      best = fit;
      for (let axis = 0; axis < 3; axis++) normals[3 * corner + axis] = given[3 * items[i] + axis];
    }
    return best > STILL_FITS;
  }

  /**
   * Writes the corner normals whose interpolation is the least-squares fit to the original's normals,
   * sampled at three points in each of `side`² cells. Returns the farthest sample's distance.
   */
  private fitNormals(level: Shading, first: number, side: number): number {
    const { faces, normals } = level;
    const samples = samplesFor(side);
    let farthest = 0;
    normals.fill(0, 3 * first, 3 * first + 9);
    for (let at = 0; at < samples.length; at += 3) {
      farthest = Math.max(farthest, this.seek(level, first, samples[at + 1], samples[at + 2]));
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
  private seek({ positions, indices, faces, error }: Shading, first: number, u: number, v: number): number {
    const { point, tree } = this;
    writePoint(point, positions, indices, first, u, v);
    // Whatever lies within the error and faces the same way looks the same, and is found much sooner.
    const distance = tree.distanceTo(point, 0, error / 2);
    const isAlike = dotAt(this.surface.faces.normals, 3 * tree.triangle, faces.normals, first) > FACES_ALIKE;
    return isAlike || distance > error / 2 ? distance : tree.distanceTo(point, 0);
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

  /** A triangle that has come to span several charts takes its attributes from the original's triangle under its centre. */
  private donorsFor(level: Shading): Uint32Array {
    const { indices } = level;
    const donors = indices.slice();
    for (let first = 0; first < indices.length; first += 3) {
      const chart = this.charts[indices[first]];
      if (chart === this.charts[indices[first + 1]] && chart === this.charts[indices[first + 2]]) continue;
      this.seek(level, first, 1 / 3, 1 / 3);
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

function findSmoothNormals({ indices, normals, sites, siteCount }: Surface): {
  smooth: Float32Array;
  hasMany: Uint8Array;
} {
  const smooth = new Float32Array(3 * siteCount);
  const isSeen = new Uint8Array(siteCount);
  const hasMany = new Uint8Array(siteCount);
  for (let corner = 0; corner < indices.length; corner++) {
    const site = sites[indices[corner]];
    const at = 3 * site;
    const from = 3 * corner;
    if (!isSeen[site]) for (let axis = 0; axis < 3; axis++) smooth[at + axis] = normals[from + axis];
    else if (!isEqualAt(smooth, at, normals, from)) hasMany[site] = 1;
    if (hasMany[site] && dotAt(smooth, at, normals, from) < SAME_NORMAL) smooth.fill(0, at, at + 3);
    isSeen[site] = 1;
  }
  return { smooth, hasMany };
}
