// A TypeDoc plugin for the library reference. TypeDoc sees only `z.infer<...>` of a type that a schema defines,
// so its fields are taken from the schema. Each analysis also gets its live example.

import {
  Comment,
  type Context,
  Converter,
  DeclarationReflection,
  type ProjectReflection,
  ReflectionKind,
  type SignatureReflection,
  type SomeType,
} from "typedoc";
import { type MarkdownApplication, MarkdownPageEvent } from "typedoc-plugin-markdown";
import ts from "typescript";
import { CALLS } from "../../shared/analyses/table.ts";
import { SCHEMAS } from "./api-document.ts";
import { liveExample } from "./live-example.ts";
import { describeSchema, type Linker } from "./schema-fields.ts";

function linker(project: ProjectReflection): Linker {
  return (name) => {
    const exported = project.getChildByName(name);
    const folder = exported?.kindOf(ReflectionKind.Interface) ? "interfaces" : "type-aliases";
    if (exported) return `/reference/library/${folder}/${name.toLowerCase()}/`;
    return Object.hasOwn(SCHEMAS, name) ? `/reference/http/schemas/#${name.toLowerCase()}` : undefined;
  };
}

/** The client's methods are a mapped type, which TypeDoc cannot spell out, so they are written from the table. */
function clientMethods(): string {
  const methods = Object.entries(CALLS).map(([name, { summary, options, result }]) => {
    const parameters = `model: Model | string, options?: ${options.meta()?.id} & RequestControl`;
    const link = `[\`${name}\`](/reference/library/functions/${name.toLowerCase()}/)`;
    return `### ${name}()\n\n\`\`\`ts wrap\n${name}(${parameters}): Promise<${result.meta()?.id}>;\n\`\`\`\n\n${summary}, as ${link} does.\n`;
  });
  return `## Methods\n\n${methods.join("\n")}`;
}

function completePage(page: MarkdownPageEvent): void {
  const { model } = page;
  const contents = (page.contents ?? "")
    // Signatures are written on one line, however long, and already show their type parameters.
    .replace(/^```ts$/gm, "```ts wrap")
    .replace(/^#+ Type Parameters\n\n(\|.*\n)+/gm, "");
  page.contents = contents;
  if (!(model instanceof DeclarationReflection)) return;
  if (model.kindOf(ReflectionKind.TypeAlias) && Object.hasOwn(SCHEMAS, model.name)) {
    const frontmatter = /^---\n.*?\n---\n/s.exec(contents)?.[0] ?? "";
    const summary = Comment.combineDisplayParts(model.comment?.summary);
    page.contents = `${frontmatter}\n${summary}\n\n${describeSchema(SCHEMAS[model.name], linker(page.project))}\n`;
  }
  if (model.name === "Client")
    page.contents = contents.replace(/^## Extends.*?^## Methods\n/ms, clientMethods);
  if (model.kindOf(ReflectionKind.Function)) {
    page.contents = contents + liveExample(model.name, "../../../../../components");
  }
}

/** TypeScript forgets the name of an inferred type, and TypeDoc would spell out all its fields in a signature. */
function keepWrittenTypes(context: Context, signature: SignatureReflection, node?: ts.Node): void {
  if (!node || !ts.isFunctionLike(node)) return;
  const convert = (type: ts.TypeNode): SomeType =>
    context.converter.convertType(context.withScope(signature), type);
  if (node.type) signature.type = convert(node.type);
  for (const [at, parameter] of (signature.parameters ?? []).entries()) {
    const { type } = node.parameters[at];
    if (type) parameter.type = convert(type);
  }
}

function keepWrittenPropertyType(context: Context, property: DeclarationReflection): void {
  const node = context.getSymbolFromReflection(property)?.valueDeclaration;
  if (!node || !ts.isPropertySignature(node) || !node.type) return;
  property.type = context.converter.convertType(context.withScope(property), node.type);
}

/** `(typeof LIST)[number]` names a list that is not exported, so its members are shown instead. */
function spellOutMembers(context: Context, alias: DeclarationReflection): void {
  const node = context.getSymbolFromReflection(alias)?.declarations?.[0];
  if (!node || !ts.isTypeAliasDeclaration(node) || !ts.isIndexedAccessTypeNode(node.type)) return;
  alias.comment?.modifierTags.add("@useDeclaredType");
}

export function load(app: MarkdownApplication): void {
  app.converter.on(Converter.EVENT_CREATE_DECLARATION, spellOutMembers);
  app.converter.on(Converter.EVENT_CREATE_DECLARATION, keepWrittenPropertyType);
  app.converter.on(Converter.EVENT_CREATE_SIGNATURE, keepWrittenTypes);
  app.renderer.on(MarkdownPageEvent.END, completePage);
}
