import type { Rgb } from './color.ts';

/** Apart from `material.ts`, so that a reader can name it without the parser of CSS colours. */
export const DEFAULT_COLOR: Rgb = [204, 204, 204];
