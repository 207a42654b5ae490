/**
 * Residency: the scene as tables on the GPU, for GPU-driven rendering. `ResidentMeshes` loads each mesh's clusters
 * (meshlets) into shared tables, with its materials and textures. `ObjectStore` holds a record for each object, and
 * `Hierarchy` the BVH that culling walks. `shaders/residency/` has the layouts.
 */

import { PellucidError } from '../errors.ts';
import type { Binding } from '../gpu/bindings.ts';
import type { Gpu } from '../gpu/gpu.ts';
import type { RenderGraph } from '../gpu/graph.ts';
import type { TextureHandle } from '../gpu/handles.ts';
import { type Bounds, centerOf } from '../scene/bounds.ts';
import { type BoxArray, boundsOfBox, enclose } from '../scene/bvh.ts';
import { MAX_CLUSTER_TRIANGLES } from '../scene/clustered-mesh.ts';
import { type Coloring, drawnColorOf } from '../scene/object-colors.ts';
import { MAX_OBJECTS, ObjectFlag } from '../scene/object-table.ts';
import type { PortalGraph } from '../scene/portal-graph.ts';
import type { Scene, SceneChange } from '../scene/scene.ts';
import type { Vec3 } from '../scene/vector.ts';
import { Hierarchy } from './hierarchy.ts';
import type { LoadingOptions } from './mesh-loader.ts';
import { buildInWorkers, type MeshSource } from './mesh-source.ts';
import type { StoredMesh } from './mesh-store.ts';
import { ObjectStore, type RecordContext } from './object-store.ts';
import type { ProxyStore } from './proxies/proxy-store.ts';
import { ResidentMeshes } from './resident-meshes.ts';
import type { StreamingSettings } from './streaming/settings.ts';

/** Sums over objects. They bound what a frame can draw, so an object that is removed still counts until the next rebuild. */
const noTotals = () => ({ objects: 0, triangles: 0, vertices: 0, clusters: 0, coarsestClusters: 0 });

/** Stand-ins come to less than half of this, unless the objects are very many. */
const MAX_UNCULLED_TRIANGLES = 2 ** 18;

/** Of all objects: how many changes of style are worth uploading one by one. */
const MAX_LISTED_SHARE = 1 / 16;

/** The classes of the parts that are wanted, and whose code has arrived. */
interface OptionalParts {
  readonly ProxyStore?: typeof ProxyStore;
  readonly PortalGraph?: typeof PortalGraph;
}

/** A scene's copy on the GPU. Keeping it up to date costs time in proportion to what changed. */
export class GpuScene {
  /** What positions on the GPU are relative to. */
  origin: Vec3 = [0, 0, 0];
  /** Around every object, and wherever one has been since the last rebuild. */
  bounds: Bounds;
  totals = noTotals();
  /** Whether any object has had an opacity of its own. */
  hasFadedObjects = false;
  /** Whether any object has been held at a level of detail. */
  hasHeldLevels = false;
  /** False for objects that a restyled view leaves out. It is for surfaces that take their style from the CPU. */
  readonly shows = (_id: number): boolean => true;
  portals: PortalGraph | undefined;
  hierarchy!: Hierarchy;
  /** While frames may use them. */
  proxies: ProxyStore | undefined;
  readonly meshes: ResidentMeshes;
  private readonly objects: ObjectStore;
  private readonly changed = new Map<number, 'placed' | 'styled'>();
  /** So many objects were styled that writing every record is quicker than listing them. */
  private restylesAll = false;
  /** A model was unloaded, and its meshes will not come back. */
  private hasFreedMeshes = false;
  /** Objects below this id are in `totals`. */
  private countedObjects = 0;
  private needsRebuild = true;
  private coloring: Coloring | undefined;
  private Portals: typeof PortalGraph | undefined;
  private readonly unsubscribe: () => void;

  constructor(
    private readonly gpu: Gpu,
    readonly source: Scene,
    meshSource: MeshSource = buildInWorkers,
  ) {
    this.bounds = source.bounds;
    this.meshes = new ResidentMeshes(gpu, source, meshSource, {
      onReplaced: (index, before, after) => this.recount(index, before, after),
      onBoxesChanged: () => {
        this.needsRebuild = true;
      },
      rebuildAhead: () => this.rebuildAhead(),
    });
    this.objects = new ObjectStore(gpu, source.table);
    this.unsubscribe = source.subscribe((change, id) => this.noteChange(change, id));
  }

  get warnings(): readonly string[] {
    const { textures, streamer } = this.meshes;
    return [textures, streamer, this.proxies].flatMap((part) => [...(part?.warnings ?? [])]);
  }

  /** The most clusters that a frame can draw, and the fewest that show everything. Proxies count too. */
  get clusterTotals(): { clusters: number; coarsestClusters: number } {
    const { totals, proxies } = this;
    return {
      clusters: totals.clusters + (proxies?.totals.clusters ?? 0),
      coarsestClusters: totals.coarsestClusters + (proxies?.totals.coarsestClusters ?? 0),
    };
  }

  /** Ids run below this. */
  get objectSlots(): number {
    return this.source.table.length;
  }

  /** False while some mesh has yet to be simplified and uploaded. */
  get isPrepared(): boolean {
    return this.meshes.loader.missing.size === 0;
  }

  /** Whether every mesh is a stand-in, or none is resident yet, and they are few enough to draw unculled. */
  get hasOnlyStandIns(): boolean {
    return this.meshes.areStandIns && this.totals.triangles <= MAX_UNCULLED_TRIANGLES;
  }

  prepare(options?: LoadingOptions): Promise<void> {
    return this.meshes.loader.finish(options);
  }

  /** Uploads what has changed. Call before each frame. */
  update(settings: Coloring & StreamingSettings, parts: OptionalParts = {}): void {
    if (this.objectSlots > MAX_OBJECTS)
      throw new PellucidError(
        'limit-exceeded',
        `A scene can draw at most ${MAX_OBJECTS.toLocaleString('en-US')} objects, removed ones included.`,
      );
    this.meshes.freeUnused(this.hasFreedMeshes);
    this.keepProxies(parts.ProxyStore);
    this.needsRebuild ||= this.Portals !== parts.PortalGraph;
    this.Portals = parts.PortalGraph;
    this.meshes.streamer?.update(1e6 * settings.streaming.budgetMb);
    const recolors =
      settings.colors !== this.coloring?.colors || settings.highlightColor !== this.coloring.highlightColor;
    this.coloring = settings;
    if (this.needsRebuild || !this.loosenChanged()) {
      this.rebuild();
      this.objects.writeAll(this.recordContext());
    } else if (recolors || this.restylesAll) this.objects.writeAll(this.recordContext());
    else this.objects.write(this.changed.keys(), this.recordContext());
    this.proxies?.update(this.origin, this.hierarchy.loose);
    this.changed.clear();
    this.restylesAll = this.hasFreedMeshes = false;
  }

  /** Takes the hierarchy off the next frame's hands, which then only writes the objects. */
  rebuildAhead(): void {
    if (!this.needsRebuild) return;
    this.rebuild();
    this.changed.clear();
    this.restylesAll = true;
  }

  /** Every table, under the names that `shaders/residency/` gives them. */
  bindings(graph: RenderGraph): Record<string, Binding> {
    const { store, materials, textures } = this.meshes;
    const tables = {
      ...store.tables,
      objects: this.objects.table,
      materials: materials.table,
      // Without proxies it is never read, and any table will do.
      proxyParts: this.proxies?.parts ?? materials.table,
    };
    const handles = Object.entries(tables).map(([name, { texture }]) => [name, graph.importTexture(texture)]);
    return { ...Object.fromEntries(handles), ...textures.bindings(graph) };
  }

  /** The objects' table and a copy of it, under the names that `residency/restyle.wgsl` gives them. */
  copyObjects(graph: RenderGraph): { objects: TextureHandle; restyled: TextureHandle } {
    const objects = graph.importTexture(this.objects.table.texture);
    const restyled = graph.createTexture('restyled objects', objects);
    graph.copyTexture(objects, restyled);
    return { objects, restyled };
  }

  /** This scene, for one view, with a changed copy of the objects' table. `shows` says the same as its flags. */
  restyledBy(objects: TextureHandle, shows = this.shows): GpuScene {
    const bindings = (graph: RenderGraph) => ({ ...this.bindings(graph), objects });
    return Object.assign(Object.create(this), { bindings, shows });
  }

  /** This scene as if so many triangles were resident, for declaring a frame that is compiled and never run. */
  expecting(triangles: number): GpuScene {
    const clusters = Math.ceil(triangles / MAX_CLUSTER_TRIANGLES);
    return Object.assign(Object.create(this), { totals: { ...noTotals(), triangles, clusters } });
  }

  dispose(): void {
    this.unsubscribe();
    for (const part of [this.proxies, this.meshes, this.objects.table, this.hierarchy]) part?.dispose();
  }

  /** They are made of real levels of detail, so they wait for the first time that every mesh has those. */
  private keepProxies(Proxies: typeof ProxyStore | undefined): void {
    const isWanted = Proxies !== undefined && (this.proxies !== undefined || this.isPrepared);
    if (isWanted === (this.proxies !== undefined)) return;
    const { gpu, source: scene } = this;
    const { store: meshes, materials } = this.meshes;
    this.proxies?.dispose();
    this.proxies = Proxies && new Proxies({ gpu, scene, meshes, materials, objects: this.objects.table });
    this.needsRebuild = true;
  }

  private noteChange(change: SceneChange, id: number): void {
    if (change === 'cells' || change === 'freed') this.needsRebuild = true;
    this.hasFreedMeshes ||= change === 'freed';
    if (id < 0) return;
    if (change === 'added' || change === 'removed') this.meshes.noteUse(this.source.table.columns.mesh[id]);
    this.noteStyle(id);
    this.proxies?.noteChange(id, change === 'moved');
    if (this.needsRebuild) return;
    if (change === 'styled') {
      this.restylesAll ||= this.changed.size > this.countedObjects * MAX_LISTED_SHARE;
      if (!this.restylesAll && !this.changed.has(id)) this.changed.set(id, 'styled');
      return;
    }
    this.changed.set(id, 'placed');
    this.needsRebuild = this.changed.size > Math.max(this.hierarchy.looseCapacity, this.countedObjects / 2);
  }

  private noteStyle(id: number): void {
    const { opacity, level } = this.source.table.columns;
    this.hasFadedObjects ||= opacity[id] < 1;
    this.hasHeldLevels ||= level[id] >= 0;
  }

  private recount(mesh: number, before: StoredMesh, after: StoredMesh): void {
    // Objects that came since the last frame are not in the totals yet.
    this.needsRebuild ||= this.countedObjects !== this.objectSlots;
    if (this.needsRebuild) return;
    this.addToTotals(before, -this.source.meshUses[mesh]);
    this.addToTotals(after, this.source.meshUses[mesh]);
  }

  /** Moves placed objects to the loose hierarchy. Returns false if they do not fit in it. */
  private loosenChanged(): boolean {
    const { hierarchy } = this;
    const placed = [...this.changed].filter(([, change]) => change === 'placed').map(([id]) => id);
    if (placed.length === 0) return true;
    // Terrain is in no hierarchy, but it does count towards the bounds.
    if (placed.some((id) => this.source.terrainIds.includes(id))) return false;
    const all = Float64Array.of(...this.bounds.min, ...this.bounds.max);
    const box = new Float64Array(6);
    for (const id of placed) {
      hierarchy.loose.delete(id);
      if (this.source.lineIds.has(id)) this.encloseLines(id, all);
      if (!this.isDrawable(id)) continue;
      hierarchy.loose.add(id);
      this.boxOf(id, box, 0);
      enclose(all, box, 0);
      if (id >= this.countedObjects) this.count(id);
    }
    if (hierarchy.loose.size > hierarchy.looseCapacity) return false;
    this.countedObjects = this.objectSlots;
    this.bounds = boundsOfBox(all);
    hierarchy.rebuildLoose();
    return true;
  }

  /** Lines are in no hierarchy, but they do count towards the bounds. */
  private encloseLines(id: number, all: Float64Array): void {
    const { table, meshes } = this.source;
    const box = new Float64Array(6);
    table.placeBounds(id, meshes[table.columns.mesh[id]].bounds, box, 0);
    enclose(all, box, 0);
  }

  private rebuild(): void {
    const { source } = this;
    const ids = Uint32Array.from({ length: this.objectSlots }, (_, id) => id).filter((id) =>
      this.isDrawable(id),
    );
    this.totals = noTotals();
    for (const id of ids) this.count(id);
    for (const id of source.lineIds) this.noteStyle(id);
    this.countedObjects = this.objectSlots;
    this.bounds = source.bounds;
    this.origin = centerOf(this.bounds);
    this.portals = this.Portals && new this.Portals([...source.cells], source.portals);
    this.hierarchy?.dispose();
    this.hierarchy = new Hierarchy(this.gpu, {
      ids,
      origin: this.origin,
      portals: this.portals,
      groups: this.proxies?.regroup(ids, this.boxOf) ?? [],
      boxOf: this.boxOf,
    });
    this.needsRebuild = false;
  }

  private count(id: number): void {
    this.noteStyle(id);
    this.addToTotals(this.meshOf(id) as StoredMesh, 1);
  }

  private addToTotals(mesh: StoredMesh, copies: number): void {
    this.totals.objects += copies;
    this.totals.triangles += copies * mesh.triangleCount;
    this.totals.vertices += copies * mesh.vertexCount;
    this.totals.clusters += copies * mesh.clusterCount;
    this.totals.coarsestClusters += copies * mesh.coarsestClusterCount;
  }

  private isDrawable(id: number): boolean {
    return !this.source.table.has(id, ObjectFlag.removed) && (this.meshOf(id)?.clusterCount ?? 0) > 0;
  }

  private meshOf(id: number): StoredMesh | undefined {
    return this.meshes.store.stored.get(this.source.table.columns.mesh[id]);
  }

  private readonly boxOf = (id: number, out: BoxArray, offset: number): void => {
    const { table } = this.source;
    table.placeBounds(id, this.meshes.boxes.get(table.columns.mesh[id]) as Bounds, out, offset);
  };

  private recordContext(): RecordContext {
    const { origin, source, coloring, hierarchy } = this;
    return {
      origin,
      colorOf: (id) => coloring && drawnColorOf(source, id, coloring),
      isDrawable: (id) => this.isDrawable(id) || source.lineIds.has(id),
      isLoose: (id) => hierarchy.loose.has(id),
    };
  }
}
