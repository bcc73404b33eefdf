// A description of HTML or SVG that needs no DOM, so that the widget and the site's build draw with one code.
// Users' text only ever becomes a child or an attribute value, and so can never become markup.

/** Attributes by name. `true` is an empty attribute; `false` and `undefined` leave it out. */
export type Attributes = Record<string, string | number | boolean | undefined>;

/** An element and all that is in it. */
export interface Markup {
  tag: string;
  attributes: Attributes;
  children: (Markup | string)[];
}

/** Lists are flattened, and `false`, `null` and `undefined` are left out. */
export type Child = Markup | string | false | null | undefined | readonly Child[];

function flatten(child: Child): (Markup | string)[] {
  if (!child) return [];
  return typeof child === "string" || "tag" in child ? [child] : child.flatMap(flatten);
}

/**
 * Describes an element.
 *
 * @example
 * h("p", { class: "note" }, "The index is ", h("b", {}, "3.6"));
 */
export function h(tag: string, attributes: Attributes = {}, ...children: Child[]): Markup {
  return { tag, attributes, children: flatten(children) };
}

/** The attributes that are present, with their values as text. */
export function attributeEntries(attributes: Attributes): [string, string][] {
  return Object.entries(attributes)
    .filter(([, value]) => value !== undefined && value !== false)
    .map(([name, value]) => [name, value === true ? "" : String(value)]);
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function escapeText(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ENTITIES[character] ?? character);
}

/**
 * Writes markup as a string, with all text escaped. Every element gets an end tag.
 *
 * @example
 * toHtml(h("b", {}, "x < 1")); // "<b>x &lt; 1</b>"
 */
export function toHtml(node: Markup | string): string {
  if (typeof node === "string") return escapeText(node);
  const attributes = attributeEntries(node.attributes).map(([name, value]) =>
    value ? ` ${name}="${escapeText(value)}"` : ` ${name}`,
  );
  return `<${node.tag}${attributes.join("")}>${node.children.map(toHtml).join("")}</${node.tag}>`;
}
