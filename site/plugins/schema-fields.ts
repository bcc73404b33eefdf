// Markdown for a JSON Schema of the OpenAPI document. The HTTP and the library references both print it.

/** The part of JSON Schema that the document uses. */
export interface Schema {
  $ref?: string;
  type?: string | string[];
  enum?: unknown[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  items?: Schema;
  prefixItems?: Schema[];
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | boolean;
  description?: string;
  deprecated?: boolean;
}

/** The address of a named schema's description, if it has one. */
export type Linker = (name: string) => string | undefined;

const MOST_INLINE_FIELDS = 6;

export function nameOf({ $ref }: Schema): string | undefined {
  return $ref?.split("/").at(-1);
}

function baseType(schema: Schema, type: string): string {
  if (type === "array") {
    if (schema.prefixItems) return `[${schema.prefixItems.map(typeOf).join(", ")}]`;
    const item = typeOf(schema.items ?? {});
    return (schema.items?.anyOf ?? schema.items?.oneOf) ? `(${item})[]` : `${item}[]`;
  }
  if (type !== "object") return type;
  if (typeof schema.additionalProperties === "object")
    return `{ [name]: ${typeOf(schema.additionalProperties)} }`;
  const fields = Object.entries(schema.properties ?? {}).map(([name, field]) => `${name}: ${typeOf(field)}`);
  return fields.length > 0 && fields.length <= MOST_INLINE_FIELDS ? `{ ${fields.join(", ")} }` : "object";
}

/** A schema's type, in TypeScript's notation. */
export function typeOf(schema: Schema): string {
  const choices =
    schema.enum?.map((value) => JSON.stringify(value)) ??
    (schema.anyOf ?? schema.oneOf)?.map(typeOf) ??
    [schema.type ?? "unknown"].flat().map((type) => baseType(schema, type));
  return nameOf(schema) ?? choices.join(" | ");
}

function linkedType(schema: Schema, link: Linker): string {
  const type = typeOf(schema);
  const address = link(/\b[A-Z]\w+/.exec(type)?.[0] ?? "");
  return address ? `[\`${type}\`](${address})` : `\`${type}\``;
}

function fieldList({ properties = {}, required = [] }: Schema, link: Linker): string {
  const fields = Object.entries(properties);
  const rows = fields
    .filter(([, field]) => !field.deprecated)
    .map(([name, field]) => {
      const optional = required.includes(name) ? "" : " _optional_";
      const meaning = field.description ? `<br />${field.description}` : "";
      return `- **\`${name}\`** ${linkedType(field, link)}${optional}${meaning}`;
    });
  const list = `<div class="fields">\n\n${rows.join("\n")}\n\n</div>`;
  if (rows.length === fields.length) return list;
  return `${list}\n\nThe [tuning options of FlexibilityAnalysis.jl](/guide/from-flexibilityanalysis/#options) are accepted and have no effect.`;
}

/** The fields of an object, or those of each form that a union allows. */
export function describeSchema(schema: Schema, link: Linker): string {
  const forms = schema.anyOf ?? schema.oneOf;
  if (!forms) return fieldList(schema, link);
  return forms
    .map((form, at) => {
      const lead = at === 0 ? "Either" : "Or";
      return form.properties
        ? `${lead} an object with:\n\n${fieldList(form, link)}`
        : `${lead} a ${linkedType(form, link)}.`;
    })
    .join("\n\n");
}
