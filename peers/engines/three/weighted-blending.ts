import { oitPass } from 'three/addons/tsl/display/OITPassNode.js';
import { cameraFar, cameraNear, output, positionView } from 'three/tsl';
import * as THREE from 'three/webgpu';
import { type Merged, trianglesOf } from '../../model/levels.ts';
import type { Engine } from '../engine.ts';
import { type StageOptions, ThreeStage } from './stage.ts';

/** three.js's `oitPass`: the weighted-blended transparency of McGuire and Bavoil (2013). */
export async function openWeightedBlending(
  merged: Merged,
  options: Omit<StageOptions, 'fill'>,
): Promise<Engine> {
  const stage = await ThreeStage.open({
    ...options,
    fill: (assets) => ({
      objects: [...merged].map(
        ([surface, geometry]) => new THREE.Mesh(assets.geometryOf(geometry), assets.materialOf(surface)),
      ),
      triangles: trianglesOf(merged),
    }),
  });
  // The default weight is made for depths of up to 500 units. This one falls off over the scene's own.
  const nearness = cameraFar.add(positionView.z).div(cameraFar.sub(cameraNear));
  const pass = oitPass(stage.scene, stage.camera);
  pass.weightNode = output.a.mul(nearness.pow4().pow2().mul(3e3).add(1e-2));
  stage.pipeline = new THREE.RenderPipeline(stage.renderer, pass);
  stage.pipeline.outputColorTransform = false;
  return stage;
}
