import { parseAst } from 'vite';
import { expect, test } from 'vitest';
import { withShadersFirst } from '../../build/hoist-shaders.ts';

test('shader text moves to the start of a chunk, which gives the same values', async () => {
  const code =
    'const other={path:"a.txt",code:"stays"};export default [other,{path:"a.wgsl",code:"fn a(){}"},{path:"b.wgsl",code:"fn b(){}"}];';
  const hoisted = withShadersFirst(code, parseAst(code));
  expect(hoisted.match(/stays|fn \w/g)).toEqual(['fn a', 'fn b', 'stays']);
  const exportOf = async (text) => (await import(`data:text/javascript,${encodeURIComponent(text)}`)).default;
  expect(await exportOf(hoisted)).toEqual(await exportOf(code));
});
