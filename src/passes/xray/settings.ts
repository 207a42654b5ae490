import { choice, type ValuesOf } from '../setting-fields.ts';

export const xrayFields = {
  technique: choice(['off', 'uniform'], 'How opacities are chosen so that hidden objects show.'),
};

export type XraySettings = ValuesOf<typeof xrayFields>;
