// Exact order-independent transparency (OIT) with per-pixel linked lists: "capture layers" appends every fragment
// to its pixel's list, "find tiles" queues the tiles that have any, and "sort and composite" blends each list front
// to back. Depth peeling is the selectable baseline. Method and limits: docs/transparency.md.

import type { Frame } from '../../frame/frame.ts';
import shader from '../../shaders/transparency/blend.wgsl';
import type { Composited, SortedLayers } from '../../surfaces/layers.ts';
import { captureLayers, type LayerSource } from './capture.ts';
import { sortAndComposite, startPicture } from './composite.ts';
import type { interlace } from './interlace.ts';
import { LayerBudget } from './layer-budget.ts';

const MIXER = { shader, constants: { EXACT_SRGB: true }, bindings: {} };

/** Blends translucent materials over the opaque picture, in exact order and in linear light. It may `approximate` in motion. */
export function blendLayers(
  frame: Frame,
  source: LayerSource,
  keepsLayers: boolean,
  approximate?: typeof interlace,
): Composited {
  if (source.drawables.length === 0) return { image: source.opaque.color };
  const mayApproximate =
    !keepsLayers && frame.retained.get(LayerBudget).shouldApproximate(frame, source.settings.transparency);
  return approximate && mayApproximate
    ? approximate(frame, source, blendExactly)
    : blendExactly(frame, source, keepsLayers);
}

function blendExactly(frame: Frame, source: LayerSource, keepsLayers = false): Composited {
  const image = startPicture(frame, source);
  const { strips, report } = frame.retained.get(LayerBudget).plan(frame, source.settings.transparency, 1);
  let kept: SortedLayers | undefined;
  for (const strip of strips) {
    const layers = captureLayers(frame, source, strip, report);
    const keep = keepsLayers && strips.length === 1 ? 'all' : undefined;
    kept = sortAndComposite(frame, layers, { source, mixer: MIXER, image }, keep);
  }
  return { image, layers: kept };
}
