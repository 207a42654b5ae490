import { type Frame, isSketch } from '../frame/frame.ts';
import type { LayerSource } from '../passes/transparency/capture.ts';
import type { Composited } from '../surfaces/layers.ts';
import { drawBlended } from '../surfaces/opaque.ts';
import { FEATURES, hintsAtXray, xrayRecipeFor } from './features.ts';
import { selectAsLayers } from './select-surfaces.ts';
import type { Settings } from './settings/schema.ts';

/**
 * By the x-ray technique if there is one, and otherwise by the materials' own opacities. A sketch blends in hardware,
 * which has little to download or to compile.
 */
export function mixLayers(
  frame: Frame,
  source: LayerSource & { settings: Settings },
  keepsLayers: boolean,
): Composited {
  const { settings, drawables, opaque } = source;
  const scene = frame.scene.source;
  const transparency = FEATURES.transparency.for(settings, scene);
  const xray = FEATURES.xray.for(settings, scene);
  const recipe = xrayRecipeFor(settings, scene);
  const isHint = hintsAtXray(frame, settings);
  frame.tally.lacksXray ||= isHint;
  if (xray && recipe && !isHint)
    return xray.drawXray(frame, recipe, {
      source,
      keepsLayers,
      sourceFor: (other) => selectAsLayers(other, settings),
    });
  if (transparency && !isHint && !isSketch(frame))
    return transparency.blendLayers(
      frame,
      source,
      keepsLayers,
      FEATURES.interlacing.for(settings, scene)?.interlace,
    );
  drawBlended(frame, 'blend in any order', drawables, settings, opaque);
  return { image: opaque.color };
}
