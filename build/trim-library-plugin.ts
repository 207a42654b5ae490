import { minify } from 'terser';
import type { Plugin } from 'vite';
import { withShadersFirst } from './hoist-shaders.ts';
import { type Node, nodesIn, replaceNodes } from './syntax-tree.ts';

/** Larger chunks are decoders, which are mostly WebAssembly. */
const MAX_TERSER_BYTES = 400_000;
const FIELD_MAKERS = new Set(['toggle', 'choice', 'number', 'color', 'text']);

/** Leaves out of the library what every page would download and none would use. */
export function trimLibrary(): Plugin[] {
  return [
    {
      // Only the viewer's panel and the manual show a setting's description.
      name: 'pellucid-no-setting-descriptions',
      enforce: 'post',
      transform: {
        filter: { code: 'setting-fields.ts' },
        handler(code) {
          const descriptions = nodesIn(this.parse(code)).flatMap(descriptionsOf);
          return replaceNodes(
            code,
            descriptions.map((node) => [node, "''"]),
          );
        },
      },
    },
    {
      // These closures only make a function, but the bundler cannot tell, and keeps them with all that they call.
      name: 'pellucid-pure-gl-matrix',
      transform: {
        filter: { id: /gl-matrix[\\/]esm/ },
        handler: (code) => code.replace(/^(export var \w+ = )(?=function \(\))/gm, '$1/* @__PURE__ */ '),
      },
    },
    {
      // The decoder holds its WebAssembly twice, with and without SIMD, and a pool of workers. Decoding is a small part
      // of any load, and needs neither.
      name: 'pellucid-one-meshopt-decoder',
      transform: {
        filter: { id: /meshopt_decoder\.mjs$/ },
        handler: (code) =>
          code
            .replace('WebAssembly.validate(detector) ? unpack(wasm_simd) : ', '')
            .replace(/var detector = [^;]*;/, '')
            .replace(/^\t\t(useWorkers|decodeGltfBufferAsync): .*?^\t\t\},$/gms, ''),
      },
    },
    {
      // Its short names repeat more than the bundler's do, and so compress better.
      name: 'pellucid-terser',
      async generateBundle(_, bundle) {
        for (const chunk of Object.values(bundle)) {
          if (chunk.type !== 'chunk' || chunk.code.length > MAX_TERSER_BYTES) continue;
          const options = { module: true, compress: { passes: 2 }, format: { preserve_annotations: true } };
          const code = (await minify(chunk.code, options)).code as string;
          chunk.code = withShadersFirst(code, this.parse(code));
        }
      },
    },
  ];
}

/** The sentences that are given to the functions of `setting-fields.ts`. */
function descriptionsOf({ type, callee, arguments: given = [] }: Node): Node[] {
  const isField = type === 'CallExpression' && FIELD_MAKERS.has(callee?.name ?? '');
  return isField ? given.slice(1).filter(({ value }) => typeof value === 'string') : [];
}
