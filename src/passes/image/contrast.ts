import { addComputePass } from '../../gpu/compute-pass.ts';
import type { RenderGraph } from '../../gpu/graph.ts';
import type { BufferHandle, TextureHandle } from '../../gpu/handles.ts';
import shader from '../../shaders/image/contrast.wgsl';
import { copyPixels } from './pixels.ts';

/** A buffer whose one word is the number of well-contrasted pixels of the picture. */
export function countContrast(graph: RenderGraph, image: TextureHandle): BufferHandle {
  const wellContrasted = graph.createZeroedBuffer('contrast count', 4);
  addComputePass(graph, 'count contrast', {
    shader,
    entry: 'countContrast',
    bindings: { ...copyPixels(graph, image), wellContrasted },
    threads: [image.width, Math.ceil(image.height / shader.constants.COLUMN_PX)],
  });
  return wellContrasted;
}
