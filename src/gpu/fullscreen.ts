import shader from '../shaders/common/fullscreen.wgsl';
import type { Geometry } from './render-pass.ts';

/** Runs a fragment program once for each pixel. */
export const FULLSCREEN: Geometry = { vertex: { shader, entry: 'coverScreen', bindings: {} }, count: 3 };
