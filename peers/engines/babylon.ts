import {
  Color3,
  Color4,
  DepthPeelingRenderer,
  FreeCamera,
  HemisphericLight,
  Mesh,
  RawTexture,
  Scene,
  StandardMaterial,
  Vector3,
  VertexBuffer,
  WebGPUEngine,
} from '@babylonjs/core';
import type { Size } from '../../src/bench/view.ts';
import type { Bounds } from '../../src/scene/bounds.ts';
import type { Camera } from '../../src/scene/camera.ts';
import type { Geometry } from '../model/geometry.ts';
import { type Merged, trianglesOf } from '../model/levels.ts';
import type { Surface } from '../model/model.ts';
import {
  BACKGROUND,
  depthRangeOf,
  type Engine,
  nextAnimationFrame,
  pixelsOf,
  TOWARDS_SUN,
  watchForErrors,
} from './engine.ts';

export interface PeelingOptions {
  readonly size: Size;
  readonly bounds: Bounds;
  readonly shading: 'lit' | 'flat';
  /** An even number: each pass peels one from the front and one from the back. */
  readonly layers: number;
}

const MAX_LOADING_FRAMES = 600;

/** Babylon.js's order-independent transparency: dual depth peeling. */
export async function openDepthPeeling(merged: Merged, options: PeelingOptions): Promise<Engine> {
  const { size, bounds, shading, layers } = options;
  const canvas = new OffscreenCanvas(size.width, size.height);
  // Without the optional float32 features, it peels by half-float depths, which merges layers.
  const engine = new WebGPUEngine(canvas, {
    antialias: false,
    stencil: false,
    enableAllFeatures: true,
    powerPreference: 'high-performance',
  });
  await engine.initAsync();
  const checkDevice = watchForErrors('Babylon.js', engine._device);

  const scene = new Scene(engine);
  scene.doNotHandleCursors = true;
  scene.detachControl();
  scene.useRightHandedSystem = true;
  scene.clearColor = new Color4(...BACKGROUND, 1);
  scene.skipFrustumClipping = true;
  const peeling = new DepthPeelingRenderer(scene, layers / 2);
  peeling.useRenderPasses = true;
  scene.depthPeelingRenderer = peeling;
  scene.useOrderIndependentTransparency = true;
  const camera = new FreeCamera('camera', Vector3.Zero(), scene);
  // Every pass shades every fragment, so one light stands in for Pellucid's three.
  const light = new HemisphericLight('sun and sky', new Vector3(...TOWARDS_SUN), scene);
  light.groundColor = new Color3(0.5, 0.5, 0.5);
  for (const [surface, geometry] of merged)
    createMesh(scene, geometry).material = createMaterial(scene, surface, shading);

  const draw = async (pose: Camera): Promise<void> => {
    const { near, far } = depthRangeOf(pose, bounds);
    Object.assign(camera, { fov: (pose.fov * Math.PI) / 180, minZ: near, maxZ: far });
    camera.position.set(...pose.eye);
    camera.setTarget(new Vector3(...pose.target));
    engine.beginFrame();
    scene.render();
    engine.endFrame();
    await engine._device.queue.onSubmittedWorkDone();
    checkDevice();
  };
  return {
    draw,
    async picture(pose) {
      // Shaders are loaded as frames ask for them, and whatever is not ready is silently left out.
      for (let frames = 0; !scene.isReady() || !peeling.isReady(); frames++) {
        if (frames === MAX_LOADING_FRAMES) throw new Error('Babylon.js did not get ready to draw.');
        await Promise.all([draw(pose), nextAnimationFrame()]);
      }
      const finished = draw(pose);
      const pixels = pixelsOf(canvas);
      await finished;
      return pixels;
    },
    triangles: () => trianglesOf(merged),
    dispose: () => engine.dispose(),
  };
}

function createMesh(scene: Scene, { positions, normals, uvs, colors, indices }: Geometry): Mesh {
  const mesh = new Mesh('merged', scene);
  mesh.setVerticesData(VertexBuffer.PositionKind, positions);
  mesh.setVerticesData(VertexBuffer.NormalKind, normals);
  mesh.setVerticesData(VertexBuffer.UVKind, uvs);
  const bytes = { size: 4, type: VertexBuffer.UNSIGNED_BYTE, normalized: true };
  mesh.setVerticesBuffer(
    new VertexBuffer(scene.getEngine(), new Uint8Array(colors.buffer), VertexBuffer.ColorKind, bytes),
  );
  mesh.setIndices(indices);
  mesh.sideOrientation = StandardMaterial.CounterClockWiseSideOrientation;
  mesh.freezeWorldMatrix();
  return mesh;
}

function createMaterial(
  scene: Scene,
  surface: Surface,
  shading: PeelingOptions['shading'],
): StandardMaterial {
  const material = new StandardMaterial('surface', scene);
  material.alpha = surface.opacity;
  material.backFaceCulling = !surface.twoSided;
  material.twoSidedLighting = true;
  // Black takes the highlight out of the shader.
  material.specularColor = Color3.Black();
  material.disableLighting = shading === 'flat';
  material.emissiveColor = shading === 'flat' ? Color3.White() : Color3.FromInts(...surface.emissive);
  if (surface.texture && shading === 'lit') {
    const { data, width, height } = surface.texture;
    const texture = RawTexture.CreateRGBATexture(new Uint8Array(data.buffer), width, height, scene);
    const wrap = RawTexture.WRAP_ADDRESSMODE;
    material.diffuseTexture = Object.assign(texture, {
      wrapU: wrap,
      wrapV: wrap,
      anisotropicFilteringLevel: 1,
    });
  }
  return material;
}
