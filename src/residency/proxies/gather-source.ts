import type { ClusteredMesh } from '../../scene/clustered-mesh.ts';
import { gatherGroup } from '../../scene/gather-group.ts';
import { preparedMeshes } from '../../scene/lod/prepared.ts';
import type { Material } from '../../scene/material.ts';
import type { Mesh } from '../../scene/mesh.ts';
import { clustersOfLevel, levelWithin } from '../../scene/mesh-levels.ts';
import { type Coat, type ProxySource, SHAPE_ERROR_SHARE, type Shape } from '../../scene/proxies/source.ts';
import { stretchOf } from '../../scene/transform.ts';
import { yieldIfDue } from '../../time-slices.ts';
import { kindOf } from '../material-store.ts';
import type { ProxyPlan } from './plan.ts';

/** Of one proxy's members. With more, its first level is made coarser. */
const MAX_TRIANGLES = 500_000;
const KINDS = ['matt', 'glossy', 'detailed'];

/** One material of one member. */
export interface Part {
  readonly member: number;
  readonly material: Material;
  readonly hasColors: boolean;
}

const geometryOf = (mesh: Mesh): ClusteredMesh => preparedMeshes.get(mesh) as ClusteredMesh;

/** In the order that `ProxySource` numbers them. */
export function partsOf(members: readonly Mesh[]): Part[] {
  return members.flatMap((mesh, member) => {
    const { materials, colors } = geometryOf(mesh);
    return materials.map((material) => ({ member, material, hasColors: colors !== undefined }));
  });
}

/** Copies out the level of each member that is fine enough for the proxy, and lets the page run meanwhile. */
export async function gatherSource(proxy: ProxyPlan, meshes: readonly Mesh[]): Promise<ProxySource> {
  const { matrices, radius } = proxy.layout;
  const levelsFor = (error: number): number[] =>
    meshes.map((mesh, member) =>
      levelWithin(geometryOf(mesh), (SHAPE_ERROR_SHARE * error) / stretchOf(matrices[member])),
    );
  const trianglesAt = (error: number): number =>
    levelsFor(error).reduce(
      (sum, level, member) => sum + geometryOf(meshes[member]).levels[level].triangleCount,
      0,
    );
  let { finestError } = proxy;
  while (finestError < radius && trianglesAt(finestError) > MAX_TRIANGLES) finestError *= 2;

  const shapes = new Map<Mesh, Shape[]>();
  const members: ProxySource['members'][number][] = [];
  for (const [member, level] of levelsFor(finestError).entries()) {
    await yieldIfDue();
    const mesh = meshes[member];
    const byLevel = shapes.get(mesh) ?? [];
    shapes.set(mesh, byLevel);
    byLevel[level] ??= shapeOf(mesh, level);
    members.push({ shape: byLevel[level], matrix: matrices[member] });
  }
  return { members, radius, finestError, tier: proxy.tier };
}

function shapeOf(mesh: Mesh, level: number): Shape {
  const geometry = geometryOf(mesh);
  const isSolid = geometry.closed && geometry.materials.every(({ alphaMode }) => alphaMode === 'opaque');
  const coats = geometry.materials.map((material): Coat => {
    const { alphaMode, opacity, twoSided } = material;
    const kind = kindOf({ material, hasVertexColors: geometry.colors !== undefined, pointRadius: 0 });
    const showsBack = mesh.front === 'two-sided' || (!isSolid && (mesh.front === 'auto' || twoSided));
    return {
      kind: 2 * KINDS.indexOf(kind) + Number(alphaMode === 'blend'),
      sides: alphaMode === 'blend' && opacity === 0 ? 0 : showsBack ? 2 : 1,
      occludes: alphaMode === 'opaque',
    };
  });
  return { clusters: gatherGroup(geometry, clustersOfLevel(geometry, level)), coats };
}
