import { choice, number, orWord, type ValuesOf } from '../setting-fields.ts';

export const dofFields = {
  method: choice(['off'], 'How depth of field is drawn.'),
  focus: orWord('auto', number(1, { min: 1e-9, max: 1e12 }, 'The distance that is sharp, in scene units.')),
  fStop: number(2.8, { min: 0.01, max: 1e6 }, 'The focal length over the diameter of the aperture.'),
  sensorHeightMm: number(24, { min: 0.1, max: 1e5 }, 'With the field of view, it gives the focal length.'),
};

export type DofSettings = ValuesOf<typeof dofFields>;
