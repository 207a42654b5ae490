import type { AdapterInfo } from '../../../gpu/device.ts';
import type { Contrast, FrameStats, ObjectAppearance, Pixels } from '../../../renderer/stats.ts';
import type { Camera } from '../../../scene/camera.ts';
import { type JobContext, type ViewedModel, withRenderer } from '../job.ts';

export interface Rendered
  extends Pick<FrameStats, 'width' | 'height' | 'triangles' | 'vertices' | 'layers' | 'memory' | 'warnings'> {
  readonly picture: Pixels;
  readonly adapter: AdapterInfo;
  readonly camera: Camera;
  readonly contrast: Contrast;
  readonly objects: readonly ObjectAppearance[];
}

export default function render(
  input: ViewedModel & { frames: number },
  context: JobContext,
): Promise<Rendered> {
  return withRenderer(input, context, async (renderer) => {
    for (let frame = 0; frame < input.frames; frame++) {
      context.onProgress({ stage: 'Drawing', fraction: frame / input.frames });
      await renderer.render(1 / 60);
    }
    const { width, height, triangles, vertices, layers, memory, warnings } = renderer.stats as FrameStats;
    return {
      picture: await renderer.readPixels(),
      adapter: renderer.adapter,
      width,
      height,
      camera: renderer.camera,
      triangles,
      vertices,
      layers,
      memory,
      contrast: await renderer.measureContrast(),
      objects: await renderer.readAppearances(),
      warnings: [...new Set([...renderer.scene.warnings, ...warnings])],
    };
  });
}
