import { type Attributes, attributeEntries, type Markup } from "../../shared/output/markup.ts";

const SVG = "http://www.w3.org/2000/svg";

function fill<Target extends Element>(
  target: Target,
  attributes: Attributes,
  children: (Node | string)[],
): Target {
  for (const [name, value] of attributeEntries(attributes)) target.setAttribute(name, value);
  for (const child of children) target.append(child);
  return target;
}

/** Makes an HTML element. Strings among its children are always text. */
export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

/** Builds the elements that markup describes, without parsing any HTML. */
export function toDom({ tag, attributes, children }: Markup, inSvg = false): Element {
  const svg = inSvg || tag === "svg";
  const nodes = children.map((child) => (typeof child === "string" ? child : toDom(child, svg)));
  return fill(svg ? document.createElementNS(SVG, tag) : document.createElement(tag), attributes, nodes);
}
