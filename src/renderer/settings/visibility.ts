import { number, toggle } from './fields.ts';

export const cullingFields = {
  enabled: toggle(true, 'The master switch of every kind of culling.'),
  frustum: toggle(true, 'Skips what is outside the picture.'),
  portals: toggle(true, 'Skips cells that no open portal shows.'),
  occlusion: toggle(true, 'Skips what opaque surfaces hide.'),
  backFaces: toggle(true, 'Skips clusters and triangles that face away, before they are drawn.'),
  triangles: toggle(true, 'Skips triangles that cover no pixel centre.'),
  size: toggle(true, 'Skips objects smaller than `culling.minSizePx`.'),
  minSizePx: number(1, { min: 0, max: 1000 }, 'The least diameter on the screen that is drawn.'),
};

export const lodFields = {
  enabled: toggle(true, 'Draws simpler versions of meshes where the difference does not show.'),
  errorPx: number(1, { min: 0, max: 1000 }, 'How far a simplified surface may stray on the screen.'),
};
