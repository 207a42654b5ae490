import { createHash } from 'node:crypto';
import type { Plugin } from 'vite';
import type { Shader } from '../src/gpu/shader.ts';
import { compileWgsl } from './wgsl-plugin.ts';

const PREFIX = '\0wgsl-shared:';
const NUMBERED = /@group\(0\)@binding\(\d+\)/g;
/** Stands for a resource's group and binding, which differ between the shaders that include its file. */
const UNNUMBERED = '@@';

/** Joins the files of a shader again, as it loads. */
const JOIN = `(parts, rest, binding = 0) => ({
  ...rest,
  path: parts[0][0],
  version: 0,
  files: parts.map(([path, text]) => [path, text.split('\\n').length]),
  code: parts.map(([, text]) => text).join('\\n').replaceAll('${UNNUMBERED}', () => '@group(0)@binding(' + binding++ + ')'),
})`;

/**
 * Gives the same shaders as the plugin `wgsl`, in half the download. There, each shader has its own copy of every
 * file that it includes and every struct that it reflects. Here each of those is a module, which shaders share.
 */
export function sharedWgsl(): Plugin {
  const expressions = new Map<string, string>();
  return {
    name: 'pellucid-shared-wgsl',
    resolveId: { filter: { id: /wgsl-shared:/ }, handler: (id) => id },
    load: { filter: { id: /wgsl-shared:/ }, handler: (id) => `export default ${expressions.get(id)};` },
    transform: {
      filter: { id: /\.wgsl$/ },
      handler(_, file) {
        const imports = new Set<string>();
        const share = (expression: string): string => {
          const name = `_${createHash('sha256').update(expression).digest('hex').slice(0, 16)}`;
          expressions.set(PREFIX + name, expression);
          imports.add(`import ${name} from ${JSON.stringify(PREFIX + name)};\n`);
          return name;
        };
        const expression = expressionOf(compileWgsl(file).shader, share);
        return { code: `${[...imports].join('')}export default ${expression};`, map: null, moduleType: 'js' };
      },
    },
  };
}

/** JavaScript that evaluates to the shader. `share` turns an expression into the name of a shared one. */
export function expressionOf(shader: Shader, share: (expression: string) => string): string {
  const { code, files, path: _path, version: _version, ...reflection } = shader;
  const lines = code.replace(NUMBERED, UNNUMBERED).split('\n');
  const parts = files.map(([path, count]) =>
    share(JSON.stringify([path, lines.splice(0, count).join('\n')])),
  );
  const spell = (value: unknown): string => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return JSON.stringify(value);
    if ('members' in value) return share(JSON.stringify(value));
    return `{${Object.entries(value).map(([key, member]) => `${JSON.stringify(key)}:${spell(member)}`)}}`;
  };
  return `/* @__PURE__ */ ${share(JOIN)}([${parts}], ${spell(reflection)})`;
}
