/** A string always becomes text, never markup. `false`, `null` and `undefined` are left out. */
export type Child = Node | string | false | null | undefined;

type Properties<Element> = Partial<Omit<Element, 'style' | 'innerHTML' | 'outerHTML'>>;

/** Makes an element and sets its properties: `el('button', { className: 'primary', onclick }, 'Run')`. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Properties<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return setChildren(Object.assign(document.createElement(tag), properties), ...children);
}

/** Makes an SVG element and sets its attributes. */
export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string | number>> = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return setChildren(element, ...children);
}

export function setChildren<Parent extends Element>(parent: Parent, ...children: Child[]): Parent {
  parent.replaceChildren(...children.filter((child) => typeof child === 'string' || child instanceof Node));
  return parent;
}
