import type { Frame } from '../frame.ts';
import type { Surfaces } from '../geometry/drawable.ts';
import { NO_SURFACES } from '../geometry/visible-surfaces.ts';
import type { Selector } from '../visibility/select.ts';
import type { TerrainSettings } from './settings.ts';

export function selectTerrain(
  _frame: Frame,
  _selector: Selector,
  _settings: { readonly terrain: TerrainSettings },
): Surfaces {
  return NO_SURFACES;
}
