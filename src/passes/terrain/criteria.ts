import type { RenderGraph } from '../../gpu/graph.ts';
import type { BufferHandle } from '../../gpu/handles.ts';
import { type HeightField, heightRangeOf } from '../../scene/terrain/height-field.ts';
import type { GpuTerrain, Rule } from './gpu-terrain.ts';
import type { TerrainSettings } from './settings.ts';

export type Criterion = TerrainSettings['criterion'];

const ERROR_SHARE_OF_RANGE = 1 / 500;
/** Above 1, so that light alone splits nothing, whatever alpha is. */
const INDICATOR_TOLERANCE = 2;

/** The threshold on a criterion's importances when none is set. Those of `perceptual` are multiples of what is allowed. */
export function usualThreshold(criterion: Criterion, fields: readonly HeightField[]): number {
  if (criterion === 'perceptual') return 1;
  if (criterion === 'curvature-light') return INDICATOR_TOLERANCE;
  return ERROR_SHARE_OF_RANGE * Math.max(...fields.map(heightRangeOf)) || 1;
}

/** The pyramid that a criterion starts from. */
export function importancesFor(
  graph: RenderGraph,
  terrain: GpuTerrain,
  criterion: Criterion,
  rule: Rule,
): BufferHandle {
  return criterion === 'curvature-light' ? terrain.indicators(graph, rule) : terrain.errors(graph);
}
