import type { MaterialData } from '../../material.ts';

const matte = (name: string, color: string, roughness = 0.85): MaterialData => ({ name, color, roughness });

export const PLASTER = matte('plaster', '#ece6db');
export const WHITE = matte('white', '#f4f2ee', 0.5);
export const CONCRETE = matte('concrete', '#b9b5ad');
export const OAK = matte('oak', '#cf9f66', 0.6);
export const PALE_OAK = matte('pale oak', '#dcc29c', 0.6);
export const WALNUT = matte('walnut', '#7a4e32', 0.55);
export const CHARCOAL = matte('charcoal', '#33383f', 0.6);
export const SLATE = matte('slate', '#6b7683');
export const TEAL = matte('teal', '#2c8587');
export const NAVY = matte('navy', '#34517c');
export const MUSTARD = matte('mustard', '#e2a832');
export const TERRACOTTA = matte('terracotta', '#c8603f');
export const SAGE = matte('sage', '#9db398');
export const SKY = matte('sky', '#a9c0d0');
export const SAND = matte('sand', '#e0cfb2');
export const LEAF = matte('leaf', '#3f8348', 0.55);
export const YOUNG_LEAF = matte('young leaf', '#6aa84f', 0.55);
export const SOIL = matte('soil', '#43332a');
export const STEEL: MaterialData = { name: 'steel', color: '#c3c8cd', metallic: 0.5, roughness: 0.35 };
export const BRASS: MaterialData = { name: 'brass', color: '#d0a650', metallic: 0.6, roughness: 0.35 };
export const SCREEN: MaterialData = { name: 'screen', color: '#15222f', emissive: '#3f77a8', roughness: 0.3 };
export const SCREEN_PANEL: MaterialData = { name: 'screen panel', color: '#202830', emissive: '#cfe2f0' };
export const LIGHT: MaterialData = { name: 'light', color: '#fff6e2', emissive: '#ffeecb' };
export const GLASS: MaterialData = { name: 'glass', color: '#a8d4e6', opacity: 0.25, roughness: 0.1 };

/** For books, pictures and cushions. */
export const ACCENTS = [TEAL, NAVY, MUSTARD, TERRACOTTA, SAND] as const;
