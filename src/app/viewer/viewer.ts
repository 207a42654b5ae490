import { throwIfCancelled } from '../../errors.ts';
import { loadScene } from '../../formats/load-scene.ts';
import type { JobOptions } from '../../progress.ts';
import { MotionResolution } from '../../renderer/controls/motion-resolution.ts';
import { Preview } from '../../renderer/preview.ts';
import type { Renderer } from '../../renderer/renderer.ts';
import { flattenSettings } from '../../renderer/settings/settings.ts';
import { updateCamera } from '../../scene/camera.ts';
import { Scene } from '../../scene/scene.ts';
import { el } from '../shared/dom.ts';
import { countOf } from '../shared/format.ts';
import { Notices } from '../shared/notices.ts';
import { ProgressBar } from '../shared/progress-bar.ts';
import type { Snapshot, ViewState } from './address.ts';
import { Distances } from './distances.ts';
import { ChosenEnvironment } from './environment.ts';
import { Explosion } from './explosion.ts';
import { Highlights } from './highlights.ts';
import { History } from './history.ts';
import { type Look, startOf, valueAt } from './looks.ts';
import { Models } from './models.ts';
import { firstCameraOf, Navigation } from './navigation.ts';
import { objectViewOf, restoreObjectView } from './object-view.ts';
import { OpeningLook } from './opening-look.ts';
import { Search } from './search.ts';
import { Selection } from './selection.ts';
import { builtinOf, type Source, titleOf } from './source.ts';
import { Visibility } from './visibility.ts';

/** The progress bar's class once there is a picture for it to keep clear of. */
const OVER_PICTURE = 'over-picture';

/** The state of the page, and what can be done to it. Every panel reads it, and none knows another. */
export class Viewer {
  /** What is shown. There is none until a first scene has loaded. */
  source: Source | undefined;
  /** How long that took, from the start of reading it until all of it was drawn, if only coarsely. */
  firstPictureMs: number | undefined;
  readonly notices = new Notices();
  readonly progress = new ProgressBar();
  readonly navigation: Navigation;
  readonly models = new Models(this);
  readonly selection: Selection;
  readonly search: Search;
  readonly visibility: Visibility;
  readonly explosion: Explosion;
  readonly distances: Distances;
  readonly history: History;
  readonly environment: ChosenEnvironment;
  readonly resolution: MotionResolution;
  readonly opening: OpeningLook;
  private readonly watchers = new Set<() => void>();
  private isRefreshDue = false;

  constructor(
    readonly renderer: Renderer,
    readonly canvas: HTMLCanvasElement,
  ) {
    const refresh = (): void => this.refresh();
    const highlights = new Highlights();
    this.navigation = new Navigation(renderer, refresh);
    this.selection = new Selection(renderer, highlights, refresh);
    this.search = new Search(renderer, highlights, refresh);
    this.visibility = new Visibility(renderer, refresh);
    this.explosion = new Explosion(renderer, refresh);
    this.distances = new Distances(renderer, this.explosion, refresh);
    this.history = new History([this.selection, this.visibility, this.distances]);
    this.environment = new ChosenEnvironment(renderer, refresh);
    this.opening = new OpeningLook(renderer);
    this.resolution = new MotionResolution(renderer);
    renderer.on('change', (what) => what !== 'camera' && this.refresh());
    renderer.on('error', (error) => this.notices.error(error));
  }

  get title(): string {
    return this.source ? titleOf(this.source) : '';
  }

  get snapshot(): Snapshot {
    const { camera, settings } = this.renderer;
    const { source = {}, navigation } = this;
    return {
      source,
      camera,
      settings,
      controls: navigation.mode,
      environment: this.environment.url,
      ...objectViewOf(this),
    };
  }

  /** For `watchChanges`: these differ once objects or models have come or gone. */
  get contents(): readonly unknown[] {
    const { scene } = this.renderer;
    return [scene, scene.table.length, scene.objectCount, scene.nodes.length, scene.models.length];
  }

  /** Calls `show` now, and after anything but the camera has changed. */
  watch(show: () => void): void {
    this.watchers.add(show);
    show();
  }

  /** As `watch`, for costly work: it is done only when one of the values that it depends on is another. */
  watchChanges(dependencies: () => readonly unknown[], show: () => void): void {
    let seen: readonly unknown[] | undefined;
    this.watch(() => {
      const now = dependencies();
      if (seen?.length === now.length && seen.every((value, index) => value === now[index])) return;
      seen = now;
      show();
    });
  }

  /** Calls every watcher, once for any number of changes in a row. */
  refresh(): void {
    if (this.isRefreshDue) return;
    this.isRefreshDue = true;
    queueMicrotask(() => {
      this.isRefreshDue = false;
      this.history.record();
      for (const show of this.watchers) show();
    });
  }

  /** Runs something that the user asked for. If it fails, the page says why. Resolves to whether it worked. */
  async attempt(action: () => unknown): Promise<boolean> {
    try {
      await action();
      return true;
    } catch (error) {
      this.notices.error(error);
      return false;
    }
  }

  setting(key: string): unknown {
    return valueAt(this.renderer.settings, key);
  }

  set(look: Look): void {
    this.renderer.setSettings(look);
    // An error stops the loop, and other settings may well draw.
    this.renderer.start();
  }

  /** Resolves to whether the model is now shown. If it cannot be read, the one before it stays. */
  open(source: Source, view: ViewState = {}): Promise<boolean> {
    this.notices.clear();
    return this.attempt(() =>
      this.progress.run(`Opening ${titleOf(source)}`, (job) => this.load(source, view, job)),
    );
  }

  /** Goes back to an empty page. */
  async close(): Promise<void> {
    this.progress.cancel();
    await this.show(undefined, new Scene());
    this.renderer.start();
  }

  /** Reads the same model in another way. The settings stay. */
  async reopen(change: Partial<Source>): Promise<void> {
    const look = Object.fromEntries(flattenSettings(this.renderer.settings));
    await this.open({ ...this.source, ...change }, { look });
    // If that failed, the control that asked for it goes back to what is shown.
    this.refresh();
  }

  /** A file that takes long to read is shown as it comes. The job ends once the levels of detail are built too. */
  private async load(source: Source, view: ViewState, job: Required<JobOptions>): Promise<void> {
    const { renderer, progress } = this;
    const { files, scene: address = '', name, up, elevation } = source;
    const goBack = this.wayBack();
    const startMs = performance.now();
    let isRead = false;
    const preview = this.previewOf(source, view, () => isRead);
    const abandon = (): void => {
      preview.stop();
      if (preview.isOnScreen) goBack(isRead);
    };
    // Another job may take this one's place, and a model that has been read then stays.
    const onAbort = (): void => queueMicrotask(() => (isRead && progress.isRunning) || abandon());
    job.signal.addEventListener('abort', onAbort);
    const stopProgress = renderer.on('progress', (made) => isRead && job.onProgress(made));
    progress.element.classList.remove(OVER_PICTURE);
    try {
      const options = { ...job, up, elevation, name: files ? undefined : name, onObjects: preview.onObjects };
      const scene = await loadScene(files ?? address, options);
      const loaded = await this.models.complete(scene, source, job);
      throwIfCancelled(job.signal);
      isRead = true;
      preview.update(scene);
      this.source = loaded;
      this.attempt(() => restoreObjectView(this, view));
      this.reportWarnings(scene.warnings);
      job.onProgress({ stage: 'Drawing', fraction: 0 });
      await renderer.renderOnce(0, 'sketchable');
      throwIfCancelled(job.signal);
      this.firstPictureMs = performance.now() - startMs;
      progress.element.classList.add(OVER_PICTURE);
      renderer.start();
      await renderer.prepare('finished');
      throwIfCancelled(job.signal);
    } catch (error) {
      if (!job.signal.aborted) abandon();
      throw error;
    } finally {
      stopProgress();
      job.signal.removeEventListener('abort', onAbort);
      renderer.start();
    }
  }

  private previewOf(source: Source, view: ViewState, isRead: () => boolean): Preview {
    return new Preview(this.renderer, {
      show: (scene) => {
        // What fails here fails again when the scene is drawn.
        this.show(source, scene).catch(() => {});
        this.applyView(source, view);
        if (isRead()) return;
        this.progress.element.classList.add(OVER_PICTURE);
        this.renderer.start();
      },
      follow: (mayMoveCamera) => {
        const { renderer, navigation } = this;
        const suited = this.opening.follow(navigation.stage);
        if (mayMoveCamera && !view.camera)
          renderer.setFirstView(suited ?? firstCameraOf(renderer.scene, navigation.aspect));
        navigation.setHome(startOf(builtinOf(source)?.name).controls, suited);
      },
    });
  }

  /** Returns the function that brings back what is shown now, or else an empty page. That stops the work on any other scene. */
  private wayBack(): (toEmptyPage: boolean) => void {
    const { source, renderer } = this;
    const { scene, camera, settings } = renderer;
    const { state } = this.opening;
    return (toEmptyPage) => {
      // Only a lost device fails here, and the loop reports that.
      (toEmptyPage ? this.show(undefined, new Scene()) : this.show(source, scene)).catch(() => {});
      if (!toEmptyPage) {
        renderer.setSettings(settings);
        this.opening.state = state;
        renderer.setCamera(camera);
      }
      renderer.start();
    };
  }

  private show(source: Source | undefined, scene: Scene): Promise<void> {
    this.source = source;
    this.selection.select(undefined);
    this.search.run('');
    this.visibility.state = [];
    this.explosion.set(undefined);
    this.distances.restore([]);
    this.history.clear();
    this.renderer.stop();
    this.resolution.restore();
    return this.renderer.setScene(scene, firstCameraOf(scene, this.navigation.aspect));
  }

  private applyView(source: Source, { camera, look, controls }: ViewState): void {
    const { renderer, navigation } = this;
    const start = startOf(builtinOf(source)?.name);
    // A link's camera changes the library's first view, so that it shows the same whatever suits the model.
    const plainCamera = renderer.camera;
    renderer.setCamera(this.opening.apply(navigation.stage, start.look, look ?? {}) ?? {});
    navigation.setHome(start.controls);
    navigation.setMode(controls ?? start.controls);
    if (camera) this.attempt(() => renderer.setCamera(updateCamera(plainCamera, camera)));
  }

  reportWarnings(warnings: readonly string[], title = this.title): void {
    if (warnings.length === 1) this.notices.warn(warnings[0]);
    if (warnings.length < 2) return;
    const list = el('ul', {}, ...warnings.map((warning) => el('li', {}, warning)));
    const details = el('details', {}, el('summary', {}, 'Details'), list);
    this.notices.warn(`${title} opened with ${countOf(warnings.length, 'warning')}.`, details);
  }
}
