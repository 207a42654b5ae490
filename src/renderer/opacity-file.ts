import { PellucidError } from '../errors.ts';
import { DAMAGED_AT, parseOfKind } from '../json.ts';
import { recolors } from '../passes/xray/settings.ts';
import type { Scene } from '../scene/scene.ts';
import type { SceneObject } from '../scene/scene-object.ts';
import type { Renderer } from './renderer.ts';

const FORMAT = 'pellucid-opacities';
const VERSION = 1;

/** The opacities that the last frame was drawn with, as JSON. Colours are included where x-ray chose them. */
export async function saveOpacities(renderer: Renderer): Promise<string> {
  const hasColors = recolors(renderer.settings.xray);
  const objects = (await renderer.readAppearances()).map(({ color, ...rest }) =>
    hasColors ? { ...rest, color } : rest,
  );
  return `{"format":"${FORMAT}","version":${VERSION},"objects":[\n${objects.map((object) => JSON.stringify(object)).join(',\n')}\n]}\n`;
}

/**
 * Pins each object of the scene to its saved opacity. Objects are matched by name, and those of one name in
 * order, so a file outlives changes to the model. Returns the names that matched nothing. A bad file changes nothing.
 */
export function loadOpacities(scene: Scene, json: string, fileName?: string): string[] {
  const objects = parseSaved(json, fileName);
  const unpinned = new Map<string, SceneObject[]>();
  for (const object of [...scene.objects()].reverse()) {
    const namesakes = unpinned.get(object.name) ?? [];
    namesakes.push(object);
    unpinned.set(object.name, namesakes);
  }
  return objects.flatMap(({ name, opacity, color }) =>
    unpinned.get(name)?.pop()?.set({ pinnedOpacity: opacity, color }) ? [] : [name],
  );
}

type Saved = { name: string; opacity: number; color?: [number, number, number] };

/** `loadOpacities` cannot wait for a download, so a schema library would be part of every page's first one. */
function parseSaved(json: string, file: string | undefined): Saved[] {
  const { objects } = parseOfKind({ format: FORMAT, noun: 'an opacity file' }, json, file) as {
    objects: Saved[];
  };
  const check = (holds: boolean, path: string, expected: string): void => {
    if (!holds)
      throw new PellucidError('malformed-file', `${DAMAGED_AT}${path}: It must be ${expected}.`, { file });
  };
  const isUpTo = (max: number, value: unknown): boolean =>
    typeof value === 'number' && value >= 0 && value <= max;
  check(Array.isArray(objects), 'objects', 'a list');
  for (const [i, object] of objects.entries()) {
    const { name, opacity, color = [0, 0, 0] } = object ?? {};
    const isColor = Array.isArray(color) && color.length === 3 && color.every((byte) => isUpTo(255, byte));
    check(typeof name === 'string', `objects.${i}.name`, 'text');
    check(isUpTo(1, opacity), `objects.${i}.opacity`, 'a number from 0 to 1');
    check(isColor, `objects.${i}.color`, 'three numbers from 0 to 255');
  }
  return objects;
}
