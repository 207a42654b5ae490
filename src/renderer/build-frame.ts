// The order of a frame, from top to bottom. No other file knows it.

import type { Frame } from '../frame/frame.ts';
import type { TextureHandle } from '../gpu/handles.ts';
import { FrozenView } from '../passes/debug/frozen-view.ts';
import { withoutGaze } from '../passes/perception/tolerance.ts';
import { isFullQuality } from '../passes/refine/settings.ts';
import { usesXray } from '../passes/xray/settings.ts';
import type { DrawnScene } from '../surfaces/drawn-scene.ts';
import { type Effect, joinWants, type OpaqueEffect, type Wants } from '../surfaces/effect.ts';
import { drawBlended, drawMoreOpaque, drawOpaque } from '../surfaces/opaque.ts';
import { joinSurfaces } from '../surfaces/surface-source.ts';
import type { CustomPass } from './custom-pass.ts';
import { type Feature, modulesOf } from './feature.ts';
import { FEATURES } from './features.ts';
import { mixLayers } from './mix-layers.ts';
import { selectSurfaces, sourcesFor } from './select-surfaces.ts';
import type { Settings } from './settings/schema.ts';

/** In the order that they change the colour of opaque surfaces. */
const OPAQUE_EFFECTS: Feature<OpaqueEffect<Settings>>[] = [
  FEATURES.shadows,
  FEATURES.ambientOcclusion,
  FEATURES.edges,
];

/** In the order that they change the picture. */
const EFFECTS: Feature<Effect<Settings>>[] = [
  FEATURES.focus,
  FEATURES.depthOfField,
  FEATURES.debugViews,
  FEATURES.refinement,
  FEATURES.antialiasing,
  FEATURES.gazeMarker,
];

/** Lays out one frame, and returns its picture. The graph drops the passes whose results nobody reads. */
export function buildFrame(begun: Frame, given: Settings, customPasses: Iterable<CustomPass>): TextureHandle {
  begun.graph.gpu.sourceOf = FEATURES.shaderSources.for(given, begun.scene.source)?.asWritten;
  const frame = {
    ...begun,
    lightModel: FEATURES.pbr.for(given, begun.scene.source)?.lightModelFor(begun, given),
  };
  const refinement = FEATURES.refinement.for(given, frame.scene.source);
  const settings = refinement && frame.sample ? refinement.settingsForSample(given, frame.sample) : given;
  const effects = modulesOf(EFFECTS, settings, frame.scene.source);
  const scene = drawScene(
    frame,
    settings,
    effects.map((effect) => effect.wantsOf?.(settings)),
  );

  let { image } = scene;
  for (const effect of effects) image = effect.drawEffect(frame, { ...scene, image }, settings);

  const { worldOrigin, uniform } = frame.view;
  const targets = { depth: scene.opaque.depth, clipFromWorld: uniform.clipFromWorld, worldOrigin };
  for (const pass of customPasses) image = pass(frame.graph, { ...targets, image }) ?? image;
  return image;
}

/** Selects surfaces and draws the opaque ones, in two phases where occlusion culls. Then mixes the layers in. */
function drawScene(
  frame: Frame,
  settings: Settings,
  wanted: readonly (Wants | undefined)[] = [],
): DrawnScene {
  const { graph } = frame;
  const opaqueEffects = isFullQuality(frame, settings)
    ? modulesOf(OPAQUE_EFFECTS, settings, frame.scene.source)
    : [];
  const wants = joinWants([...wanted, ...opaqueEffects.map((effect) => effect.wantsOf?.(settings))]);
  const otherViews = otherViewsFor(settings);
  const isFrozen = settings.debug.freezeCulling;
  const xray = wants.layers || isFrozen ? undefined : FEATURES.xray.for(settings, frame.scene.source);
  const ghosted = xray?.drawWithoutLists(frame, settings, (view, request) =>
    selectSurfaces(view, settings, request),
  );
  if (ghosted)
    return {
      ...ghosted,
      opaque: drawOpaque(frame, [], settings, wants.objects),
      windows: undefined,
      ...otherViews,
    };

  const culled = isFrozen ? frame.retained.get(FrozenView).of(frame) : frame;
  const culling = { ...settings.culling, occlusion: settings.culling.occlusion && !wants.hidden };
  const { source } = frame.scene;
  const drawsAgain = wants.hidden || isFrozen || opaqueEffects.length > 0 || settings.debug.view !== 'off';
  const { sources, windows } = sourcesFor(culled, settings, {
    culling,
    isSeenFromElsewhere: isFrozen,
    chooseProxies: wants.hidden ? undefined : FEATURES.proxies.for(settings, source)?.chooseProxies,
    chooseImpostors: drawsAgain ? undefined : FEATURES.impostors.for(settings, source)?.chooseImpostors,
  });

  const early = joinSurfaces(sources.map((source) => source.select()));
  const drawn = graph.group('geometry', () => drawOpaque(culled, early.opaque, settings, wants.objects));
  const late = joinSurfaces(sources.flatMap((source) => source.selectLate?.(drawn) ?? []));
  const surfaces = joinSurfaces([early, late]);
  graph.group('geometry', () => {
    drawMoreOpaque(culled, late.opaque, settings, drawn);
    drawBlended(culled, 'fading levels', surfaces.fading, settings, drawn);
  });
  let opaque = isFrozen ? drawOpaque(frame, surfaces.opaque, settings, wants.objects) : drawn;

  if (!usesXray(settings))
    opaque = FEATURES.pbr.for(settings, frame.scene.source)?.withBackdrop(frame, opaque, settings) ?? opaque;

  for (const effect of opaque.isEmpty ? [] : opaqueEffects) {
    const scene = { opaque, surfaces, ...otherViews };
    opaque = { ...opaque, color: graph.group('lighting', () => effect.drawOnOpaque(frame, scene, settings)) };
  }

  const layered = { drawables: surfaces.layered, opaque, settings };
  const composited = graph.group('layers', () => mixLayers(frame, layered, wants.layers ?? false));

  return { ...composited, opaque, surfaces, windows, ...otherViews };
}

/** A further view may be finished on the GPU, as one from the lens is, so the CPU cannot follow it through portals. */
function otherViewsFor(given: Settings): Pick<DrawnScene, 'drawOtherView' | 'selectOtherView'> {
  const settings = { ...given, culling: { ...given.culling, portals: false } };
  return {
    drawOtherView: (other) => drawScene(other, settings),
    selectOtherView(other, coarseness = 1) {
      const lod = { ...settings.lod, errorPx: coarseness * settings.lod.errorPx };
      return selectSurfaces(other, settings, { lod, perception: withoutGaze(other) });
    },
  };
}
