import type { Rgb } from '../../scene/color.ts';
import type { MaterialData } from '../../scene/material.ts';
import { stemOf } from '../files/paths.ts';
import { clamp01 } from '../geometry/pack-mesh.ts';
import type { ModelFile } from '../model.ts';
import { quote, type ReadContext, type SideFileKind } from '../read-context.ts';
import { openingText } from '../text/encoding.ts';
import { type MtlBlock, parseMtl } from './parse-mtl.ts';
import type { ObjData } from './parse-obj.ts';

export interface ObjMaterial {
  readonly material: MaterialData;
  /** For faces without texture coordinates. */
  readonly untextured: MaterialData;
  readonly uvScale?: readonly [number, number];
  readonly uvOffset?: readonly [number, number];
}

const LIBRARY: SideFileKind = {
  noun: 'material library',
  accepts: (bytes) => /^[ \t]*newmtl\b/im.test(openingText(bytes, 1 << 16)),
  otherwise: 'defines no materials',
};

/** The materials that faces and lines use, by name. Whatever is missing is a warning. */
export async function loadMaterials(
  data: ObjData,
  file: ModelFile,
  context: ReadContext,
): Promise<Map<string, ObjMaterial>> {
  const used = new Set(data.groups.flatMap((group) => [...group.runs.keys()]));
  for (const byMaterial of data.lines.values()) for (const name of byMaterial.keys()) used.add(name);
  used.delete('');
  const libraries =
    data.libraries.length === 0 && used.size > 0 ? await unnamedLibrary(file, context) : data.libraries;
  const { blocks, complete } = await readLibraries(libraries, file, context);
  const usedBlocks = [...used].flatMap((name) => blocks.get(name) ?? []);
  const undefinedNames = [...used].filter((name) => !blocks.has(name));
  if (complete && undefinedNames.length > 0) {
    const names = undefinedNames.slice(0, 5).map(quote).join(', ');
    const more = undefinedNames.length > 5 ? ` and ${undefinedNames.length - 5} more` : '';
    context.warn(`No material library defines ${names}${more}.`, { file: file.name });
  }

  // Some exporters write `d` the wrong way round. Nobody means a whole model to be invisible.
  const allInvisible = usedBlocks.length === used.size && usedBlocks.every((block) => opacityOf(block) === 0);
  const hasMaps = usedBlocks.some(({ maps }) => maps.size > 0);
  const textures = hasMaps ? new (await import('./textures.ts')).MtlTextures(context) : undefined;
  const materials = await Promise.all(
    usedBlocks.map(async (block) => {
      if (allInvisible)
        context.warn('Every material has "d 0". They are shown opaque.', { file: block.file.name });
      const untextured = withoutTextures(block, allInvisible ? 1 : opacityOf(block), context);
      return [
        block.name,
        (await textures?.addTo(untextured, block)) ?? { material: untextured, untextured },
      ] as const;
    }),
  );
  return new Map(materials);
}

/** For a file that uses materials, but has no `mtllib`: the MTL file of its own name, if there is one. */
async function unnamedLibrary(file: ModelFile, context: ReadContext): Promise<string[]> {
  const name = `${stemOf(file.name)}.mtl`;
  if (typeof (await context.findSideFile(name, file, LIBRARY)) === 'string') return [];
  context.warn(`It names no material library, so ${quote(name)} is used.`, { file: file.name });
  return [name];
}

async function readLibraries(
  statements: readonly string[],
  file: ModelFile,
  context: ReadContext,
): Promise<{ blocks: Map<string, MtlBlock>; complete: boolean }> {
  const blocks = new Map<string, MtlBlock>();
  let complete = true;
  // A statement may name several libraries, and a name may have spaces in it.
  const references = statements.flatMap((statement) => statement.split(/(?<=\.mtl"?)\s+/i));
  for (const reference of references.filter(Boolean)) {
    let library = await context.findSideFile(reference, file, LIBRARY);
    if (typeof library === 'string' && references.length === 1) {
      // Renaming both files leaves the old name inside the OBJ.
      const namesake = await context.findSideFile(`${stemOf(file.name)}.mtl`, file, LIBRARY);
      if (typeof namesake !== 'string') {
        context.warn(`${library} ${quote(namesake.name)} is used instead.`, { file: file.name });
        library = namesake;
      }
    }
    if (typeof library === 'string') {
      context.warn(library, { file: file.name });
      complete = false;
    } else for (const block of parseMtl(library, context)) blocks.set(block.name, block);
  }
  return { blocks, complete };
}

function colorOf(block: MtlBlock, key: string): Rgb | undefined {
  const numbers = block.numbers.get(key);
  if (!numbers) return undefined;
  // A few exporters write bytes. A glow may well be that far above 1.
  const isInBytes = key !== 'ke' && numbers.every(Number.isInteger) && numbers.some((value) => value > 16);
  const [r, g = r, b = r] = numbers.map((value) =>
    Math.round(255 * clamp01(isInBytes ? value / 255 : value)),
  );
  return [r, g, b];
}

const isBlack = (color: Rgb | undefined): boolean => color?.every((channel) => channel === 0) ?? false;

function opacityOf({ numbers }: MtlBlock): number {
  const dissolve = numbers.get('d')?.[0];
  if (dissolve !== undefined) return clamp01(dissolve);
  // `Tr` is transparency to most exporters and opacity to some, so 0 and 1 both mean opaque.
  return 1 - clamp01(numbers.get('tr')?.[0] ?? 0) || 1;
}

function roughnessOf(block: MtlBlock): number | undefined {
  const [given, exponent, model] = ['pr', 'ns', 'illum'].map((key) => block.numbers.get(key)?.[0]);
  if (given !== undefined) return clamp01(given);
  if (isBlack(colorOf(block, 'ks')) || model === 0 || model === 1) return 1;
  // The roughness whose highlight is as wide as that of this Blinn-Phong exponent.
  return exponent === undefined ? undefined : (2 / (Math.max(exponent, 0) + 2)) ** 0.25;
}

function withoutTextures(block: MtlBlock, opacity: number, context: ReadContext): MaterialData {
  const map = block.maps.get('map_kd');
  for (const key of block.maps.keys()) {
    const repeatsColor = block.maps.get(key)?.reference === map?.reference;
    if (!repeatsColor && key !== 'map_d')
      context.warn(`Skipped the ${quote(key)} textures.`, { file: block.file.name });
  }

  const diffuse = colorOf(block, 'kd');
  // Maya writes black where a texture gives the colour.
  const color = map && isBlack(diffuse) ? undefined : diffuse;
  return {
    name: block.name,
    color,
    opacity,
    roughness: roughnessOf(block),
    metallic: clamp01(block.numbers.get('pm')?.[0] ?? 0),
    emissive: block.maps.has('map_ke') ? undefined : colorOf(block, 'ke'),
  };
}
