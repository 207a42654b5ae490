import { choice, type ValuesOf } from '../setting-fields.ts';

export const terrainFields = {
  criterion: choice(
    ['perceptual', 'error', 'curvature-light'],
    'What decides where terrain gets its triangles.',
  ),
};

export type TerrainSettings = ValuesOf<typeof terrainFields>;
