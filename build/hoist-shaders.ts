import { type Node, nodesIn, replaceNodes } from './syntax-tree.ts';

const LIST = '$wgsl';

/**
 * Moves the text of a minified chunk's shader files into one list at its start. Gzip only looks 32 kB back, and picks its
 * codes for each stretch, so WGSL that lies between JavaScript costs about a tenth more.
 */
export function withShadersFirst(code: string, tree: unknown): string {
  const texts = nodesIn(tree).flatMap(shaderTextOf);
  if (texts.length < 2) return code;
  const list = texts.map(({ start, end }) => code.slice(start, end));
  const edits = texts.map((text, i) => [text, `${LIST}[${i}]`] as const);
  return `const ${LIST}=[${list}];${replaceNodes(code, edits)}`;
}

/** The `code` of a literal `ShaderFile`. */
function shaderTextOf({ type, properties = [] }: Node): Node[] {
  const field = (name: string) => properties.find(({ key }) => key?.name === name)?.value as Node | undefined;
  const isShaderFile = type === 'ObjectExpression' && String(field('path')?.value).endsWith('.wgsl');
  const text = isShaderFile && field('code');
  return text && text.type === 'Literal' ? [text] : [];
}
