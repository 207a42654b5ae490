import * as v from 'valibot';
import { messageOf, PellucidError } from '../errors.ts';
import { recolors } from '../passes/xray/recipes.ts';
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
  const unpinned = new Map<string, SceneObject[]>();
  for (const object of [...scene.objects()].reverse()) {
    const namesakes = unpinned.get(object.name) ?? [];
    namesakes.push(object);
    unpinned.set(object.name, namesakes);
  }
  return parse(json, fileName).flatMap(({ name, opacity, color }) =>
    unpinned.get(name)?.pop()?.set({ pinnedOpacity: opacity, color }) ? [] : [name],
  );
}

function parse(
  json: string,
  file: string | undefined,
): { name: string; opacity: number; color?: [number, number, number] }[] {
  const refuse = (reason: string): PellucidError => new PellucidError('malformed-file', reason, { file });
  let data: unknown;
  try {
    data = JSON.parse(json.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw refuse(`This is not JSON, or it is cut off: ${messageOf(error)}`);
  }
  if (!v.is(v.object({ format: v.literal(FORMAT), version: v.number() }), data))
    throw refuse(`This is not an opacity file: its format is not "${FORMAT}".`);
  if (data.version > VERSION)
    throw refuse(`This opacity file has version ${data.version}. Update Pellucid to open it.`);

  const upTo = (max: number) => v.pipe(v.number(), v.minValue(0), v.maxValue(max));
  const entry = v.object({
    name: v.string(),
    opacity: upTo(1),
    color: v.optional(v.strictTuple([upTo(255), upTo(255), upTo(255)])),
  });
  const result = v.safeParse(v.object({ objects: v.array(entry) }), data);
  if (!result.success) throw refuse(`${v.getDotPath(result.issues[0])}: ${result.issues[0].message}.`);
  return result.output.objects;
}
