import * as THREE from 'three/webgpu';
import type { Size } from '../../../src/bench/view.ts';
import type { Bounds } from '../../../src/scene/bounds.ts';
import type { Camera } from '../../../src/scene/camera.ts';
import {
  BACKGROUND,
  depthRangeOf,
  type Engine,
  nextAnimationFrame,
  pixelsOf,
  watchForErrors,
} from '../engine.ts';
import { Assets, type Shading } from './assets.ts';

/** What a scene is filled with. */
export interface Content {
  readonly objects: readonly THREE.Object3D[];
  /** The work that a program does before each frame. */
  update?(camera: THREE.PerspectiveCamera): void;
  /** Of the last frame, where three.js's own count would take in further passes. */
  readonly triangles?: number;
}

export interface StageOptions {
  readonly size: Size;
  readonly bounds: Bounds;
  readonly shading: Shading;
  readonly fill: (assets: Assets) => Content;
}

/** A `WebGPURenderer` with a scene that stands still. */
export class ThreeStage implements Engine {
  readonly scene = new THREE.Scene();
  readonly camera = new THREE.PerspectiveCamera();
  /** Without one, the scene is drawn straight onto the canvas. */
  pipeline: THREE.RenderPipeline | undefined;
  private readonly assets: Assets;
  private readonly content: Content;
  private readonly device: GPUDevice;
  private readonly checkDevice: () => void;

  static async open(options: StageOptions): Promise<ThreeStage> {
    const renderer = new THREE.WebGPURenderer({
      canvas: new OffscreenCanvas(options.size.width, options.size.height),
      antialias: false,
      reversedDepthBuffer: true,
      powerPreference: 'high-performance',
      outputBufferType: options.shading === 'light' ? THREE.HalfFloatType : THREE.UnsignedByteType,
    });
    return new ThreeStage(await renderer.init(), options);
  }

  private constructor(
    readonly renderer: THREE.WebGPURenderer,
    private readonly options: StageOptions,
  ) {
    const { device } = renderer.backend as { device?: GPUDevice };
    if (!device) throw new Error('three.js fell back to WebGL.');
    this.device = device;
    this.checkDevice = watchForErrors('three.js', device);
    // Materials encode their own output, which saves a half-float buffer and a pass over the screen.
    renderer.outputColorSpace = THREE.LinearSRGBColorSpace;
    renderer.info.autoReset = false;
    const background = new THREE.Color().fromArray(BACKGROUND);
    this.scene.background = options.shading === 'light' ? background.multiply(background) : background;

    this.assets = new Assets(options.shading);
    this.content = options.fill(this.assets);
    for (const object of this.content.objects) this.scene.add(object);
    this.scene.updateMatrixWorld(true);
    this.scene.matrixWorldAutoUpdate = false;
  }

  async draw(camera: Camera): Promise<void> {
    this.submit(camera);
    await this.device.queue.onSubmittedWorkDone();
    this.checkDevice();
  }

  async picture(camera: Camera): ReturnType<Engine['picture']> {
    await nextAnimationFrame();
    const finished = this.draw(camera);
    const pixels = pixelsOf(this.renderer.domElement as unknown as OffscreenCanvas);
    await finished;
    return pixels;
  }

  triangles(): number {
    return this.content.triangles ?? this.renderer.info.render.triangles;
  }

  dispose(): void {
    this.renderer.dispose();
  }

  private submit(pose: Camera): void {
    const { camera, renderer, scene } = this;
    const { size, bounds } = this.options;
    Object.assign(camera, { fov: pose.fov, aspect: size.width / size.height }, depthRangeOf(pose, bounds));
    camera.position.set(...pose.eye);
    camera.lookAt(...pose.target);
    camera.updateProjectionMatrix();
    camera.updateMatrixWorld();
    this.assets.follow(camera);
    this.content.update?.(camera);
    renderer.info.reset();
    if (this.pipeline) this.pipeline.render();
    else renderer.render(scene, camera);
  }
}
