import { choice, color, number, toggle, type ValuesOf } from './fields.ts';
import { cullingFields, lodFields } from './visibility.ts';
import { xrayFields } from './xray.ts';

/** Every setting. Types, defaults, checks, the viewer's panel, URLs, `--set` and the reference page come from here. */
export const SETTING_FIELDS = {
  shading: choice(['lit', 'flat', 'wireframe'], '`flat` writes each colour as it is, with no light.'),
  colors: choice(['material', 'distinct'], '`distinct` gives each object a repeatable colour of its own.'),
  background: color('#f4f5f7', 'What shows where there is no surface.', ['transparent']),
  antialias: toggle(true, 'Smooths the edges of opaque and transparent surfaces alike.'),
  metersPerUnit: number(1, { min: 1e-9, max: 1e9 }, 'The length of one scene unit.'),
  sun: {
    azimuth: number(
      140,
      { min: -360, max: 360 },
      'Where the sun stands, in degrees clockwise from north (-z).',
    ),
    elevation: number(50, { min: -90, max: 90 }, 'Its height above the horizon, in degrees.'),
  },
  transparency: {
    method: choice(['capture', 'peel'], '`peel` finds layers by depth peeling, a slow baseline.'),
    peels: number(25, { min: 1, max: 128, integer: true }, 'How many layers `peel` finds.'),
    budgetMb: number(
      128,
      { min: 0.01, max: 4096 },
      'Most memory for captured layers. Beyond it the picture is drawn in strips.',
    ),
  },
  xray: xrayFields,
  culling: cullingFields,
  lod: lodFields,
};

/** The value of every setting. */
export type Settings = ValuesOf<typeof SETTING_FIELDS>;

type DeepPartial<T> = { readonly [Key in keyof T]?: T[Key] extends object ? DeepPartial<T[Key]> : T[Key] };

/** Some settings. Those that are left out keep their values. */
export type SettingsPatch = DeepPartial<Settings>;
