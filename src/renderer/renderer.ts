import { checkArgument, warnOnce } from '../errors.ts';
import type { EnvironmentSource } from '../formats/hdr/load-environment.ts';
import { type AdapterInfo, requestDevice } from '../gpu/device.ts';
import type { GraphReport } from '../gpu/execute.ts';
import { onShaderReload } from '../gpu/shader.ts';
import type { Legible } from '../passes/xray/legible.ts';
import type { Revealed } from '../passes/xray/revealed.ts';
import { usesXray } from '../passes/xray/settings.ts';
import type { Progress } from '../progress.ts';
import type { Bounds } from '../scene/bounds.ts';
import {
  axesOf,
  type Camera,
  type CameraPose,
  DEFAULT_CAMERA,
  frameBounds,
  updateCamera,
} from '../scene/camera.ts';
import type { Environment } from '../scene/environment.ts';
import { Scene } from '../scene/scene.ts';
import type { SceneObject } from '../scene/scene-object.ts';
import { scale, type Vec3 } from '../scene/vector.ts';
import { type Canvas, checkSize, followLayout } from './canvas-size.ts';
import type { CustomPass } from './custom-pass.ts';
import { DeviceKeeper, type Readiness } from './device-keeper.ts';
import type { DrawnFrame, FrameInput } from './device-session.ts';
import { Emitter } from './emitter.ts';
import { firstViewOf } from './first-view.ts';
import { FrameDriver } from './frame-driver.ts';
import { statsOf } from './frame-stats.ts';
import { type Gaze, GazeTracker } from './gaze-tracker.ts';
import { compileAhead, workWithoutDevice } from './head-start.ts';
import { idsOfObjects } from './object-ids.ts';
import { EVENT_NAMES, type RendererEvents, type RendererOptions } from './options.ts';
import type { Hit } from './pick.ts';
import { type Seen, watchPointerHits } from './pointer-events.ts';
import { checkPreset } from './preset.ts';
import { type Projected, Projector } from './projection.ts';
import { readLastPicture } from './readback.ts';
import type { ScreenshotOptions } from './screenshot.ts';
import type { Settings, SettingsPatch } from './settings/schema.ts';
import { applySettings, DEFAULT_SETTINGS } from './settings/settings.ts';
import type { Contrast, FrameStats, ObjectAppearance, Pixels } from './stats.ts';

/** Sets up WebGPU on a canvas. Resolves as soon as the whole scene can be drawn, if only coarsely. */
export async function createRenderer(canvas: Canvas, options: RendererOptions = {}): Promise<Renderer> {
  checkArgument(typeof canvas?.getContext === 'function', 'createRenderer needs a canvas.');
  const settings = applySettings(
    applySettings(DEFAULT_SETTINGS, options.preset && checkPreset(options.preset).settings),
    options.settings,
  );
  const [device] = await Promise.all([
    options.device ?? requestDevice(options.profile),
    options.scene instanceof Scene && workWithoutDevice(options.scene, settings),
  ]);
  let renderer: Renderer | undefined;
  try {
    renderer = new Renderer(canvas, device, settings, options);
    await Promise.all([renderer.prepare(), renderer.setEnvironment(options.environment)]);
    return renderer;
  } catch (error) {
    renderer?.dispose();
    if (!options.device) device.destroy();
    throw error;
  }
}

/** Draws a scene on a canvas. */
export class Renderer {
  /** Of the last frame that finished. */
  stats: FrameStats | undefined;
  /** @internal The graph of that frame. */
  graphReport: GraphReport | undefined;
  /** @internal The camera of that frame. On a slow adapter it lags behind `camera`, and so must whatever marks the picture. */
  drawnCamera = DEFAULT_CAMERA;

  private readonly keeper: DeviceKeeper;
  private readonly driver: FrameDriver;
  private pose = DEFAULT_CAMERA;
  private environment: Environment | undefined;
  private environmentRequests = 0;
  private focusIds: readonly number[] = [];
  private revision = 0;
  private frameCount = 0;
  private readonly events = new Emitter<RendererEvents>();
  private readonly customPasses = new Set<CustomPass>();
  private readonly reportProgress = (progress: Progress): void => void this.events.emit('progress', progress);
  private readonly gaze: GazeTracker;
  private readonly subscriptions: Partial<Record<'scene' | 'layout' | 'shaders' | 'pointer', () => void>>;
  private readonly projector = new Projector(this);

  /** @internal */
  constructor(
    readonly canvas: Canvas,
    device: GPUDevice,
    private current: Settings,
    options: RendererOptions,
  ) {
    const { scene = new Scene(), size, maxPixelRatio = 2, onProgress, camera = {} } = options;
    checkArgument(scene instanceof Scene, 'A scene comes from loadScene, or from new Scene().');
    checkArgument(maxPixelRatio > 0, 'maxPixelRatio must be above 0.');
    this.keeper = new DeviceKeeper(device, scene, {
      canvas,
      ownsDevice: !options.device,
      profile: options.profile,
      settings: () => this.current,
      loading: () => ({
        eye: this.pose.eye,
        defersTextures: usesXray(this.current),
        onProgress: this.reportProgress,
        onArrival: () => this.markChanged(),
        onBuild: () => compileAhead(this.keeper, 'finished', () => this.inputFor(0)),
      }),
      wantFrame: () => this.invalidate(),
      onFailure: (error) => this.driver.fail(error),
    });
    this.driver = new FrameDriver(this.keeper, {
      customPasses: this.customPasses,
      inputFor: (deltaSeconds, mustBeExact) => this.inputFor(deltaSeconds, mustBeExact),
      onTick: (deltaSeconds) => this.events.emit('tick', { deltaSeconds }),
      onFrame: (drawn) => this.noteFrame(drawn),
      onArrival: () => this.markChanged(),
      onError: (error) => this.events.emit('error', error) || reportError(error),
    });
    this.gaze = new GazeTracker(canvas, () => this.invalidate());
    const layout = size
      ? undefined
      : followLayout(canvas, { maxPixelRatio, maxPixels: options.preset?.maxPixels }, device.limits, () =>
          this.invalidate(),
        );
    this.subscriptions = { scene: undefined, layout, shaders: undefined };
    if (size) this.setSize(size.width, size.height);
    if (onProgress) this.on('progress', onProgress);
    this.adopt(scene, camera);
    this.subscriptions.shaders = onShaderReload(() => this.markChanged());
  }

  get scene(): Scene {
    return this.keeper.session.scene.source;
  }
  get camera(): Camera {
    return this.pose;
  }
  get settings(): Settings {
    return this.current;
  }
  /** It is another one after a lost device has been replaced. */
  get device(): GPUDevice {
    return this.keeper.session.gpu.device;
  }
  get adapter(): AdapterInfo {
    return this.keeper.session.gpu.adapter;
  }

  /** Shows another scene, from its own camera unless one is given. Resolves as soon as it can be drawn. */
  async setScene(scene: Scene, camera: Partial<CameraPose> = {}): Promise<void> {
    this.keeper.checkAlive();
    checkArgument(scene instanceof Scene, 'A scene comes from loadScene, or from new Scene().');
    this.keeper.session.setScene(scene);
    this.focusIds = [];
    this.adopt(scene, camera);
    this.events.emit('change', 'scene');
    await this.prepare();
  }

  /** Changes the fields that are given. */
  setCamera(change: Partial<CameraPose>): void {
    this.pose = updateCamera(this.pose, change);
    this.invalidate();
    this.events.emit('change', 'camera');
  }

  /** @internal Goes to the view that `setScene` would give the scene as it is now. */
  setFirstView(camera: Partial<CameraPose>): void {
    this.setCamera(this.firstView(camera));
  }

  /** Moves the camera, without turning it, until the box fills the picture. */
  fitView(bounds: Bounds = this.scene.bounds): void {
    this.setCamera(frameBounds(this.pose, bounds, this.aspect, scale(axesOf(this.pose).forward, -1)));
  }

  /** Changes the settings that are given. If one is refused, none changes. */
  setSettings(patch: SettingsPatch): void {
    this.current = applySettings(this.current, patch);
    this.markChanged();
    this.events.emit('change', 'settings');
  }

  /**
   * Lights `shading=pbr` with a Radiance `.hdr` panorama, or with none by the default studio. If it cannot be read,
   * the light stays as it was. Of calls that overlap, the last one counts.
   */
  async setEnvironment(source?: EnvironmentSource): Promise<void> {
    this.keeper.checkAlive();
    const request = ++this.environmentRequests;
    const environment =
      source === undefined || source === null
        ? undefined
        : await (await import('../formats/hdr/load-environment.ts')).loadEnvironment(source);
    if (request !== this.environmentRequests) return;
    this.environment = environment;
    this.markChanged();
  }

  /** Says where the viewer looks, for `gaze.enabled` and for autofocus. */
  setGaze(gaze: Gaze): void {
    this.gaze.set(gaze);
  }

  /** Chooses the objects that `xray.technique=focus` shows through whatever hides them. `null` chooses none. */
  focus(targets: Iterable<SceneObject> | SceneObject | null): void {
    this.focusIds = idsOfObjects(targets, 'focus');
    this.markChanged();
  }

  /** Fixes the size of the picture, in pixels. The canvas no longer follows its layout. */
  setSize(width: number, height: number): void {
    checkSize(width, height, this.device.limits);
    this.subscriptions.layout?.();
    Object.assign(this.canvas, { width, height });
    this.invalidate();
  }

  /** Adds a pass of one's own to every frame. Returns the function that removes it. */
  addPass(pass: CustomPass): () => void {
    this.customPasses.add(pass);
    this.invalidate();
    return () => {
      this.customPasses.delete(pass);
      this.invalidate();
    };
  }

  /** Returns the function that stops the calls. */
  on<Name extends keyof RendererEvents>(
    name: Name,
    listener: (value: RendererEvents[Name]) => void,
  ): () => void {
    if (!EVENT_NAMES.includes(name))
      warnOnce(`A renderer has no event "${name}". It has ${EVENT_NAMES.join(', ')}.`);
    if (name === 'click' || name === 'hover') this.subscriptions.pointer ??= this.watchPointer();
    return this.events.on(name, listener);
  }

  /** Draws from now on, whenever something has changed. */
  start(): void {
    this.keeper.checkAlive();
    this.driver.loop.start();
  }

  stop(): void {
    this.driver.loop.stop();
  }

  /** Asks the loop for a frame. Changes to the scene, the camera and the settings do so by themselves. */
  invalidate(): void {
    this.driver.loop.wantFrame();
  }

  /**
   * Draws one frame, `deltaSeconds` after the last, and resolves when the GPU has finished it. Unlike the
   * loop, it waits for every mesh's levels of detail, and draws again until no buffer has overflowed and no job is pending.
   * Then it sums `refine.samples`.
   */
  async render(deltaSeconds = 1 / 60): Promise<FrameStats> {
    checkArgument(deltaSeconds >= 0, "A frame's deltaSeconds cannot be negative.");
    if (this.projector.loading) await this.projector.loading;
    await this.driver.drawFinished(deltaSeconds);
    return this.stats as FrameStats;
  }

  /** The finished picture of the view, at any size that the device allows. The canvas does not change. */
  async screenshot(options: ScreenshotOptions = {}): Promise<Pixels> {
    return (await import('./screenshot.ts')).takeScreenshot(this, this.driver, options);
  }

  /** @internal One frame, as the loop draws it, whatever falls short in it. */
  async renderOnce(deltaSeconds = 1 / 60, readiness: Readiness = 'finished'): Promise<FrameStats> {
    await this.driver.drawOnce(deltaSeconds, readiness);
    return this.stats as FrameStats;
  }

  /** @internal Has whatever moving frames use made ready, so that they can be timed. `move` sets each frame's camera. */
  prepareMotion(move: (frame: number) => unknown): Promise<void> {
    return this.driver.drawUntilPrepared(move);
  }

  /** The last picture that was drawn, however much is still loading. If there is none yet, it draws one. */
  async readPixels(): Promise<Pixels> {
    return this.driver.withPicture(readLastPicture);
  }

  /** The contrast count of the last picture. */
  async measureContrast(): Promise<Contrast> {
    const { measureLastContrast } = await import('./measures.ts');
    return this.driver.withPicture(measureLastContrast);
  }

  /** How many objects can be made out in the last picture, hidden ones included. */
  async measureRevealed(): Promise<Revealed> {
    const { measureLastRevealed } = await import('./measures.ts');
    return this.driver.withPicture(measureLastRevealed);
  }

  /** How much of the contents shows in the last picture. Without `contents`, they are those that `auto` would choose. */
  async measureLegible(contents?: Iterable<SceneObject>): Promise<Legible> {
    const ids = contents && idsOfObjects(contents, 'measureLegible');
    const { measureLastLegible } = await import('./measures.ts');
    return this.driver.withPicture((session) => measureLastLegible(session, ids));
  }

  /** The colour and opacity that each object is drawn with, in the order of the scene. */
  async readAppearances(): Promise<ObjectAppearance[]> {
    const { readAppearances } = await import('./appearances.ts');
    return this.driver.withPicture(readAppearances);
  }

  /** Every object under a point, hidden ones too, nearest first. `x` and `y` run from 0 to 1, from the top left. */
  async pick(x: number, y: number): Promise<Hit[]> {
    checkArgument(
      x >= 0 && x <= 1 && y >= 0 && y <= 1,
      `A point to pick has x and y from 0 to 1, not ${x}, ${y}.`,
    );
    const { pickPoint } = await import('./pick.ts');
    return this.keeper.run(
      (session) => pickPoint(session.beginFrame('pick', this.inputFor(0)), this.current, x, y),
      this.driver.readinessToAnswer,
    );
  }

  /** @internal As `pick`, with the hit that the user sees there. */
  async look(x: number, y: number): Promise<Seen> {
    const hits = await this.pick(x, y);
    const { mostVisibleOf } = await import('./pick.ts');
    return {
      hits,
      hit: await this.keeper.run((session) => mostVisibleOf(session, hits), this.driver.readinessToAnswer),
    };
  }

  /**
   * Where a point of the scene lies in the picture, for a label. Whether a surface hides it is known from the frame
   * after the first call, so place labels in a `frame` listener.
   */
  project(point: Vec3): Projected {
    return this.projector.project(point, this.pose, this.aspect);
  }

  /** @internal As `project`, for the picture that is on the screen. */
  projectOnDrawn(point: Vec3): Projected {
    return this.projector.project(point, this.drawnCamera, this.aspect);
  }

  /** Frees everything on the GPU. The scene stays usable. */
  dispose(): void {
    if (this.keeper.isDisposed) return;
    this.events.emit('dispose', undefined);
    this.events.clear();
    this.driver.loop.stop();
    for (const unsubscribe of Object.values(this.subscriptions)) unsubscribe?.();
    this.gaze.dispose();
    this.keeper.dispose();
  }

  /** @internal */
  prepare(readiness: Readiness = 'sketchable'): Promise<void> {
    return this.keeper.prepare(readiness);
  }

  /** @internal */
  get aspect(): number {
    return this.canvas.width / this.canvas.height || 1;
  }

  private watchPointer(): (() => void) | undefined {
    const { canvas, events } = this;
    if (!('style' in canvas)) return void warnOnce('Only a canvas of a page has click and hover events.');
    return watchPointerHits(canvas, {
      wants: (name) => events.has(name),
      emit: (name, value) => events.emit(name, value),
      look: async (x, y) => {
        const { scene } = this;
        const seen = await this.look(x, y).catch((error) => void this.driver.fail(error));
        return scene === this.scene ? seen : undefined;
      },
    });
  }

  private firstView(camera: Partial<CameraPose>): Camera {
    return firstViewOf(
      this.scene,
      { ...camera, projection: camera.projection ?? this.pose.projection },
      this.aspect,
    );
  }

  private adopt(scene: Scene, camera: Partial<CameraPose>): void {
    compileAhead(this.keeper, 'first', () => this.inputFor(0));
    this.pose = this.firstView(camera);
    this.subscriptions.scene?.();
    this.subscriptions.scene = scene.subscribe(() => this.markChanged());
    this.markChanged();
  }

  private markChanged(): void {
    this.revision++;
    this.invalidate();
  }

  private inputFor(deltaSeconds: number, mustBeExact = true): FrameInput {
    const { pose: camera, current: settings, revision } = this;
    return {
      camera,
      settings,
      revision,
      deltaSeconds,
      environment: this.environment,
      mustBeExact,
      focus: this.focusIds,
      gaze: this.gaze.sample(settings),
      onProgress: this.reportProgress,
    };
  }

  private noteFrame(drawn: DrawnFrame): void {
    this.stats = statsOf(drawn, this.frameCount++);
    this.graphReport = drawn.report;
    this.drawnCamera = drawn.frame.view.camera;
    this.events.emit('frame', this.stats);
  }
}
