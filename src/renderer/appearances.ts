import { distinctColor } from '../scene/color.ts';
import type { Material } from '../scene/material.ts';
import type { Mesh } from '../scene/mesh.ts';
import type { DeviceSession } from './device-session.ts';
import type { Settings } from './settings/schema.ts';
import type { ObjectAppearance } from './stats.ts';

/** How each object is drawn. One with several materials is described by the one that has the most triangles. */
export async function readAppearances(
  { scene }: DeviceSession,
  settings: Settings,
): Promise<ObjectAppearance[]> {
  return Array.from(scene.source.objects(), (object) => {
    const { id, name } = object;
    const material = mainMaterialOf(object.mesh);
    const color = object.color ?? (settings.colors === 'distinct' ? distinctColor(id) : material.color);
    const ownOpacity = object.opacity * (material.alphaMode === 'blend' ? material.opacity : 1);
    return {
      id,
      name,
      color,
      opacity: settings.xray.technique === 'off' ? ownOpacity : (object.pinnedOpacity ?? 0.5),
    };
  });
}

function mainMaterialOf({ parts }: Mesh): Material {
  return parts.reduce((main, part) => (part.triangles > main.triangles ? part : main)).material;
}
