import { checkArgument, messageOf, throwIfCancelled } from '../errors.ts';
import { type LoadOptions, loadScene } from '../formats/load-scene.ts';
import type { Progress } from '../progress.ts';
import type { Controls } from '../renderer/controls/attach.ts';
import { parseCamera } from '../renderer/controls/camera-text.ts';
import { CONTROLS, isControlMode } from '../renderer/controls/modes.ts';
import { MotionResolution } from '../renderer/controls/motion-resolution.ts';
import { type Look, openingOf } from '../renderer/opening/opening.ts';
import { Preview } from '../renderer/preview.ts';
import { createRenderer, type Renderer } from '../renderer/renderer.ts';
import type { SettingsPatch } from '../renderer/settings/schema.ts';
import {
  applySettings,
  DEFAULT_SETTINGS,
  flattenSettings,
  parseSettings,
} from '../renderer/settings/settings.ts';
import type { Camera } from '../scene/camera.ts';
import type { Vec3 } from '../scene/vector.ts';
import { ATTRIBUTES, GROUPS, pairsOf, reflect } from './attributes.ts';
import { Labels } from './labels.ts';
import { Shadow } from './shadow.ts';

/** Lets the module be imported where there is no page. */
const Base = globalThis.HTMLElement ?? (class {} as typeof HTMLElement);

type Group = keyof typeof GROUPS;

/** Sets the look that suits the renderer's scene, under what is asked for. Returns the view that suits it. */
function applyLook(renderer: Renderer, asked: Look): Camera | undefined {
  const { scene, aspect, adapter } = renderer;
  const { look, camera } = openingOf(scene, { stage: { aspect }, isSoftware: adapter.software, asked });
  renderer.setSettings(applySettings(DEFAULT_SETTINGS, { ...look, ...asked }));
  return camera;
}

/**
 * `<pellucid-viewer src="model.glb" xray>` shows a model with no code. It fires `load` once the model is
 * drawn, and `error`, an `ErrorEvent`, for whatever it shows as an error. Each attribute is a property too, which
 * reads as the attribute's text. A child with `data-position` or `data-object` is a label.
 */
export class PellucidViewerElement extends Base {
  static readonly observedAttributes: readonly string[] = ATTRIBUTES;

  private readonly shadow = new Shadow(this);
  private readonly labels = new Labels(this, this.shadow.labelLayer);
  private current: Renderer | undefined;
  private activeControls: Controls | undefined;
  private loading: AbortController | undefined;
  /** Each group's values as they were last applied. What a program set since stays until they change. */
  private readonly applied = new Map<Group, string>();
  private hasChanged = false;
  /** Updates run one after another, so that two never set up the one canvas at once. */
  private queue = Promise.resolve();

  /** For whatever the attributes do not cover. It is there from `load` until the model is replaced or leaves the page. */
  get renderer(): Renderer | undefined {
    return this.current;
  }

  /** The model's URL, or the name of a built-in scene. */
  get src(): string {
    return this.getAttribute('src') ?? '';
  }
  set src(value: string | null | undefined) {
    reflect(this, 'src', value);
  }
  get up(): string {
    return this.getAttribute('up') ?? '';
  }
  set up(value: string | null | undefined) {
    reflect(this, 'up', value);
  }
  /** A technique. `true` stands for `auto`. */
  get xray(): string {
    return (this.getAttribute('xray') ?? 'off') || 'auto';
  }
  set xray(value: string | boolean | null | undefined) {
    reflect(this, 'xray', value);
  }
  get settings(): string {
    return this.getAttribute('settings') ?? '';
  }
  set settings(value: string | SettingsPatch | null | undefined) {
    reflect(this, 'settings', value);
  }
  get eye(): string {
    return this.getAttribute('eye') ?? '';
  }
  set eye(value: string | Vec3 | null | undefined) {
    reflect(this, 'eye', value);
  }
  get target(): string {
    return this.getAttribute('target') ?? '';
  }
  set target(value: string | Vec3 | null | undefined) {
    reflect(this, 'target', value);
  }
  get fov(): string {
    return this.getAttribute('fov') ?? '';
  }
  set fov(value: string | number | null | undefined) {
    reflect(this, 'fov', value);
  }
  get projection(): string {
    return this.getAttribute('projection') ?? '';
  }
  set projection(value: string | null | undefined) {
    reflect(this, 'projection', value);
  }
  get controls(): string {
    return this.getAttribute('controls') ?? '';
  }
  set controls(value: string | null | undefined) {
    reflect(this, 'controls', value);
  }
  /** The URL of an `.hdr` panorama that lights the model. */
  get environment(): string {
    return this.getAttribute('environment') ?? '';
  }
  set environment(value: string | null | undefined) {
    reflect(this, 'environment', value);
  }
  get alt(): string {
    return this.getAttribute('alt') ?? '';
  }
  set alt(value: string | null | undefined) {
    reflect(this, 'alt', value);
  }

  /** @internal */
  connectedCallback(): void {
    // A value that was set before the element was defined would hide the accessor.
    for (const name of ATTRIBUTES.filter((key) => Object.hasOwn(this, key))) {
      const value = this[name];
      Reflect.deleteProperty(this, name);
      reflect(this, name, value);
    }
    this.schedule();
  }

  /** @internal */
  disconnectedCallback(): void {
    this.loading?.abort();
    this.schedule();
  }

  /** @internal */
  attributeChangedCallback(name: string, before: string | null, now: string | null): void {
    if (before === now) return;
    if (GROUPS.source.some((key) => key === name)) this.loading?.abort();
    this.schedule();
  }

  private schedule(): void {
    if (this.hasChanged) return;
    this.hasChanged = true;
    this.queue = this.queue.then(() => this.update());
  }

  private async update(): Promise<void> {
    this.hasChanged = false;
    this.shadow.hideStatus();
    if (!this.isConnected || this.applied.get('source') !== this.valuesOf('source')) this.release();
    if (!this.isConnected || !this.src) return;
    if (this.current) return this.follow(this.current);

    this.loading = new AbortController();
    const { signal } = this.loading;
    try {
      await this.load(signal);
    } catch (error) {
      this.release();
      if (!signal.aborted) this.fail(error);
    }
  }

  private async load(signal: AbortSignal): Promise<void> {
    const onProgress = (progress: Progress): void => this.shadow.showProgress(progress);
    const up = (this.getAttribute('up') ?? undefined) as LoadOptions['up'];
    const asked = this.readAsked();
    const camera = this.readCamera();
    for (const group of ['source', 'settings', 'camera'] as const)
      this.applied.set(group, this.valuesOf(group));

    const environment = this.valuesOf('environment');
    onProgress({ stage: 'Loading', fraction: 0 });
    const renderer = await createRenderer(this.shadow.canvas, { camera });
    this.current = renderer;
    // The model is shown without an environment that cannot be read, and `follow` then says why.
    const lit = renderer.setEnvironment(this.environment || undefined).then(
      () => this.applied.set('environment', environment),
      () => {},
    );
    // Disposing of the renderer is what stops the meshes from being prepared.
    const cancel = (): void => renderer.dispose();
    signal.addEventListener('abort', cancel);
    // What stops the loop meanwhile stops `renderOnce` too, and is reported then.
    const stops = [renderer.on('progress', onProgress), renderer.on('error', () => {})];
    const suit = (mayMoveCamera: boolean): void => {
      const suited = applyLook(renderer, asked);
      // A camera that is given changes the library's first view, whatever suits the model.
      const isGiven = Object.values(camera).some((part) => part !== undefined);
      if (mayMoveCamera) renderer.setFirstView((!isGiven && suited) || camera);
    };
    let firstPicture: Promise<void> | undefined;
    const preview = new Preview(renderer, {
      show: (scene) => {
        const isDrawable = renderer.setScene(scene);
        suit(true);
        firstPicture = isDrawable.then(() => this.showEarly(renderer));
        firstPicture.catch(() => {});
      },
      follow: suit,
    });
    const reading = loadScene(this.src, { up, onProgress, signal, onObjects: preview.onObjects });
    preview.update(await reading.finally(() => preview.stop()));
    await firstPicture;
    await lit;
    // The loop refines this picture, which on a weak GPU takes too long to wait for.
    await renderer.renderOnce();
    throwIfCancelled(signal);
    signal.removeEventListener('abort', cancel);
    for (const stop of stops) stop();

    this.shadow.hideStatus();
    renderer.on('error', (error) => this.fail(error));
    this.labels.follow(renderer);
    this.follow(renderer);
    this.dispatchEvent(new Event('load'));
  }

  /** The user can look and move while the rest arrives. Bad controls are reported once the model is there. */
  private async showEarly(renderer: Renderer): Promise<void> {
    await renderer.renderOnce(0, 'sketchable');
    this.shadow.makeWayForPicture();
    new MotionResolution(renderer);
    renderer.start();
    if (!isControlMode(this.getAttribute('controls') || 'orbit')) return;
    this.attachControls(renderer);
    this.applied.set('controls', this.valuesOf('controls'));
  }

  /** Applies the groups of attributes that have changed. A bad value is shown, and the model stays. */
  private follow(renderer: Renderer): void {
    const apply = (group: Group, change: () => void): void => {
      if (this.applied.get(group) === this.valuesOf(group)) return;
      try {
        change();
        this.applied.set(group, this.valuesOf(group));
      } catch (error) {
        this.fail(error);
      }
    };
    apply('settings', () => applyLook(renderer, this.readAsked()));
    apply('environment', () => {
      renderer
        .setEnvironment(this.environment || undefined)
        .catch((error) => renderer === this.current && this.fail(error));
    });
    apply('camera', () => renderer.setCamera(this.readCamera()));
    apply('controls', () => this.attachControls(renderer));
    this.shadow.canvas.ariaLabel = this.getAttribute('alt') ?? '3D model';
    renderer.start();
  }

  private attachControls(renderer: Renderer): void {
    const mode = this.getAttribute('controls') || 'orbit';
    checkArgument(
      mode === 'none' || isControlMode(mode),
      `The controls are one of ${Object.keys(CONTROLS).join(', ')}, none, not "${mode}".`,
    );
    this.activeControls?.dispose();
    this.activeControls = mode === 'none' ? undefined : CONTROLS[mode](renderer);
  }

  private readAsked(): Look {
    const pairs = pairsOf(this.settings);
    const xray = this.getAttribute('xray');
    if (this.environment && !pairs.has('shading')) pairs.set('shading', 'pbr');
    if (xray !== null) pairs.set('xray.technique', xray || 'auto');
    return Object.fromEntries(flattenSettings(parseSettings(pairs)));
  }

  private readCamera(): ReturnType<typeof parseCamera> {
    return parseCamera((key) => this.getAttribute(key));
  }

  private valuesOf(group: Group): string {
    return JSON.stringify(GROUPS[group].map((name) => this.getAttribute(name)));
  }

  private release(): void {
    this.current?.dispose();
    this.current = undefined;
    this.applied.clear();
  }

  private fail(error: unknown): void {
    const message = messageOf(error);
    this.shadow.showError(message);
    this.dispatchEvent(new ErrorEvent('error', { message, error }));
  }
}
