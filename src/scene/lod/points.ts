import { boundsOfPoints, radiusOf } from '../bounds.ts';
import { type ErrorSphere, MAX_CLUSTER_POINTS, packNormal } from '../clustered-mesh.ts';
import { gather } from './arrays.ts';
import { enclose, type LodNode, sphereAround } from './assemble.ts';
import type { Geometry } from './geometry.ts';
import { spanAt } from './normals.ts';
import type { Patch } from './patches.ts';
import { spatialOrder } from './spatial-order.ts';

const MIN_POINTS = 4;
/** As a share of a disc's radius, so that only full detail has no error. */
const MIN_ERROR = 1e-3;
/** Discs that reach this share of the way to the fourth nearest neighbour leave few gaps in a surface. */
const COVERAGE = 0.75;
const SPACING_SAMPLES = 500;
/** For a cloud whose points all coincide. */
const FALLBACK_RADIUS = 0.01;

/**
 * A binary hierarchy over a point cloud. The points are put in k-d order, so that level `k` can
 * stand in for each run of 2^k points with the most central one, drawn larger. O(n log n).
 */
export function pointLevels(cloud: Geometry, firstMaterial = 0): LodNode[][] {
  const order = spatialOrder(cloud.positions);
  const positions = gather(cloud.positions, order, 3);
  const fullRadius = cloud.pointRadius || radiusFromSpacing(positions);
  const levels: LodNode[][] = [];
  for (let run = 1; run === 1 || order.length / run >= MIN_POINTS; run *= 2) {
    const children = levels.at(-1) ?? [];
    const nodes: LodNode[] = [];
    for (let start = 0; start < order.length; start += run * MAX_CLUSTER_POINTS) {
      const end = Math.min(start + run * MAX_CLUSTER_POINTS, order.length);
      const { kept, typical, farthest } = thin(positions.subarray(3 * start, 3 * end), run);
      // Discs keep their total area, unless they overlapped so much that they need not.
      const radius = Math.min(fullRadius * Math.sqrt(run), fullRadius + typical);
      const patch = patchOf(cloud, gather(order.subarray(start), kept), radius, firstMaterial);
      const replaced = children.slice(2 * nodes.length, 2 * nodes.length + 2);
      const growth = radius - fullRadius;
      const own: ErrorSphere =
        run === 1
          ? sphereAround(boundsOfPoints(patch.positions), 0)
          : enclose(replaced, Math.max(farthest - growth, growth, MIN_ERROR * fullRadius), [patch]);
      for (const child of replaced) child.parent = own;
      nodes.push({ patch, own });
    }
    levels.push(nodes);
  }
  return levels;
}

/** The point nearest the mean of each run, and how far the others are from it: on average, and at worst. */
function thin(positions: Float32Array, run: number): { kept: number[]; typical: number; farthest: number } {
  const count = positions.length / 3;
  const kept: number[] = [];
  const mean = new Float64Array(3);
  let total = 0;
  let farthest = 0;
  for (let start = 0; start < count; start += run) {
    const end = Math.min(start + run, count);
    mean.fill(0);
    for (let at = 3 * start; at < 3 * end; at++) mean[at % 3] += positions[at] / (end - start);
    let central = start;
    for (let point = start + 1; point < end; point++)
      if (spanAt(positions, 3 * point, mean, 0) < spanAt(positions, 3 * central, mean, 0)) central = point;
    for (let point = start; point < end; point++) {
      const distance = spanAt(positions, 3 * point, positions, 3 * central);
      total += distance;
      farthest = Math.max(farthest, distance);
    }
    kept.push(central);
  }
  return { kept, typical: total / count, farthest };
}

function patchOf(cloud: Geometry, points: Uint32Array, pointRadius: number, material: number): Patch {
  const { normals } = cloud;
  return {
    material,
    positions: gather(cloud.positions, points, 3),
    normals: points.map((i) =>
      normals ? packNormal(normals[3 * i], normals[3 * i + 1], normals[3 * i + 2]) : 0,
    ),
    uvs: cloud.uvs && gather(cloud.uvs, points, 2),
    colors: cloud.colors && new Uint32Array(gather(cloud.colors, points, 4).buffer),
    corners: new Uint8Array(),
    pointRadius,
  };
}

/** From the median spacing of a sample of points, which must be in spatial order. */
function radiusFromSpacing(positions: Float32Array): number {
  const count = positions.length / 3;
  const spacings: number[] = [];
  for (let point = 0; point < count; point += Math.ceil(count / SPACING_SAMPLES)) {
    const start = point - (point % 256);
    const distances = Float64Array.from({ length: Math.min(256, count - start) }, (_, i) =>
      spanAt(positions, 3 * point, positions, 3 * (start + i)),
    );
    const nearest = distances.filter((distance) => distance > 0).sort();
    if (nearest.length > 0) spacings.push(nearest[Math.min(3, nearest.length - 1)]);
  }
  const median = Float64Array.from(spacings).sort()[spacings.length >> 1] ?? 0;
  // A handful of points is a set of markers, not a surface to be covered.
  return Math.min(COVERAGE * median, 0.1 * radiusOf(boundsOfPoints(positions))) || FALLBACK_RADIUS;
}
