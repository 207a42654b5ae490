import { choice } from './fields.ts';

export const xrayFields = {
  technique: choice(['off', 'uniform'], 'How opacities are chosen so that hidden objects show.'),
};
