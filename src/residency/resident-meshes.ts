import { PellucidError } from '../errors.ts';
import type { StreamedMesh } from '../formats/pack/decode-group.ts';
import { DataTable } from '../gpu/data-table.ts';
import type { Gpu } from '../gpu/gpu.ts';
import { type Bounds, encloses, grown, radiusOf, unionOf } from '../scene/bounds.ts';
import { materialsOf } from '../scene/lod/prepared.ts';
import { isTextured, type Material } from '../scene/material.ts';
import type { Scene } from '../scene/scene.ts';
import { nextTask, runSlice } from '../time-slices.ts';
import { MaterialStore } from './material-store.ts';
import { MeshLoader } from './mesh-loader.ts';
import type { ResidentMesh } from './mesh-records.ts';
import type { MeshArrival, MeshSource } from './mesh-source.ts';
import { MeshStore, type StoredMesh } from './mesh-store.ts';
import type { Streamer } from './streaming/streamer.ts';
import { TextureStore } from './texture-store.ts';

/** A stand-in's box is larger by this share of the mesh's radius, so that the real levels fit in it. */
const STAND_IN_MARGIN = 0.05;

/** The tables shrink once unused meshes have this many vertices (1 MB), and this share of them all. */
const UNUSED = { minVertices: 65_536, minShare: 1 / 8 };

/** What depends on the meshes' sizes and boxes. */
export interface MeshListener {
  /** A version took the place of another, inside the same box. */
  onReplaced(index: number, before: StoredMesh, after: StoredMesh): void;
  onBoxesChanged(): void;
  /** A frame is about to be asked for, and this is a task with nothing else to do. */
  rebuildAhead(): void;
}

/** Which version of each of a scene's meshes is on the GPU, with its materials and textures. */
export class ResidentMeshes {
  readonly loader: MeshLoader;
  readonly store: MeshStore;
  readonly materials: MaterialStore;
  readonly textures: TextureStore;
  /** Once the scene has had a mesh of a pack. */
  streamer: Streamer | undefined;
  /** The box that the hierarchy takes for each. */
  readonly boxes = new Map<number, Bounds>();
  private readonly standIns = new Set<number>();
  /** Those that are resident, but that no object uses. */
  private readonly unused = new Set<number>();
  private readonly cancel = new AbortController();

  constructor(
    private readonly gpu: Gpu,
    private readonly scene: Scene,
    source: MeshSource,
    private readonly listener: MeshListener,
  ) {
    this.loader = new MeshLoader(
      {
        scene,
        signal: this.cancel.signal,
        rebuildAhead: () => this.rebuildAhead(),
        addPackedMeshes: () => this.addPackedMeshes(),
        makeResident: (...given) => this.makeResident(...given),
      },
      source,
    );
    this.textures = new TextureStore(gpu, () => this.materialsInUse());
    this.materials = new MaterialStore(gpu, this.textures);
    this.store = new MeshStore(gpu, this.materials);
    for (const index of scene.meshes.keys()) this.noteUse(index);
  }

  /** Whether every mesh is a stand-in, or none is resident yet. */
  get areStandIns(): boolean {
    const { size } = this.store.stored;
    return (size === 0 || this.loader.isDrawable) && this.standIns.size === size;
  }

  /** Call when a mesh has gained or lost an object. */
  noteUse(index: number): void {
    const isResident = this.store.stored.has(index);
    const version = this.standIns.has(index) ? 'stand-in' : 'levels';
    this.loader.note(index, isResident ? version : 'nothing');
    if (isResident && this.scene.meshUses[index] === 0) this.unused.add(index);
    else this.unused.delete(index);
  }

  /**
   * A few unused meshes stay until new ones need their space, so that an object that comes and goes is not uploaded
   * each time. None stays if they `areGone` for good.
   */
  freeUnused(areGone: boolean): void {
    const unused = [...this.unused].flatMap((index) => this.store.stored.get(index)?.resident ?? []);
    let vertices = 0;
    for (const { groups } of unused) for (const group of groups.values()) vertices += group.vertices.count;
    const isMuch = vertices >= Math.max(UNUSED.minVertices, UNUSED.minShare * this.store.vertexCount);
    const hasTextures = unused.some(({ outline }) => outline.materials.some(isTextured));
    if (isMuch || hasTextures || areGone) this.evictUnused();
    if (isMuch) this.store.compact();
  }

  dispose(): void {
    this.cancel.abort();
    for (const part of [this.textures, this.store, this.materials.table]) part.dispose();
  }

  /** Their roots are made resident now. Frames ask for the rest. */
  private async addPackedMeshes(): Promise<void> {
    const { meshes } = this.scene;
    const packed = new Map<number, StreamedMesh>();
    for (const index of this.loader.missing)
      if (meshes[index].packed) packed.set(index, meshes[index] as StreamedMesh);
    if (packed.size === 0) return;
    const { Streamer } = await import('./streaming/streamer.ts');
    this.streamer ??= new Streamer({
      store: this.store,
      upload: (steps) => this.upload(steps),
      publish: (index, resident) => this.publish(index, resident),
    });
    this.evictUnused();
    await this.streamer.addMeshes(packed);
    this.streamer.track(this.textures.load([...packed.values()].flatMap(materialsOf)));
  }

  private async makeResident(
    arrivals: ReadonlyMap<number, MeshArrival>,
    defersTextures: boolean,
  ): Promise<void> {
    const { uploadMeshes } = await import('./upload-meshes.ts');
    this.evictUnused();
    const textured = [...arrivals.values()].filter(({ isStandIn }) => !(isStandIn && defersTextures));
    await this.textures.load(new Set(textured.flatMap(({ mesh }) => materialsOf(mesh))));
    await this.upload(
      uploadMeshes(this.store, arrivals, (index, resident) =>
        this.publish(index, resident, arrivals.get(index)?.isStandIn),
      ),
    );
  }

  private async rebuildAhead(): Promise<void> {
    await nextTask();
    if (!this.cancel.signal.aborted) await this.gpu.checked(() => this.listener.rebuildAhead());
    await nextTask();
  }

  /** Runs the steps in slices of time, between which the page runs and frames are drawn. */
  private async upload(steps: Generator<void>): Promise<void> {
    const uploadSlice = (): boolean => {
      if (this.cancel.signal.aborted)
        throw new PellucidError('cancelled', 'The scene was replaced while it was being prepared.');
      const isDone = DataTable.batching(Object.values(this.store.tables), () => runSlice(steps));
      this.materials.upload();
      return isDone;
    };
    try {
      while (!(await this.gpu.checked(uploadSlice))) await nextTask();
    } finally {
      steps.return(undefined);
    }
  }

  /** Lets shaders see a version of a mesh. It keeps the box of the one before, if it fits in that. */
  private publish(index: number, resident: ResidentMesh, isStandIn = false): void {
    const before = this.store.stored.get(index);
    const after = this.store.publish(index, resident);
    const box = this.boxes.get(index);
    if (before && box && before.clusterCount > 0 && encloses(box, after.bounds)) {
      this.listener.onReplaced(index, before, after);
    } else {
      const { bounds } = this.scene.meshes[index];
      const roomy = grown(unionOf(bounds, after.bounds), STAND_IN_MARGIN * radiusOf(bounds));
      this.boxes.set(index, isStandIn ? roomy : after.bounds);
      this.listener.onBoxesChanged();
    }
    if (isStandIn) this.standIns.add(index);
    else if (this.standIns.delete(index) && this.standIns.size === 0) this.tightenBoxes();
    this.noteUse(index);
  }

  private tightenBoxes(): void {
    for (const [index, { bounds }] of this.store.stored) this.boxes.set(index, bounds);
    this.listener.onBoxesChanged();
  }

  /** Those of the meshes that are resident, or are to be. */
  private materialsInUse(): Material[] {
    const indices = new Set([...this.store.stored.keys(), ...this.loader.missing]);
    return [...indices].flatMap((index) => (index < 0 ? [] : materialsOf(this.scene.meshes[index])));
  }

  private evictUnused(): void {
    if (this.unused.size === 0) return;
    for (const index of this.unused) {
      this.streamer?.removeMesh(index);
      this.store.remove(index);
      this.boxes.delete(index);
      this.standIns.delete(index);
    }
    this.unused.clear();
    this.textures.trim();
  }
}
