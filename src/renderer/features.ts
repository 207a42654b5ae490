// Every part that a frame may use: when it is on, and where it is downloaded from.

import { type Frame, isSketch } from '../frame/frame.ts';
import { usesDebugViews, usesShaderSources } from '../passes/debug/settings.ts';
import { usesDof } from '../passes/dof/settings.ts';
import { usesFocus } from '../passes/focus/settings.ts';
import { usesAo, usesEdges, usesShadows } from '../passes/lighting/settings.ts';
import { hasLines } from '../passes/lines/settings.ts';
import { showsGaze, usesGaze } from '../passes/perception/settings.ts';
import { usesRefinement } from '../passes/refine/settings.ts';
import { hasTerrain } from '../passes/terrain/settings.ts';
import { approximatesInMotion } from '../passes/transparency/settings.ts';
import { surfaceSource } from '../passes/visibility/meshes.ts';
import { cullsByWorkgroup, needsProxies, usesImpostors, usesProxies } from '../passes/visibility/settings.ts';
import type { Recipe } from '../passes/xray/recipes.ts';
import { usesPerObjectRecipe, usesXray } from '../passes/xray/settings.ts';
import { isPrepared } from '../scene/lod/prepared.ts';
import type { Scene } from '../scene/scene.ts';
import { usesPbr } from '../shading/settings.ts';
import { hasCaps } from '../surfaces/section.ts';
import { bundled, type Feature, lazy, type ViewKind } from './feature.ts';
import type { Settings } from './settings/schema.ts';

/** A sketch only hints at x-ray, which takes little code. A scene that needs no stand-in begins with a proper picture. */
const afterHint = (settings: Settings, scene: Scene): ViewKind =>
  usesXray(settings) && !scene.meshes.every(isPrepared) ? 'still' : 'sketch';
/** Only lighting by pixel can draw them. */
export const hasPoints = ({ meshes }: Scene): boolean =>
  meshes.some((mesh) => mesh.pointRadius !== undefined);
const hasCells = (_: Settings, { cells }: Scene): boolean => cells.length > 0;
const always = (): boolean => true;

export const FEATURES = {
  terrain: lazy(hasTerrain, () => import('../passes/terrain/select-terrain.ts')),
  caps: lazy(hasCaps, () => import('../passes/section/caps.ts')),
  meshes: bundled({ surfaceSource }),
  portals: lazy(hasCells, () => import('../scene/portal-graph.ts')),
  proxies: lazy(
    usesProxies,
    () => import('../passes/visibility/proxies.ts'),
    (_, scene) => (needsProxies(scene) ? 'sketch' : 'moving'),
  ),
  impostors: lazy(
    usesImpostors,
    () => import('../passes/visibility/impostors/impostors.ts'),
    () => 'moving',
  ),
  hiZ: lazy(always, () => import('../passes/visibility/hi-z.ts'), afterHint),
  pixelLit: lazy(
    always,
    () => import('../shaders/visibility/clusters/pixel-lit.wgsl'),
    (settings, scene) => (hasPoints(scene) ? 'sketch' : afterHint(settings, scene)),
  ),
  workgroupCulling: lazy(cullsByWorkgroup, () => import('../passes/visibility/emit-by-workgroup.ts')),
  lines: lazy(hasLines, () => import('../passes/lines/lines.ts')),

  shaderSources: lazy(usesShaderSources, () => import('../gpu/shader-sources.ts')),
  pbr: lazy(usesPbr, () => import('../passes/pbr/pbr.ts')),
  gaze: lazy(usesGaze, () => import('../passes/perception/perception.ts')),
  transparency: lazy(always, () => import('../passes/transparency/blend.ts'), afterHint),
  interlacing: lazy(
    ({ transparency }) => approximatesInMotion(transparency),
    () => import('../passes/transparency/interlace.ts'),
    () => 'moving',
  ),
  xray: lazy(usesXray, () => import('../passes/xray/xray.ts'), afterHint),
  perObjectXray: lazy(usesPerObjectRecipe, () => import('../passes/xray/per-object-recipes.ts'), afterHint),

  shadows: lazy(usesShadows, () => import('../passes/lighting/shadows.ts')),
  ambientOcclusion: lazy(usesAo, () => import('../passes/lighting/ambient-occlusion.ts')),
  edges: lazy(usesEdges, () => import('../passes/lighting/edges.ts')),

  focus: lazy(usesFocus, () => import('../passes/focus/focus.ts')),
  depthOfField: lazy(usesDof, () => import('../passes/dof/depth-of-field.ts')),
  debugViews: lazy(usesDebugViews, () => import('../passes/debug/debug-views.ts')),
  refinement: lazy(usesRefinement, () => import('../passes/refine/refine.ts')),
  antialiasing: lazy(
    ({ antialias }) => antialias,
    () => import('../passes/image/antialias.ts'),
    afterHint,
  ),
  gazeMarker: lazy(showsGaze, () => import('../passes/perception/perception.ts')),
};

/** The features that these settings and this scene need, and that have not arrived yet. */
export function missingFeatures(settings: Settings, scene: Scene, view: ViewKind): Feature<unknown>[] {
  return Object.values(FEATURES).filter((feature) => feature.isMissing(settings, scene, view));
}

export async function loadFeatures(settings: Settings, scene: Scene, view: ViewKind): Promise<void> {
  await Promise.all(missingFeatures(settings, scene, view).map((feature) => feature.load()));
}

export function xrayRecipeFor(settings: Settings, scene: Scene): Recipe | undefined {
  const more = FEATURES.perObjectXray.for(settings, scene)?.recipes;
  return FEATURES.xray.for(settings, scene)?.recipeFor(settings.xray, more);
}

/** Whether x-ray is only hinted at, by blending faint surfaces: in a sketch, and until its code has arrived. */
export const hintsAtXray = (frame: Frame, settings: Settings): boolean =>
  usesXray(settings) && (isSketch(frame) || !FEATURES.xray.for(settings, frame.scene.source));
