import { dof } from 'three/addons/tsl/display/DepthOfFieldNode.js';
import { float, pass, uniform, vec4 } from 'three/tsl';
import * as THREE from 'three/webgpu';
import type { Pixels } from '../../../src/renderer/stats.ts';
import { axesOf, type Camera, tanHalfFov } from '../../../src/scene/camera.ts';
import { add, scale } from '../../../src/scene/vector.ts';
import type { Engine } from '../engine.ts';
import { type StageOptions, ThreeStage } from './stage.ts';

/** A thin lens, as a picture shows it. */
export interface Focus {
  readonly distance: number;
  /** Of the circle that a point at infinity makes. */
  readonly farRadiusPx: number;
}

/** What `dof()` leaves to the artist. */
export interface Tuning {
  /** Where blur stops growing, as a share of the blur at infinity. */
  readonly limit: number;
  /** The widest blur, as a share of the lens's own at that point. */
  readonly strength: number;
}

type Options = Omit<StageOptions, 'shading'>;

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** The same pipeline without `dof()`, so that neither the scene's target nor the last pass counts as added. */
export async function openSharp(options: Options): Promise<ThreeStage> {
  const stage = await ThreeStage.open({ ...options, shading: 'light' });
  show(stage, pass(stage.scene, stage.camera));
  return stage;
}

export async function openBlurred(
  options: Options,
  { distance, farRadiusPx }: Focus,
): Promise<{ engine: Engine; tune(tuning: Tuning): void }> {
  const stage = await ThreeStage.open({ ...options, shading: 'light' });
  const scenePass = pass(stage.scene, stage.camera);
  const [limit, radiusPx] = [uniform(1), uniform(1)];
  // dof() blurs by the difference in depth, and a lens by the difference in its reciprocal: so it is given that.
  const viewZ = float(-distance).div(scenePass.getViewZNode());
  show(stage, dof(scenePass.getTextureNode(), viewZ, -1, limit, radiusPx) as unknown as THREE.Node<'vec4'>);
  return {
    engine: stage,
    tune(tuning) {
      limit.value = tuning.limit;
      radiusPx.value = tuning.strength * tuning.limit * farRadiusPx;
    },
  };
}

function show(stage: ThreeStage, light: THREE.Node<'vec4'>): void {
  stage.pipeline = new THREE.RenderPipeline(stage.renderer, vec4(light.rgb.sqrt(), 1));
  stage.pipeline.outputColorTransform = false;
}

/** The ground truth in three.js's own shading: the mean light of views from all over the lens. */
export async function throughLens(
  sharp: ThreeStage,
  camera: Camera,
  { distance, farRadiusPx }: Focus,
  views: number,
): Promise<Pixels> {
  const { width, height } = sharp.renderer.domElement;
  const { right, up } = axesOf(camera);
  const lensRadius = (farRadiusPx * distance * 2 * tanHalfFov(camera)) / height;
  const light = new Float32Array(4 * width * height);
  for (let view = 0; view < views; view++) {
    const radius = Math.sqrt((view + 0.5) / views);
    const [x, y] = [radius * Math.cos(view * GOLDEN_ANGLE), radius * Math.sin(view * GOLDEN_ANGLE)];
    const shift = scale(add(scale(right, x), scale(up, y)), lensRadius);
    sharp.camera.setViewOffset(width, height, -x * farRadiusPx, y * farRadiusPx, width, height);
    const { data } = await sharp.picture({
      ...camera,
      eye: add(camera.eye, shift),
      target: add(camera.target, shift),
    });
    for (let i = 0; i < data.length; i++) light[i] += data[i] * data[i];
  }
  sharp.camera.clearViewOffset();
  return { width, height, data: new Uint8ClampedArray(light.map((sum) => Math.sqrt(sum / views))) };
}
