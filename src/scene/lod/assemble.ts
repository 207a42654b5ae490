import { MeshoptClusterizer } from 'meshoptimizer/clusterizer';
import { type Bounds, boundsOfPoints, centerOf, radiusOf } from '../bounds.ts';
import type { Cluster, ErrorSphere, Level } from '../clustered-mesh.ts';
import { add, distance, subtract, type Vec3 } from '../vector.ts';
import { concatenate } from './arrays.ts';
import type { ClusteredGeometry } from './geometry.ts';
import { packPatches } from './pack-patch.ts';
import type { Patch } from './patches.ts';

/** A node of the cluster DAG: a meshlet, with its own error bound and its parent's. */
export interface LodNode {
  readonly patch: Patch;
  readonly own: ErrorSphere;
  /** Left out at a root. */
  parent?: ErrorSphere;
}

/** Keeps a parent larger than its children after both are rounded to floats on the GPU. */
const ROUNDING_MARGIN = 1.0001;
const WHITE = 0xffffffff;
const NO_CONE = { coneAxis: [0, 1, 0], coneCutoff: 1 } as const;

export const sphereAround = (bounds: Bounds, error: number): ErrorSphere => ({
  center: centerOf(bounds),
  radius: radiusOf(bounds),
  error,
});

/** The error and sphere of patches that replace some nodes. It encloses theirs, so screen-space error is monotonic. */
export function enclose(replaced: readonly LodNode[], error: number, patches: readonly Patch[]): ErrorSphere {
  const inner = [...new Set(replaced.map((node) => node.own))];
  const fit = MeshoptClusterizer.computeSphereBounds(
    Float32Array.from(inner.flatMap((sphere) => sphere.center)),
    3,
    Float32Array.from(inner, (sphere) => sphere.radius),
    1,
  );
  const center: Vec3 = [fit.centerX, fit.centerY, fit.centerZ];
  let radius = inner.reduce(
    (most, sphere) => Math.max(most, distance(center, sphere.center) + sphere.radius),
    0,
  );
  for (const { positions } of patches) {
    for (let at = 0; at < positions.length; at += 3) {
      const squared =
        (positions[at] - center[0]) ** 2 +
        (positions[at + 1] - center[1]) ** 2 +
        (positions[at + 2] - center[2]) ** 2;
      if (squared > radius * radius) radius = Math.sqrt(squared);
    }
  }
  const worst = inner.reduce((most, sphere) => Math.max(most, sphere.error), error);
  return { center, radius: radius * ROUNDING_MARGIN, error: worst * ROUNDING_MARGIN };
}

/** Whole-mesh levels as nodes, each of which the next level replaces. */
export function chainOf(levels: readonly { patches: Patch[]; error: number }[], bounds: Bounds): LodNode[][] {
  const spheres = levels.map((level) => sphereAround(bounds, level.error));
  return levels.map(({ patches }, i) =>
    patches.map((patch) => ({ patch, own: spheres[i], parent: spheres[i + 1] })),
  );
}

/** Lays levels out end to end, finest first. */
export function assemble(
  nodeLevels: readonly (readonly LodNode[])[],
  kind: { continuous: boolean; closed: boolean },
): ClusteredGeometry {
  const clusters: Cluster[] = [];
  const levels: Level[] = [];
  let firstVertex = 0;
  let firstTriangle = 0;
  let error = 0;
  for (const nodes of nodeLevels) {
    const firstCluster = clusters.length;
    let triangleCount = 0;
    for (const node of nodes) {
      const cluster = describe(node, firstVertex, firstTriangle);
      clusters.push(cluster);
      firstVertex += cluster.vertexCount;
      firstTriangle += node.patch.corners.length / 3;
      triangleCount += cluster.triangleCount;
      error = Math.max(error, node.own.error);
    }
    levels.push({ firstCluster, clusterCount: nodes.length, triangleCount, error });
  }
  const patches = nodeLevels.flat().map((node) => node.patch);
  return { ...arraysOf(patches), clusters, levels, ...kind };
}

function describe({ patch, own, parent }: LodNode, firstVertex: number, firstTriangle: number): Cluster {
  const { material, pointRadius, positions, corners } = patch;
  const vertexCount = positions.length / 3;
  const { min, max } = boundsOfPoints(positions);
  const margin: Vec3 = [pointRadius, pointRadius, pointRadius];
  return {
    material,
    firstVertex,
    vertexCount,
    firstTriangle: pointRadius > 0 ? 0 : firstTriangle,
    triangleCount: pointRadius > 0 ? 2 * vertexCount : corners.length / 3,
    pointRadius,
    min: subtract(min, margin),
    max: add(max, margin),
    ...(pointRadius > 0 ? NO_CONE : coneOf(patch)),
    own,
    parent: parent ?? { ...own, error: Number.POSITIVE_INFINITY },
  };
}

function coneOf({ corners, positions }: Patch): Pick<Cluster, 'coneAxis' | 'coneCutoff'> {
  const cone = MeshoptClusterizer.computeClusterBounds(new Uint32Array(corners), positions, 3);
  const coneAxis: Vec3 = [cone.coneAxisX, cone.coneAxisY, cone.coneAxisZ];
  return cone.coneCutoff < 1 && coneAxis.some(Boolean) ? { coneAxis, coneCutoff: cone.coneCutoff } : NO_CONE;
}

/** An attribute that only some patches have is filled in with a value that changes nothing. */
function arraysOf(
  patches: readonly Patch[],
): Pick<ClusteredGeometry, 'positions' | 'normals' | 'uvs' | 'tangents' | 'colors' | 'triangles'> {
  const floats = (of: (patch: Patch) => Float32Array) => concatenate(Float32Array, patches.map(of));
  const words = (of: (patch: Patch) => Uint32Array) => concatenate(Uint32Array, patches.map(of));
  return {
    positions: floats((patch) => patch.positions),
    ...packPatches(patches),
    uvs: patches.some((patch) => patch.uvs)
      ? floats((patch) => patch.uvs ?? new Float32Array(2 * patch.normals.length))
      : undefined,
    tangents: patches.some((patch) => patch.tangents)
      ? words((patch) => patch.tangents ?? new Uint32Array(patch.normals.length))
      : undefined,
    colors: patches.some((patch) => patch.colors)
      ? words((patch) => patch.colors ?? new Uint32Array(patch.normals.length).fill(WHITE))
      : undefined,
  };
}
