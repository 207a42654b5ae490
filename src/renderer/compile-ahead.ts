// Compiling is most of a cold start. It can begin before any mesh is resident, from the scene's materials alone.

import type { Frame } from '../frame/frame.ts';
import { surfaceSource } from '../passes/visibility/meshes.ts';
import { usesXray } from '../passes/xray/settings.ts';
import { isPrepared } from '../scene/lod/prepared.ts';
import type { Scene } from '../scene/scene.ts';
import { usesPbr } from '../shading/settings.ts';
import { drawOpaque } from '../surfaces/opaque.ts';
import { mixLayers } from './mix-layers.ts';
import { selectorFor } from './select-surfaces.ts';
import type { Settings } from './settings/schema.ts';

/** A smaller scene is drawable before a shader could compile. */
const MIN_TRIANGLES = 100_000;

export const takesLongToPrepare = ({ triangleCount, isPacked, meshes }: Scene): boolean =>
  triangleCount >= MIN_TRIANGLES && !isPacked && !meshes.every(isPrepared);

/**
 * The passes that the first picture is sure to have, or else the finished one. Returns false if it left out draws whose
 * code has yet to arrive. Those of `pbr` and of an x-ray technique are always left to their frames.
 */
export function declareAhead(begun: Frame, settings: Settings, isFirstPicture: boolean): boolean {
  const { source, meshes } = begun.scene;
  for (const { parts, colors, pointRadius, indices } of source.meshes) {
    const isCloud = pointRadius !== undefined;
    if (indices.length === 0 && !isCloud) continue;
    for (const { material } of parts)
      meshes.materials.expect({
        material,
        hasVertexColors: colors !== undefined,
        pointRadius: Number(isCloud),
      });
  }
  // Stand-ins are few enough for any capacity.
  const scene = begun.scene.expecting(isFirstPicture ? 1 : source.triangleCount);
  const frame = { ...begun, scene, isFirstPicture, isMainView: true };
  const selector = selectorFor(frame, settings);
  const { select, selectLate } = surfaceSource(frame, selector);
  const early = select();
  if (usesPbr(settings) || (usesXray(settings) && !isFirstPicture)) return true;
  const hasDetails = Object.values(meshes.materials.kinds).some((kinds) => kinds.has('detailed'));
  if (hasDetails && !selector.request.pixelLit && !usesXray(settings)) return false;
  const opaque = drawOpaque(frame, early.opaque, settings);
  const { layered } = selectLate?.(opaque) ?? early;
  mixLayers(frame, { drawables: layered, opaque, settings }, false);
  return true;
}
