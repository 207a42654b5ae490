/**
 * Progressive loading: which version of each mesh is made resident, and when. Every mesh first gets a stand-in, so
 * that the whole scene can be drawn at once. Its real levels follow from workers, the largest on the screen first.
 */
import { throwIfCancelled } from '../errors.ts';
import type { JobOptions } from '../progress.ts';
import type { Mesh } from '../scene/mesh.ts';
import type { Scene } from '../scene/scene.ts';
import { prominenceOfMeshes } from '../scene/stand-in/prominence.ts';
import type { Vec3 } from '../scene/vector.ts';
import type { MeshArrival, MeshSource } from './mesh-source.ts';

/** Arrivals are announced at most this often, since on a weak device each frame takes time from the workers. */
const MIN_ANNOUNCE_MS = 1000;

export interface LoadingOptions extends Pick<JobOptions, 'onProgress'> {
  /** What is large from here comes first. */
  readonly eye?: Vec3;
  /** Stand-ins do not wait for their textures, which then come with the real levels. */
  readonly defersTextures?: boolean;
  /** The picture would be better if it were drawn again now. */
  readonly onArrival?: () => void;
  /** Workers are about to build real levels. */
  readonly onBuild?: () => void;
}

/** The scene on the GPU, as its loader sees it. */
export interface LoaderHost {
  readonly scene: Scene;
  readonly signal: AbortSignal;
  /** Does ahead of a frame what new meshes would make it do, so that its task is shorter. */
  rebuildAhead(): Promise<void>;
  /** Makes resident the roots of the missing meshes that come from packs. They need nothing more from the loader. */
  addPackedMeshes(): Promise<void>;
  makeResident(arrivals: ReadonlyMap<number, MeshArrival>, defersTextures: boolean): Promise<void>;
}

export class MeshLoader {
  /** Indices of the meshes that objects use, but whose real levels are not resident. */
  readonly missing = new Set<number>();
  /** Those of them that have no stand-in either. */
  private readonly blank = new Set<number>();
  private sketching: Promise<void> | undefined;
  private finishing: Promise<void> | undefined;
  /** Uploads run one after another. */
  private uploads: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly host: LoaderHost,
    private readonly source: MeshSource,
  ) {}

  /** Whether every object has some version of its mesh. */
  get isDrawable(): boolean {
    return this.blank.size === 0;
  }

  /** Call when a mesh's uses have changed, or what is resident of it. */
  note(index: number, resident: 'nothing' | 'stand-in' | 'levels'): void {
    const isUsed = this.host.scene.meshUses[index] > 0;
    this.missing[isUsed && resident !== 'levels' ? 'add' : 'delete'](index);
    this.blank[isUsed && resident === 'nothing' ? 'add' : 'delete'](index);
  }

  /** Resolves once the objects that the scene has now can be drawn. It does not wait for those that come meanwhile. */
  async makeDrawable(options: LoadingOptions = {}): Promise<void> {
    const wanted = [...this.blank];
    while (wanted.some((index) => this.blank.has(index))) {
      this.sketching ??= this.sketch(options).finally(() => {
        this.sketching = undefined;
      });
      await this.sketching;
    }
  }

  /** Resolves once every mesh has its real levels. */
  async finish(options: LoadingOptions = {}): Promise<void> {
    while (this.missing.size > 0) {
      this.finishing ??= this.build([...this.missing], options).finally(() => {
        this.finishing = undefined;
      });
      await this.finishing;
    }
  }

  private async sketch(options: LoadingOptions): Promise<void> {
    const { scene, signal } = this.host;
    await this.inTurn(() => this.host.addPackedMeshes());
    if (this.indicesOf([...this.blank]).size === 0) return options.onArrival?.();
    const { standInsFor } = await import('./stand-ins.ts');
    const prominence = prominenceOfMeshes(scene, options.eye ?? scene.bounds.max);
    const indices = this.indicesOf([...this.blank]);
    const arrivals = await standInsFor(
      [...indices].map(([mesh, index]) => ({
        mesh,
        uses: scene.meshUses[index],
        prominence: prominence[index],
      })),
      scene,
      signal,
    );
    await this.upload(arrivals, indices, options.defersTextures);
    await this.announce(options.onArrival);
    const crowds = [...indices.values()].filter((index) => this.blank.has(index));
    if (crowds.length > 0) await (this.finishing ?? this.build(crowds, options));
  }

  private async build(
    wanted: readonly number[],
    { eye, onProgress, onArrival, onBuild }: LoadingOptions,
  ): Promise<void> {
    const { scene, signal } = this.host;
    await this.inTurn(() => this.host.addPackedMeshes());
    const prominence = prominenceOfMeshes(scene, eye ?? scene.bounds.max);
    const indices = this.indicesOf(wanted);
    const importanceOf = (mesh: Mesh): number => prominence[indices.get(mesh) as number];
    if (indices.size === 0) return onArrival?.();
    onBuild?.();
    let announcedMs = performance.now();
    for await (const arrivals of this.source([...indices.keys()], { signal, onProgress, importanceOf })) {
      await this.upload(arrivals, indices);
      if (performance.now() - announcedMs < MIN_ANNOUNCE_MS) continue;
      announcedMs = performance.now();
      await this.announce(onArrival);
    }
    await this.announce(onArrival);
  }

  private async announce(onArrival: LoadingOptions['onArrival']): Promise<void> {
    await this.host.rebuildAhead();
    onArrival?.();
  }

  private indicesOf(wanted: readonly number[]): Map<Mesh, number> {
    const { meshes } = this.host.scene;
    return new Map(wanted.filter((index) => !meshes[index].packed).map((index) => [meshes[index], index]));
  }

  /** By its turn, an arrival may have been overtaken by a better one, or have lost its last object. */
  private upload(
    arrivals: readonly MeshArrival[],
    indices: ReadonlyMap<Mesh, number>,
    defersTextures = false,
  ): Promise<void> {
    return this.inTurn(() => {
      const wanted = arrivals
        .map((arrival) => [indices.get(arrival.mesh) as number, arrival] as const)
        .filter(([index, { isStandIn }]) => (isStandIn ? this.blank : this.missing).has(index));
      return this.host.makeResident(new Map(wanted), defersTextures);
    });
  }

  private inTurn(upload: () => Promise<void>): Promise<void> {
    const uploaded = this.uploads.then(() => {
      throwIfCancelled(this.host.signal);
      return upload();
    });
    this.uploads = uploaded.catch(() => {});
    return uploaded;
  }
}
