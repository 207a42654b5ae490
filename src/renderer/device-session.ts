import type { Frame } from '../frame/frame.ts';
import { Motion } from '../frame/motion.ts';
import { Refinement, type Sum } from '../frame/refinement.ts';
import { Retained } from '../frame/retained.ts';
import { Stillness, stillKeyOf } from '../frame/stillness.ts';
import { Tally } from '../frame/tally.ts';
import { createView } from '../frame/view.ts';
import type { GraphReport } from '../gpu/execute.ts';
import { Gpu } from '../gpu/gpu.ts';
import { RenderGraph } from '../gpu/graph.ts';
import type { TextureHandle } from '../gpu/handles.ts';
import { warmUpIndirectCalls } from '../gpu/warm-up.ts';
import { usesDof } from '../passes/dof/settings.ts';
import { usesGaze } from '../passes/perception/settings.ts';
import { GpuScene } from '../residency/gpu-scene.ts';
import type { Camera } from '../scene/camera.ts';
import type { Scene } from '../scene/scene.ts';
import { buildFrame } from './build-frame.ts';
import { CanvasOutput } from './canvas-output.ts';
import { type Canvas, checkSize } from './canvas-size.ts';
import { declareAhead, takesLongToPrepare } from './compile-ahead.ts';
import type { CustomPass } from './custom-pass.ts';
import { FEATURES, missingFeatures } from './features.ts';
import type { Settings } from './settings/schema.ts';

/** What a frame is drawn from. None of it lives on the GPU. */
export interface FrameInput {
  readonly camera: Camera;
  readonly settings: Settings;
  readonly gaze: Frame['gaze'];
  readonly environment: Frame['environment'];
  readonly onProgress: Frame['onProgress'];
  readonly focus: Frame['focus'];
  readonly revision: number;
  /** As `render()` asks. The loop's frames may approximate while the camera moves. */
  readonly mustBeExact: boolean;
  readonly isFirstPicture?: boolean;
  readonly deltaSeconds: number;
  /** In place of the canvas's. The canvas shows only a picture of its own size. */
  readonly size?: { readonly width: number; readonly height: number };
}

export interface DrawnFrame {
  readonly frame: Frame;
  /** What the frame is a sample of, or may be followed by. */
  readonly sum: Sum;
  readonly report: GraphReport;
  readonly cpuMs: number;
  readonly frameMs: number;
}

/** Everything that a renderer has on one device. After the device is lost, a new one is made from the same input. */
export class DeviceSession {
  readonly gpu: Gpu;
  readonly retained: Retained;
  readonly refinement = new Refinement();
  scene: GpuScene;
  /** What the last picture was drawn from. */
  lastInput: FrameInput | undefined;
  /** Whether that picture only hints at the x-ray that its settings ask for. */
  lacksXray = false;
  private readonly output: CanvasOutput;
  /** The canvas gives up its texture once that is shown, so the last picture is kept for reading and measuring. */
  private lastPicture: GPUTexture | undefined;
  private lastFinishMs = 0;
  /** Once for a scene: a mesh that it gains later seldom needs another pipeline. */
  private readonly compiledAhead = new Set<'first' | 'finished'>();
  private readonly motion = new Motion();
  private stillness = new Stillness();

  constructor(
    device: GPUDevice,
    private readonly canvas: Canvas,
    scene: Scene,
    wantFrame: () => void,
  ) {
    this.output = new CanvasOutput(canvas, device, () => {
      this.presentAgain();
      wantFrame();
    });
    this.gpu = new Gpu(device);
    this.retained = new Retained(this.gpu);
    this.scene = new GpuScene(this.gpu, scene);
  }

  setScene(scene: Scene): void {
    this.scene.dispose();
    this.retained.clear();
    this.compiledAhead.clear();
    this.gpu.pool.trim();
    this.lastInput = undefined;
    this.scene = new GpuScene(this.gpu, scene);
  }

  /** Declares and submits a frame, and resolves when the GPU has finished it. Its times leave out waits for shaders. */
  draw(input: FrameInput, customPasses: Iterable<CustomPass>): Promise<DrawnFrame> {
    const drawn = this.gpu.checked(async () => {
      const startMs = performance.now();
      const begun = this.beginFrame('frame', input);
      const isMoving = this.motion.advance(begun, input.mustBeExact);
      const frame = this.asMainView(
        { ...begun, isMoving, isFirstPicture: input.isFirstPicture ?? false },
        input.settings,
      );
      if (isMoving) frame.tally.jobs.push(...downloadsForMotion(input.settings, frame.scene.source));
      const { sum } = this.refinement;
      this.present(frame.graph, buildFrame(frame, input.settings, customPasses));
      const finished = frame.graph.submit();
      this.retained.sweep();
      this.lastInput = input;
      this.lacksXray = frame.tally.lacksXray;

      const report = await finished;
      const cpuMs = report.submittedAtMs - startMs - report.heldMs;
      // A frame that queued behind another is not to blame for the wait.
      const finishMs = performance.now();
      const frameMs = finishMs - Math.max(startMs + report.heldMs, this.lastFinishMs);
      this.lastFinishMs = finishMs;
      for (const listener of frame.tally.timeListeners) listener(frameMs);
      this.refinement.finish(frame, sum);
      return { frame, sum, report, cpuMs, frameMs };
    });
    return drawn.catch((error) => {
      // Passes update what they retain as they are declared, so it now tells of a frame that never ran.
      this.forgetFrames();
      throw error;
    });
  }

  /** Starts on a picture's pipelines, so that they compile while a large scene's stand-ins or levels are made. */
  compileAhead(input: FrameInput, picture: 'first' | 'finished'): void {
    if (this.compiledAhead.has(picture) || !takesLongToPrepare(this.scene.source)) return;
    const retained = new Retained(this.gpu);
    const declare = (): void => {
      this.scene.rebuildAhead();
      const frame = { ...this.frameFor('compile ahead', input), retained };
      if (declareAhead(frame, input.settings, picture === 'first')) this.compiledAhead.add(picture);
      frame.graph.compileOnly();
      retained.clear();
      if (this.compiledAhead.has(picture) && this.compiledAhead.size === 1)
        warmUpIndirectCalls(this.gpu.device);
    };
    // The first frame meets the same faults, and reports them.
    this.gpu.checked(declare).catch(() => {});
  }

  /** Frees what can be made again, and asks for less from now on. Returns false if that cannot help. */
  economize(): boolean {
    this.forgetFrames();
    // It goes by the largest buffer in the pool, so it comes before that is emptied.
    const canHelp = this.gpu.economize();
    this.forgetPicture();
    return canHelp;
  }

  /** Frees the last picture, and the transient resources that drew it. */
  forgetPicture(): void {
    this.gpu.memory.destroy(this.lastPicture);
    this.gpu.pool.trim();
    this.lastPicture = undefined;
    this.lastInput = undefined;
  }

  /** A new graph with the scene brought up to date, for work beside the frames. */
  beginFrame(label: string, input: FrameInput): Frame {
    const { source } = this.scene;
    this.scene.update(input.settings, {
      ProxyStore: FEATURES.proxies.for(input.settings, source)?.ProxyStore,
      PortalGraph: FEATURES.portals.for(input.settings, source)?.PortalGraph,
    });
    return this.frameFor(label, input);
  }

  /** The last picture, in a new graph unless one is given. */
  withLastPicture(
    label: string,
    graph = new RenderGraph(this.gpu, label),
  ): { graph: RenderGraph; image: TextureHandle } {
    return { graph, image: graph.importTexture(this.lastPicture as GPUTexture) };
  }

  dispose(): void {
    this.refinement.reset();
    this.scene.dispose();
    this.retained.clear();
    this.gpu.dispose();
    this.output.dispose();
  }

  private frameFor(label: string, { camera, settings, ...input }: FrameInput): Frame {
    const { gpu, scene, retained } = this;
    // A canvas of no size still gets its frames, so that a hidden one needs no special care.
    const size = input.size ?? {
      width: Math.max(this.canvas.width, 1),
      height: Math.max(this.canvas.height, 1),
    };
    checkSize(size.width, size.height, gpu.device.limits);
    return {
      graph: new RenderGraph(gpu, label),
      scene,
      view: createView(camera, size, scene),
      isMainView: false,
      stillFrames: 0,
      isMoving: false,
      ...input,
      isFirstPicture: false,
      retained,
      tally: new Tally(),
    };
  }

  /** Counts the frame, and makes it the next sample if the view is being refined. */
  private asMainView(begun: Frame, settings: Settings): Frame {
    const key = stillKeyOf(begun);
    const gaze = usesGaze(settings) || usesDof(settings) ? JSON.stringify(begun.gaze) : '';
    const sample = this.refinement.advance(key + gaze, settings.refine.samples);
    const stillFrames = this.stillness.advance(
      key + this.scene.meshes.streamer?.revision,
      sample !== undefined,
    );
    const frame = { ...begun, isMainView: true, stillFrames };
    if (!sample) return frame;
    const view = createView(begun.view.camera, { ...begun.view, jitter: sample.jitter }, this.scene);
    return { ...frame, view, sample, deltaSeconds: 0 };
  }

  private forgetFrames(): void {
    this.refinement.reset();
    this.retained.clear();
    this.stillness = new Stillness();
  }

  private present(graph: RenderGraph, image: TextureHandle): void {
    const { width, height, format } = image;
    if (this.lastPicture?.width !== width || this.lastPicture.height !== height) {
      this.gpu.memory.destroy(this.lastPicture);
      const usage = GPUTextureUsage.COPY_SRC | GPUTextureUsage.COPY_DST | GPUTextureUsage.TEXTURE_BINDING;
      this.lastPicture = this.gpu.memory.createTexture('last picture', { width, height, format }, usage);
    }
    graph.copyTexture(image, graph.importTexture(this.lastPicture));
    if (this.canvas.width > 0 && this.canvas.height > 0) this.output.present(graph, image);
  }

  private presentAgain(): void {
    if (!this.lastInput) return;
    const { graph, image } = this.withLastPicture('present again');
    this.output.present(graph, image);
    // Nobody waits for this. Whatever fault stops it will stop the next frame too, which reports it.
    graph.submit().catch(() => {});
  }
}

/** What only moving frames use merely saves time, so a failed download is no error. */
function downloadsForMotion(settings: Settings, scene: Scene): Promise<void>[] {
  return missingFeatures(settings, scene, 'moving').map((feature) => feature.load().catch(() => {}));
}
