import { number, toggle, type ValuesOf } from '../setting-fields.ts';

export const gazeFields = {
  enabled: toggle(false, 'Spends detail where the viewer looks.'),
  x: number(0.5, { min: 0, max: 1 }, 'Where the viewer looks, from the left.'),
  y: number(0.5, { min: 0, max: 1 }, 'Where the viewer looks, from the top.'),
};

export type GazeSettings = ValuesOf<typeof gazeFields>;
