import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { throwIfCancelled } from '../../errors.ts';
import type { JobOptions } from '../../progress.ts';
import { grown } from '../../scene/bounds.ts';
import { type ClusterGroup, RECORD, VERTEX_WORDS } from '../../scene/cluster-group.ts';
import type { ClusteredMesh } from '../../scene/clustered-mesh.ts';
import { gatherGroup, outlineOf } from '../../scene/gather-group.ts';
import { type Mesh, triangleCount } from '../../scene/mesh.ts';
import type { Grid, PackedGroup, PackedMesh } from '../../scene/packed-mesh.ts';
import { yieldIfDue } from '../../time-slices.ts';
import { chooseGrids } from './choose-grids.ts';
import { GroupLoader, type StreamedMesh } from './decode-group.ts';
import type { MeshUse } from './describe-scene.ts';
import { encodeGroup } from './encode-group.ts';
import { joined } from './layout.ts';
import { measureExtents } from './measure-extents.ts';
import type { PageWriter, Written } from './page-writer.ts';
import { chooseRoots, type Dag, dagOf, planGroups } from './plan-groups.ts';
import type { Row } from './sections.ts';

/** Small groups share a page until it holds this much. Those of the head are all read at once, so they share more. */
const PAGE_BYTES = { head: 262_144, rest: 8192 };

export interface PackOptions extends JobOptions {
  /** How much of the geometry goes in the head. */
  readonly rootVertices?: number;
}

export type ClustersRow = Written<NonNullable<Row<'meshes'>['clusters']>>;

/** A mesh that came from a pack needs no `clustered`. */
export type PlacedMesh = MeshUse & { readonly clustered: ClusteredMesh | undefined };

type FreshMesh = MeshUse & { readonly clustered: ClusteredMesh; readonly dag: Dag };

interface GroupSource {
  readonly coarser: readonly number[];
  readonly depth: number;
  load(): ClusterGroup | Promise<ClusterGroup>;
}

type MeshPlan = Omit<PackedMesh, 'file' | 'groups'> & { readonly sources: readonly GroupSource[] };

/** Writes every group of these meshes, coarse ones first, and returns what the head says about each mesh. */
export async function writeGeometry(
  writer: PageWriter,
  meshes: readonly PlacedMesh[],
  { signal, onProgress, rootVertices }: PackOptions,
): Promise<ClustersRow[]> {
  await MeshoptEncoder.ready;
  const plans = await planMeshes(meshes, rootVertices);
  const written = plans.map((): PackedGroup[] => []);
  // A view wants groups of about one depth at a time, so those are neighbours in the file.
  const queue = plans
    .flatMap(({ sources }, mesh) => sources.map((source, number) => ({ mesh, number, source })))
    .sort((a, b) => a.source.depth - b.source.depth);

  let page: Uint8Array[] = [];
  let offset = 0;
  for (const [done, { mesh, number, source }] of queue.entries()) {
    await yieldIfDue();
    const group = await source.load();
    const bytes = encodeGroup(group, plans[mesh].grid);
    written[mesh][number] = {
      page: writer.nextPage,
      offset,
      clusterCount: group.records.length / RECORD.length,
      vertexCount: group.vertices.length / VERTEX_WORDS,
      triangleCount: group.triangles.length,
      coarser: source.coarser,
    };
    page.push(bytes);
    offset += bytes.length;
    const isRoot = number === 0;
    if (offset < PAGE_BYTES[isRoot ? 'head' : 'rest'] && queue[done + 1]?.source.depth === source.depth)
      continue;
    await writer.addPage(joined(page), isRoot);
    [page, offset] = [[], 0];
    onProgress?.({ stage: 'Packing', fraction: (done + 1) / queue.length });
    throwIfCancelled(signal);
  }
  return plans.map(({ sources: _, ...plan }, mesh) => ({ ...plan, groups: wordsOf(written[mesh]) }));
}

const wordsOf = (groups: readonly PackedGroup[]): Uint32Array =>
  Uint32Array.from(
    groups.flatMap(({ page, offset, clusterCount, vertexCount, triangleCount, coarser }) => [
      ...[page, offset, clusterCount, vertexCount, triangleCount, coarser.length],
      ...coarser,
    ]),
  );

async function planMeshes(meshes: readonly PlacedMesh[], rootVertices?: number): Promise<MeshPlan[]> {
  const fresh: FreshMesh[] = [];
  for (const { clustered, ...use } of meshes) {
    await yieldIfDue();
    if (clustered) fresh.push({ ...use, clustered, dag: dagOf(clustered) });
  }
  chooseRoots(fresh, rootVertices);
  const grids = chooseGrids(fresh.map(({ clustered }) => clustered));
  const plans = new Map<Mesh, MeshPlan>();
  for (const [i, each] of fresh.entries()) {
    await yieldIfDue();
    plans.set(each.mesh, planOf(each, grids[i]));
  }
  return meshes.map(({ mesh }) => plans.get(mesh) ?? planOfPacked(mesh as StreamedMesh));
}

function planOf({ mesh, clustered, dag, turnedRows }: FreshMesh, grid: Grid): MeshPlan {
  const { materials: _, bounds, levels, ...outline } = outlineOf(clustered, mesh.levels !== undefined);
  return {
    grid,
    bounds: mesh.bounds,
    extents: measureExtents(mesh, turnedRows),
    triangleCount: triangleCount(mesh),
    outline: {
      ...outline,
      bounds: grown(bounds, grid.positionStep),
      levels: levels.map(({ clusterCount, triangleCount, error }) => ({
        clusterCount,
        triangleCount,
        error,
      })),
    },
    sources: planGroups(dag).map(({ members, finer, coarser, depth }) => ({
      coarser,
      depth,
      load() {
        const group = gatherGroup(clustered, members);
        for (const [i, number] of finer.entries()) group.records[RECORD.length * i + RECORD.finer] = number;
        return group;
      },
    })),
  };
}

/** It keeps its groups and its grid, so packing it again loses nothing. */
function planOfPacked(mesh: StreamedMesh): MeshPlan {
  const { file: _, groups, ...plan } = mesh.packed;
  const sources: GroupSource[] = [];
  for (const [number, { coarser }] of groups.entries()) {
    sources.push({
      coarser,
      depth: coarser.reduce((most, group) => Math.max(most, sources[group].depth + 1), 0),
      load: async () => (await new GroupLoader().fetch(mesh, number))(),
    });
  }
  return { ...plan, sources };
}
