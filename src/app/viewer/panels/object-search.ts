import type { Scene } from '../../../scene/scene.ts';

/** Names that are tried between two turns of the page's event loop. */
const BATCH = 50_000;

/** The ids, ascending, of the objects whose names hold every word of the query. Undefined if it was aborted. */
export async function searchObjects(
  scene: Scene,
  query: string,
  signal?: AbortSignal,
): Promise<Uint32Array | undefined> {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const found = new Uint32Array(scene.objectCount);
  let count = 0;
  for (const object of scene.objects()) {
    const name = words.length > 0 ? object.name.toLowerCase() : '';
    if (words.every((word) => name.includes(word))) found[count++] = object.id;
    if (object.id % BATCH === BATCH - 1) await new Promise((resolve) => setTimeout(resolve));
    if (signal?.aborted) return undefined;
  }
  return found.subarray(0, count);
}
