import shader from '../../shaders/xray/mix.wgsl';
import { Greedy } from './greedy.ts';
import { MedianWeights } from './median-weights.ts';
import type { Recipe, Recipes } from './recipes.ts';

const { MIX_PAINTED, MIX_OBJECT_WEIGHTS } = shader.constants;
const GREEDY: Recipe = { mix: MIX_PAINTED, layers: 'nearest', Chooser: Greedy, needsSorted: true };
const BY_MEDIAN: Recipe = { mix: MIX_OBJECT_WEIGHTS, layers: 'all', Chooser: MedianWeights };

/** The published techniques that choose something for each object. */
export const recipes: Recipes = {
  'object-decreasing': BY_MEDIAN,
  'object-increasing': BY_MEDIAN,
  greedy: GREEDY,
  'greedy-contours': { ...GREEDY, isOutlined: true },
};
