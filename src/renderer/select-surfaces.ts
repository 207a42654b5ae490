// Turns the settings into what each kind of surface selects for one view.

import { type Frame, isSketch } from '../frame/frame.ts';
import { showsGaze } from '../passes/perception/settings.ts';
import { withoutGaze } from '../passes/perception/tolerance.ts';
import { isFullQuality } from '../passes/refine/settings.ts';
import type { LayerSource } from '../passes/transparency/capture.ts';
import { THREAD_KERNELS } from '../passes/visibility/cluster-draws.ts';
import { type SelectionRequest, Selector } from '../passes/visibility/select.ts';
import { recolors } from '../passes/xray/settings.ts';
import { drawOpaque } from '../surfaces/opaque.ts';
import { describeSection } from '../surfaces/section.ts';
import { joinSurfaces, type SurfaceSource, type Surfaces } from '../surfaces/surface-source.ts';
import { type Feature, modulesOf } from './feature.ts';
import { FEATURES, hasPoints, hintsAtXray, xrayRecipeFor } from './features.ts';
import type { Settings } from './settings/schema.ts';

/** The exports of a module that draws a kind of geometry. */
interface SurfaceKind {
  surfaceSource(frame: Frame, selector: Selector, settings: Settings): SurfaceSource;
}

/** So faint that the order of surfaces hardly shows. */
const HINT_OPACITY = 0.15;

/** Terrain comes first, since it hides the most. */
const SURFACES: Feature<SurfaceKind>[] = [FEATURES.terrain, FEATURES.caps, FEATURES.meshes, FEATURES.lines];

/** Everything in a further view, for capturing as layers, with nothing opaque to hide any. */
export function selectAsLayers(
  frame: Frame,
  settings: Settings,
  overrides: Partial<SelectionRequest> = {},
): LayerSource {
  const { opaque, layered } = selectSurfaces(frame, settings, overrides);
  return { drawables: [...opaque, ...layered], opaque: drawOpaque(frame, [], settings), settings };
}

export function selectSurfaces(
  frame: Frame,
  settings: Settings,
  overrides: Partial<SelectionRequest>,
): Surfaces {
  return joinSurfaces(sourcesFor(frame, settings, overrides).sources.map((source) => source.select()));
}

/** Sets up every kind of surface for one view. They share one selector, and so choose their detail alike. */
export function sourcesFor(
  frame: Frame,
  settings: Settings,
  overrides: Partial<SelectionRequest>,
): { sources: SurfaceSource[]; windows: Selector['windows'] } {
  const selector = selectorFor(frame, settings, overrides);
  const sources = modulesOf(SURFACES, settings, frame.scene.source).map((kind) =>
    kind.surfaceSource(frame, selector, settings),
  );
  return { sources, windows: selector.windows };
}

export function selectorFor(
  frame: Frame,
  settings: Settings,
  overrides?: Partial<SelectionRequest>,
): Selector {
  const { culling, lod, debug, xray } = settings;
  const scene = frame.scene.source;
  const isHint = hintsAtXray(frame, settings);
  const recipe = isHint ? undefined : xrayRecipeFor(settings, scene);
  const shown = showsGaze(settings) ? 'level' : debug.view;
  return new Selector(frame, {
    culling,
    lod,
    shading: plainShadingOf(frame, settings),
    layers: isHint ? 'all' : (recipe?.layers ?? 'translucent'),
    layerOpacity: isHint ? HINT_OPACITY : xray.opacity,
    section: describeSection(frame, settings),
    colorBy:
      shown === 'level' || shown === 'cluster' ? shown : recipe && recolors(xray) ? 'white' : 'material',
    isSeenFromElsewhere: false,
    perception: FEATURES.gaze.for(settings, scene)?.describePerception(frame, settings) ?? withoutGaze(frame),
    kernels: FEATURES.workgroupCulling.for(settings, scene)?.kernels ?? THREAD_KERNELS,
    HiZ: FEATURES.hiZ.for(settings, scene)?.HiZ,
    pixelLit: isHint && !hasPoints(scene) ? undefined : FEATURES.pixelLit.for(settings, scene)?.default,
    ...overrides,
  });
}

/** The shading whose choice between vertices and pixels holds for plain materials. */
function plainShadingOf(frame: Frame, settings: Settings): Settings['shading'] {
  const { shading } = settings;
  if (isSketch(frame) && shading !== 'wireframe') return 'flat';
  return shading === 'pbr' && !isFullQuality(frame, settings) ? 'lit' : shading;
}
