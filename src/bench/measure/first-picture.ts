import type { Profile } from '../../gpu/device.ts';
import { createRenderer } from '../../renderer/renderer.ts';
import type { Scene } from '../../scene/scene.ts';
import { DEFAULT_SIZE, type View } from '../view.ts';

/**
 * Draws a scene that has just been read, as a page would: on a new device, and without waiting for its levels of
 * detail. Gives the time since `startMs`, when the reading began.
 */
export async function timeFirstPicture(
  scene: Scene,
  startMs: number,
  { size = DEFAULT_SIZE, ...options }: View & { readonly profile?: Profile },
): Promise<number> {
  const renderer = await createRenderer(new OffscreenCanvas(1, 1), { ...options, scene, size });
  try {
    await renderer.renderOnce(0, 'sketchable');
    return performance.now() - startMs;
  } finally {
    renderer.dispose();
  }
}
