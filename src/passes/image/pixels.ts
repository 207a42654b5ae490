import type { RenderGraph } from '../../gpu/graph.ts';
import type { BufferHandle, TextureHandle } from '../../gpu/handles.ts';

/** A picture's copy in a buffer, as `image/pixels.wgsl` binds it. */
export function copyPixels(
  graph: RenderGraph,
  image: TextureHandle,
): { pixels: BufferHandle; grid: { size: number[]; stride: number } } {
  const { buffer, bytesPerRow } = graph.copyToBuffer(image);
  return { pixels: buffer, grid: { size: [image.width, image.height], stride: bytesPerRow / 4 } };
}
