// A build ships each WGSL file once, however many shaders include it. This joins a shader's files again, as it loads.
import type { Layout, StructLayout } from './layout.ts';
import type { Declaration, EntryPoint, Shader, Stage } from './shader.ts';

/** Stands for a resource's group and binding, which differ between the shaders that include its file. */
export const UNNUMBERED = '@@';

/** One file, with the reflection of what it declares. A member that follows the one before without a gap has no offset. */
export interface ShaderFile extends Partial<Pick<Shader, 'overrides' | 'structs' | 'constants' | 'vectors'>> {
  readonly path: string;
  /** One line. */
  readonly code: string;
  /** In the order of the code. */
  readonly resources?: Readonly<Record<string, Omit<Declaration, 'binding'>>>;
}

/** `uses` are bindings, and `overrides` are places among those of all the files. */
export type ShippedEntry = readonly [
  stage: Stage,
  workgroupSize: readonly number[],
  uses: readonly number[],
  overrides: readonly number[],
];

export function joinShader(
  files: readonly ShaderFile[],
  shipped: Readonly<Record<string, ShippedEntry>>,
): Shader {
  const resources = files.flatMap((file) => Object.entries(file.resources ?? {}));
  const overrides = files.flatMap((file) => file.overrides ?? []);
  const merged = (key: 'structs' | 'constants' | 'vectors') =>
    Object.assign({}, ...files.map((file) => file[key]));

  const declarations: Record<string, Declaration> = {};
  const use = (binding: number): string => {
    const [name, resource] = resources[binding];
    const { layout } = resource as { layout?: Layout };
    declarations[name] = {
      ...resource,
      binding,
      ...(layout && { layout: withOffsets(layout) }),
    } as Declaration;
    return name;
  };
  const entries: Record<string, EntryPoint> = {};
  for (const [name, [stage, workgroupSize, uses, reached]] of Object.entries(shipped))
    entries[name] = {
      stage,
      workgroupSize,
      uses: uses.map(use),
      overrides: reached.map((i) => overrides[i]),
    };

  let binding = 0;
  return {
    path: files[0].path,
    version: 0,
    code: files
      .map(({ code }) => code.replaceAll(UNNUMBERED, () => `@group(0)@binding(${binding++})`))
      .join('\n'),
    files: files.map(({ path }) => [path, 1]),
    declarations,
    entries,
    overrides,
    structs: withOffsetsIn(merged('structs')),
    constants: merged('constants'),
    vectors: merged('vectors'),
  };
}

const withOffsetsIn = (structs: Shader['structs']): Shader['structs'] =>
  Object.fromEntries(
    Object.entries(structs).map(([name, struct]) => [name, withOffsets(struct) as StructLayout]),
  );

function withOffsets(layout: Layout): Layout {
  if ('element' in layout) return { ...layout, element: withOffsets(layout.element) };
  if (!('members' in layout)) return layout;
  let end = 0;
  const members = Object.entries(layout.members).map(([name, member]) => {
    const { offset = end } = member;
    end = offset + member.size;
    return [name, { ...withOffsets(member), offset }];
  });
  return { ...layout, members: Object.fromEntries(members) };
}
