import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';
import { type ShaderFile, type ShippedEntry, UNNUMBERED } from '../src/gpu/join-shader.ts';
import type { StructLayout } from '../src/gpu/layout.ts';
import { minifyWgsl } from './wgsl-minify.ts';
import { compileWgsl } from './wgsl-plugin.ts';
import { declarationsOf } from './wgsl-scopes.ts';

const PREFIX = '\0wgsl-shared:';
const JOIN = fileURLToPath(new URL('../src/gpu/join-shader.ts', import.meta.url));
const NUMBERED = /@group\(0\)@binding\(\d+\)/g;

/**
 * Gives the shaders of the plugin `wgsl` in a fraction of the download. There, each shader has its own copy of every
 * file that it includes. Here each file is minified, and is a module that shaders share, as is each struct's layout.
 */
export function sharedWgsl(): Plugin {
  const modules = new Map<string, string>();

  /** JavaScript for a value. What is shared is imported, by the lines that are added to `imports`. */
  const spell = (value: unknown, imports: Set<string>): string => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return JSON.stringify(value);
    const isShared =
      typeof (value as ShaderFile).code === 'string' ||
      'members' in value ||
      ('scalar' in value && !('offset' in value));
    const own = isShared ? new Set<string>() : imports;
    const fields = Object.entries(value).map(([key, field]) => `${JSON.stringify(key)}:${spell(field, own)}`);
    if (!isShared) return `{${fields}}`;
    const module = `${[...own].join('')}export default {${fields}};`;
    const name = `_${createHash('sha256').update(module).digest('hex').slice(0, 16)}`;
    modules.set(PREFIX + name, module);
    imports.add(`import ${name} from ${JSON.stringify(PREFIX + name)};\n`);
    return name;
  };

  return {
    name: 'pellucid-shared-wgsl',
    resolveId: { filter: { id: /wgsl-shared:/ }, handler: (id) => id },
    load: { filter: { id: /wgsl-shared:/ }, handler: (id) => modules.get(id) },
    transform: {
      filter: { id: /\.wgsl$/ },
      handler(_, file) {
        const imports = new Set([`import { joinShader } from ${JSON.stringify(JOIN)};\n`]);
        const { files, entries } = splitShader(file);
        const call = `joinShader([${files.map((each) => spell(each, imports))}], ${JSON.stringify(entries)})`;
        const code = `${[...imports].join('')}export default /* @__PURE__ */ ${call};`;
        return { code, map: null, moduleType: 'js' };
      },
    },
  };
}

/** The arguments of `joinShader`. */
export function splitShader(entryFile: string): {
  files: ShaderFile[];
  entries: Record<string, ShippedEntry>;
} {
  const { shader } = compileWgsl(entryFile, { keepsUnused: true });
  const lines = shader.code.split('\n');
  const files = shader.files.map(([path, count]): ShaderFile => {
    const source = lines.splice(0, count).join('\n');
    const names = declarationsOf(source).map(({ name }) => name);
    const own = <T>(all: Readonly<Record<string, T>>): [string, T][] =>
      names.filter((name) => Object.hasOwn(all, name)).map((name) => [name, all[name]]);
    const reflection = {
      resources: Object.fromEntries(
        own(shader.declarations).map(([name, { binding: _, ...rest }]) => [name, rest]),
      ),
      overrides: names.filter((name) => shader.overrides.includes(name)),
      structs: Object.fromEntries(own(shader.structs)),
      constants: Object.fromEntries(own(shader.constants)),
      vectors: Object.fromEntries(own(shader.vectors)),
    };
    const present = Object.entries(reflection).filter(([, found]) => Object.keys(found).length > 0);
    return {
      path,
      code: minifyWgsl(source).replace(NUMBERED, UNNUMBERED),
      ...JSON.parse(JSON.stringify(Object.fromEntries(present), withoutPlainOffsets)),
    };
  });
  const entries = Object.entries(shader.entries).map(([name, { stage, workgroupSize, uses, overrides }]) => [
    name,
    [
      stage,
      workgroupSize,
      uses.map((use) => shader.declarations[use].binding),
      overrides.map((override) => shader.overrides.indexOf(override)),
    ],
  ]);
  return { files, entries: Object.fromEntries(entries) };
}

/** For `JSON.stringify`: leaves out the offsets that `joinShader` can work out. */
function withoutPlainOffsets(key: string, value: StructLayout['members']): unknown {
  // A shader may also have a resource called `members`.
  if (key !== 'members' || ('kind' in value && typeof value.kind === 'string')) return value;
  const members = Object.entries(value).map(([name, { offset, ...layout }], i, all) => {
    const end = i > 0 ? all[i - 1][1].offset + all[i - 1][1].size : 0;
    return [name, offset === end ? layout : { ...layout, offset }];
  });
  return Object.fromEntries(members);
}
