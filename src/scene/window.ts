/** A screen rectangle in normalised device coordinates, with x and y from -1 to 1. */
export type Window = readonly [left: number, bottom: number, right: number, top: number];

export const WHOLE_PICTURE: Window = [-1, -1, 1, 1];

export const unionOf = (a: Window, b: Window): Window => [
  Math.min(a[0], b[0]),
  Math.min(a[1], b[1]),
  Math.max(a[2], b[2]),
  Math.max(a[3], b[3]),
];
