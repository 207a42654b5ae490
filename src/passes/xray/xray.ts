import shader from '../../shaders/xray/formulas.wgsl';
import type { Frame } from '../frame.ts';
import type { Composited } from '../transparency/blend.ts';
import { captureLayers, type LayerSource } from '../transparency/capture.ts';
import { composite, startPicture } from '../transparency/composite.ts';
import { LayerBudget } from '../transparency/layer-budget.ts';

export function xray(frame: Frame, source: LayerSource): Composited {
  const image = startPicture(frame, source);
  const { strips, report } = frame.retained.get(LayerBudget).plan(frame, source.settings.transparency, 3);
  for (const strip of strips)
    composite(frame, source, captureLayers(frame, source, strip, report), { shader, bindings: {} }, image);
  return { image };
}
