/**
 * The proxies of hierarchical level of detail (HLOD) on the GPU. A proxy is a mesh like any other, and each group that
 * it serves has an object past the scene's own. It is built in a worker, once a frame has asked for it.
 */
import { messageOf } from '../../errors.ts';
import { DataTable } from '../../gpu/data-table.ts';
import type { Gpu } from '../../gpu/gpu.ts';
import { packStructs } from '../../gpu/layout.ts';
import type { JobOptions } from '../../progress.ts';
import type { BoxWriter } from '../../scene/bvh.ts';
import { gatherGroup, outlineOf } from '../../scene/gather-group.ts';
import type { ClusteredGeometry } from '../../scene/lod/geometry.ts';
import { MAX_OBJECTS } from '../../scene/object-table.ts';
import type { ProxySource, Tier } from '../../scene/proxies/source.ts';
import type { Scene } from '../../scene/scene.ts';
import { coreCount } from '../../scene/threads.ts';
import { stretchOf } from '../../scene/transform.ts';
import type { Vec3 } from '../../scene/vector.ts';
import { runJob, type WorkerJob } from '../../scene/worker-job.ts';
import shader from '../../shaders/residency/objects.wgsl';
import type { MaterialStore } from '../material-store.ts';
import type { ResidentMesh } from '../mesh-records.ts';
import { MAX_PROXIES, type MeshStore, meshRowOf, type StoredMesh } from '../mesh-store.ts';
import { gatherSource, type Part, partsOf } from './gather-source.ts';
import { type Group, isPlain, type ProxyPlan, planGroups } from './plan.ts';

const BUILD: WorkerJob<ProxySource, ClusteredGeometry> = {
  startWorker: () =>
    new Worker(new URL('../../scene/proxies/build.worker.ts', import.meta.url), { type: 'module' }),
  load: async () => (await import('../../scene/proxies/build.ts')).buildProxy,
};
const MAX_WORKERS = 4;
const STAGE = 'Merging distant objects';
/** An object's record has the place of its first part in 24 bits. */
const MAX_PART_ROWS = 2 ** 24;
const { ObjectRecord } = shader.structs;
/** An importance and a priority of 1. */
const UNIT_WEIGHTS = 0x3f803f80;

/** The scene on the GPU, as its proxies see it. */
export interface ProxyHost {
  readonly gpu: Gpu;
  readonly scene: Scene;
  readonly meshes: MeshStore;
  readonly materials: MaterialStore;
  readonly objects: DataTable;
}

/** What this device has of one proxy. */
interface Slot {
  /** In the store of meshes. */
  readonly key: number;
  readonly parts: readonly Part[];
  stored?: StoredMesh;
  job?: Promise<void>;
}

/** One of a group's proxies, as a frame needs it. */
export interface ProxyState {
  readonly tier: Tier;
  /** Undefined while it is not resident. */
  readonly object: number | undefined;
  /** In scene units. */
  readonly finestError: number;
  /** What to `request` it by. */
  readonly proxy: number;
}

export class ProxyStore {
  readonly parts: DataTable;
  readonly warnings = new Set<string>();
  /** Rises with each proxy that arrives. */
  revision = 0;
  /** For each group. It has none while a member is hidden, moved or faded, so that its objects are drawn. */
  states: ProxyState[][] = [];
  /** What the proxies add to the most that a frame can draw. */
  totals = { clusters: 0, coarsestClusters: 0 };
  private groups: readonly Group[] = [];
  private readonly slots = new Map<ProxyPlan, Slot>();
  /** For each object, its group plus one. */
  private groupOfObject = new Uint16Array(0);
  /** 1 for each object that has moved since it was first drawn. */
  private moved = new Uint8Array(0);
  private readonly openGroups = new Set<number>();
  private readonly changedGroups = new Set<number>();
  /** Where each group's parts begin, once they are written. */
  private firstParts: number[] = [];
  private written = '';
  /** Builds take turns in these. */
  private readonly lanes = Array.from({ length: Math.min(coreCount(), MAX_WORKERS) }, () =>
    Promise.resolve(),
  );
  private readonly cancel = new AbortController();

  constructor(private readonly host: ProxyHost) {
    this.parts = new DataTable(host.gpu, 'parts of proxies', 'rg32uint');
  }

  /** Finds the groups among these objects anew. Proxies that still fit one stay. */
  regroup(ids: Uint32Array, boxOf: BoxWriter): Uint32Array[] {
    const { scene, meshes } = this.host;
    const { length } = scene.table;
    this.groups = planGroups(scene, ids, boxOf, (id) => this.moved[id] === 1);
    const proxies = new Set(this.groups.flatMap((group) => group.proxies));
    for (const [proxy, { key }] of this.slots) {
      if (proxies.has(proxy)) continue;
      meshes.remove(key);
      this.slots.delete(proxy);
    }
    for (const proxy of proxies) if (!this.slots.has(proxy)) this.slots.set(proxy, this.newSlot(proxy));

    this.groupOfObject = new Uint16Array(length);
    for (const [index, group] of this.groups.entries())
      for (const id of group.ids) this.groupOfObject[id] = index + 1;
    const moved = new Uint8Array(length);
    moved.set(this.moved);
    this.moved = moved;
    this.openGroups.clear();
    this.changedGroups.clear();
    this.parts.keepOnly([]);
    this.firstParts = [];
    this.written = '';
    return this.groups.map((group) => group.ids);
  }

  noteChange(id: number, hasMoved: boolean): void {
    if (hasMoved) this.moved[id] = 1;
    if (this.groupOfObject[id] > 0) this.changedGroups.add(this.groupOfObject[id] - 1);
  }

  /** Call before each frame, once the scene's own objects are written. */
  update(origin: Vec3, loose: ReadonlySet<number>): void {
    const { table } = this.host.scene;
    for (const index of this.changedGroups) {
      const isWhole = this.groups[index].ids.every((id) => isPlain(table, id) && !loose.has(id));
      if (isWhole === this.openGroups.has(index)) this.written = '';
      this.openGroups[isWhole ? 'delete' : 'add'](index);
    }
    this.changedGroups.clear();
    const state = `${table.length} ${this.revision}`;
    if (state !== this.written) this.write(origin);
    this.written = state;
  }

  /** Starts on the proxies that a frame wanted, and resolves once they are resident. */
  request(wanted: Uint32Array, { onProgress }: JobOptions): Promise<unknown> | undefined {
    const due = [...this.slots].filter(([, { key, stored }]) => wanted[~key] && !stored);
    let done = 0;
    const jobs = due.map(([proxy, slot]) => {
      if (slot.job) return slot.job;
      slot.job = (this.lanes.shift() as Promise<void>).then(async () => {
        onProgress?.({ stage: STAGE, fraction: done / due.length });
        await this.build(proxy, slot);
        onProgress?.({ stage: STAGE, fraction: ++done / due.length });
      });
      this.lanes.push(slot.job);
      return slot.job;
    });
    return jobs.length > 0 ? Promise.all(jobs) : undefined;
  }

  dispose(): void {
    this.cancel.abort();
    for (const { key } of this.slots.values()) this.host.meshes.remove(key);
    this.slots.clear();
    this.parts.dispose();
  }

  private newSlot({ layout }: ProxyPlan): Slot {
    const taken = new Set([...this.slots.values()].map(({ key }) => key));
    const keys = Array.from({ length: MAX_PROXIES }, (_, index) => ~index);
    const parts = partsOf(Array.from(layout.meshes, (mesh) => this.host.scene.meshes[mesh]));
    return { key: keys.find((key) => !taken.has(key)) as number, parts };
  }

  /** A proxy only saves time, so one that fails costs a warning, and its objects are drawn. */
  private async build(proxy: ProxyPlan, slot: Slot): Promise<void> {
    const { gpu, scene } = this.host;
    const isCurrent = (): boolean => this.slots.get(proxy) === slot;
    try {
      if (!isCurrent()) return;
      const meshes = Array.from(proxy.layout.meshes, (mesh) => scene.meshes[mesh]);
      proxy.geometry ??= await runJob(BUILD, await gatherSource(proxy, meshes), {
        signal: this.cancel.signal,
      });
      const { geometry } = proxy;
      await gpu.checked(() => isCurrent() && this.upload(geometry, slot));
    } catch (error) {
      if (!isCurrent()) return;
      this.warnings.add(
        `Some distant objects could not be merged, and are drawn one by one: ${messageOf(error)}`,
      );
      this.slots.delete(proxy);
    }
    this.revision++;
  }

  private upload(geometry: ClusteredGeometry, slot: Slot): void {
    const { meshes, materials } = this.host;
    const mesh = { ...geometry, materials: slot.parts.map(({ material }) => material) };
    const outline = { ...outlineOf(mesh, false), hasColors: slot.parts.some(({ hasColors }) => hasColors) };
    const resident: ResidentMesh = { outline, front: 'counter-clockwise', groups: new Map() };
    meshes.addGroup(resident, 0, gatherGroup(mesh, [...mesh.clusters.keys()]));
    materials.upload();
    slot.stored = meshes.publish(slot.key, resident);
  }

  private write(origin: Vec3): void {
    const { scene, objects } = this.host;
    const firstObject = scene.table.length;
    const records: ReturnType<typeof recordOf>[] = [];
    this.totals = { clusters: 0, coarsestClusters: 0 };
    const stateOf = (proxy: ProxyPlan, index: number): ProxyState | undefined => {
      const [group, slot] = [this.groups[index], this.slots.get(proxy)];
      if (!slot) return undefined;
      const { key, stored } = slot;
      const error = stored?.resident.outline.levels[0].error ?? proxy.finestError;
      const state = { tier: proxy.tier, finestError: error * stretchOf(group.placement), proxy: ~key };
      if (!stored) return { ...state, object: undefined };
      const object = firstObject + records.length;
      const firstPart = this.firstParts[index] ?? this.parts.length;
      if (object > MAX_OBJECTS || firstPart + slot.parts.length > MAX_PART_ROWS || stored.clusterCount === 0)
        return undefined;
      this.firstParts[index] ??= this.addParts(group, slot);
      records.push(recordOf(group, origin, key, firstPart));
      this.totals.clusters += stored.clusterCount;
      this.totals.coarsestClusters += stored.coarsestClusterCount;
      return { ...state, object };
    };
    this.states = this.groups.map(({ proxies }, index) =>
      this.openGroups.has(index) ? [] : proxies.flatMap((proxy) => stateOf(proxy, index) ?? []),
    );
    objects.write((firstObject * ObjectRecord.size) / 16, packStructs(ObjectRecord, records));
  }

  /** Returns the place of the first. */
  private addParts({ ids }: Group, { parts }: Slot): number {
    const first = this.parts.length;
    const rows = new Uint32Array(2 * parts.length);
    parts.forEach(({ member, material, hasColors }, part) => {
      rows[2 * part] = ids[member];
      rows[2 * part + 1] = this.host.materials.indexOf(material, hasColors, 0);
    });
    this.host.materials.upload();
    this.parts.write(first, rows);
    return first;
  }
}

function recordOf({ placement }: Group, origin: Vec3, key: number, firstPart: number) {
  return {
    rows: [0, 1, 2].map((row) => [
      placement[row],
      placement[4 + row],
      placement[8 + row],
      placement[12 + row] - origin[row],
    ]),
    meshAndFlags: meshRowOf(key) | shader.constants.OBJECT_PROXY,
    colorAndLevel: (firstPart | (shader.constants.FREE_LEVEL << 24)) >>> 0,
    opacities: 0xffff,
    weights: UNIT_WEIGHTS,
  };
}
