// GPU-driven culling and level of detail for meshes, which are stored as clusters (meshlets). "cull nodes" walks a
// BVH, "cull objects" and "cull clusters" choose detail by screen-space error, and triangle culling writes the
// index buffers. Occlusion culling is two-phase, against a Hi-Z pyramid. Method and sources: docs/visibility.md.

import type { Frame } from '../../frame/frame.ts';
import type { SurfaceSource } from '../../surfaces/surface-source.ts';
import type { Selector } from './select.ts';

export function surfaceSource(frame: Frame, selector: Selector): SurfaceSource {
  const { graph, retained, isMainView, isFirstPicture } = frame;
  const { culling, layers, HiZ } = selector.request;
  const cullsHidden =
    isMainView && !isFirstPicture && culling.enabled && culling.occlusion && layers === 'translucent';
  if (!cullsHidden || !HiZ || selector.proxies?.isAlone)
    return { select: () => graph.group('geometry', () => selector.select()) };

  const hiZ = retained.get(HiZ);
  return {
    select: () => graph.group('geometry', () => selector.select(hiZ.earlyPhase(frame))),
    selectLate: ({ depth }) => graph.group('geometry', () => selector.select(hiZ.latePhase(frame, depth))),
  };
}
