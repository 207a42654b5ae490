import type { Plugin } from 'vite';

const FIELD_MAKERS = new Set(['toggle', 'choice', 'number', 'color', 'text']);

interface Node {
  readonly type?: string;
  readonly start: number;
  readonly end: number;
  readonly value?: unknown;
  readonly callee?: { readonly name?: string };
  readonly arguments?: readonly Node[];
}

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
          const descriptions = descriptionsIn(this.parse(code)).sort((a, b) => b.start - a.start);
          return descriptions.reduce(
            (text, { start, end }) => `${text.slice(0, start)}''${text.slice(end)}`,
            code,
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
      // The decoder holds its WebAssembly twice, with and without SIMD. Decoding is a small part of any load.
      name: 'pellucid-one-meshopt-decoder',
      transform: {
        filter: { id: /meshopt_decoder\.mjs$/ },
        handler: (code) => code.replace('WebAssembly.validate(detector) ? unpack(wasm_simd) : ', ''),
      },
    },
  ];
}

/** The sentences that are given to the functions of `setting-fields.ts`. */
function descriptionsIn(tree: unknown): Node[] {
  if (typeof tree !== 'object' || tree === null) return [];
  const { type, callee, arguments: given = [] } = tree as Node;
  const isField = type === 'CallExpression' && FIELD_MAKERS.has(callee?.name ?? '');
  const own = isField ? given.slice(1).filter(({ value }) => typeof value === 'string') : [];
  return [...own, ...Object.values(tree).flatMap(descriptionsIn)];
}
