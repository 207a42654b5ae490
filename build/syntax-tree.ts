/** The parts of an ESTree node that the plugins read. Each kind of node has only some. */
export interface Node {
  readonly type: string;
  readonly start: number;
  readonly end: number;
  readonly name?: string;
  readonly kind?: string;
  readonly value?: unknown;
  readonly body?: unknown;
  readonly accessibility?: string;
  readonly static?: boolean;
  readonly shorthand?: boolean;
  readonly id?: Node | null;
  readonly init?: Node | null;
  readonly superClass?: Node | null;
  readonly key?: Node;
  readonly left?: Node;
  readonly parameter?: Node;
  readonly object?: Node;
  readonly property?: Node;
  readonly callee?: Node;
  readonly properties?: readonly Node[];
  readonly arguments?: readonly Node[];
}

export const childrenOf = (node: Node): Node[] =>
  Object.values(node)
    .flat()
    .filter((child) => typeof child?.type === 'string');

/** A node and all that lie within it. */
export const nodesIn = (root: unknown): Node[] => [
  root as Node,
  ...childrenOf(root as Node).flatMap(nodesIn),
];

/** The nodes must not overlap. */
export const replaceNodes = (code: string, edits: readonly (readonly [Node, string])[]): string =>
  edits
    .toSorted(([a], [b]) => b.start - a.start)
    .reduce((text, [{ start, end }, words]) => text.slice(0, start) + words + text.slice(end), code);
