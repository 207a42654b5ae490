import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';
import { childrenOf, type Node, nodesIn, replaceNodes } from './syntax-tree.ts';

/**
 * Shortens the names of `private` members, which a minifier must leave alone. With `#names` it could, but an object
 * that has those cannot be wrapped in a `Proxy`, as Vue does with whatever it is given.
 */
export function shortPrivateNames(): Plugin {
  return {
    name: 'pellucid-short-private-names',
    enforce: 'post',
    transform: {
      filter: { id: /\/src\/.*\.ts$/, code: 'class ' },
      handler(code, file) {
        const typed = classesIn(this.parse(readFileSync(file, 'utf8'), { lang: 'ts' }));
        const edits = classesIn(this.parse(code)).flatMap((plain) => {
          const declared = typed.find(({ id }) => id?.name === plain.id?.name);
          return declared ? renameIn(plain, privateNamesOf(declared)) : [];
        });
        return replaceNodes(code, edits);
      },
    },
  };
}

/** A subclass keeps its names, which could otherwise meet those of its base. */
const classesIn = (program: unknown): Node[] =>
  nodesIn(program).filter(({ type, id, superClass }) => /^Class[DE]/.test(type) && id && !superClass);

const privateNamesOf = (declared: Node): string[] =>
  nodesIn(declared)
    .filter((member) => member.accessibility === 'private' && !member.static && member.kind !== 'constructor')
    .flatMap(({ key, parameter }) => (key ?? parameter?.left ?? parameter)?.name ?? []);

/** A name that is also read from anything but `this` is left, since that may be another object of the class. */
function renameIn(declared: Node, names: readonly string[]): [Node, string][] {
  const own = new Map<Node, boolean>();
  const visit = (node: Node): void => {
    if (node.type === 'MemberExpression' && isThis(node.object) && node.property)
      own.set(node.property, false);
    if (node.type === 'VariableDeclarator' && isThis(node.init))
      for (const { key, shorthand } of node.id?.properties ?? []) if (key) own.set(key, shorthand ?? false);
    // These have a `this` of their own.
    for (const child of childrenOf(node)) if (!/^(Function|Class)/.test(child.type)) visit(child);
  };
  for (const { key, value } of childrenOf(declared.body as Node)) {
    if (key) own.set(key, false);
    if (value) visit(value as Node);
  }

  const read = nodesIn(declared).flatMap(({ type, property, properties = [] }) =>
    type === 'ObjectPattern' ? properties.map(({ key }) => key) : [property],
  );
  const renamed = names.filter((name) => read.every((node) => node?.name !== name || own.has(node)));
  return [...own].flatMap(([node, isShorthand]): [Node, string][] => {
    const place = renamed.indexOf(node.name ?? '');
    return place < 0 ? [] : [[node, `$${place.toString(36)}${isShorthand ? `: ${node.name}` : ''}`]];
  });
}

const isThis = (node: Node | null | undefined): boolean => node?.type === 'ThisExpression';
