// The public surface as lines of facts, worded so that an addition adds lines and leaves the others as they are.
// To pin a release: node test/surface/facts.ts > test/surface/released.txt
import { join } from "node:path";
import ts from "typescript";
import { openApiDocument } from "../../functions/openapi.ts";
import manifest from "../../package.json" with { type: "json" };
import { createProgram } from "../../shared/cli/commands.ts";
import { EXIT } from "../../shared/cli/exit.ts";

const ROOT = join(import.meta.dirname, "../..");
/** What callers write. It may accept more, but may not require more. The rest they read, and it may hold more. */
const INPUT = /^(\w*Options|Model|Constraint|Uncertainty|RandomVariable|\w*Control|SolverSettings)$/;

function* typeFacts() {
  const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile);
  const entry = join(ROOT, "shared/index.ts");
  const program = ts.createProgram([entry], ts.parseJsonConfigFileContent(config, ts.sys, ROOT).options);
  const checker = program.getTypeChecker();
  const exports = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))
    .map((one) => [one.name, one.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(one) : one]);
  const types = exports.filter(([, { flags }]) => flags & ts.SymbolFlags.Type);
  const names = new Map(types.map(([name, symbol]) => [checker.getDeclaredTypeOfSymbol(symbol), name]));
  const isBuiltIn = ({ declarations = [] }) =>
    declarations.some((node) => /node_modules\/(typescript|@types)\//.test(node.getSourceFile().fileName));
  const isOptional = ({ flags }) => flags & ts.SymbolFlags.Optional;
  const text = (type) => checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);

  function* signature(path, call, input) {
    for (const { symbol } of call.typeParameters ?? []) yield `${path}<${symbol.name}>`;
    yield `${path} takes at least ${call.minArgumentCount}`;
    for (const [at, parameter] of call.parameters.entries())
      yield* walk(`${path}(${at})`, checker.getTypeOfSymbol(parameter), !input);
    yield* walk(`${path}()`, call.getReturnType(), input);
  }

  function* members(path, type, input) {
    const own = checker
      .getPropertiesOfType(type)
      .filter((member) => !/^(#|__@|prototype$)/.test(member.name) && !isBuiltIn(member));
    const required = own.filter((member) => !isOptional(member)).map(({ name }) => name);
    if (input) yield `${path} requires {${required.sort()}}`;
    for (const member of own)
      yield* walk(
        `${path}.${member.name}${isOptional(member) ? "?" : ""}`,
        checker.getTypeOfSymbol(member),
        input,
      );
    for (const info of checker.getIndexInfosOfType(type)) yield* walk(`${path}[key]`, info.type, input);
    for (const call of type.getCallSignatures()) yield* signature(path, call, input);
    for (const call of type.getConstructSignatures()) yield* signature(`new ${path}`, call, input);
  }

  function* walk(path, type, input, top = false) {
    const isGeneric = type.aliasTypeArguments && names.has(checker.getDeclaredTypeOfSymbol(type.aliasSymbol));
    if (!top && (names.has(type) || isGeneric)) return yield `${path}: ${names.get(type) ?? text(type)}`;
    if (type.isUnion() || type.isIntersection()) {
      // A reader's code breaks if a value that was always there may now be missing, so that changes its path.
      const present = type.types.filter(
        ({ flags }) => !(flags & (input ? ts.TypeFlags.Undefined : ts.TypeFlags.Nullable)),
      );
      const mark = present.length < type.types.length && !path.endsWith("?") ? "?" : "";
      for (const part of present) yield* walk(path + mark, part, input);
      return;
    }
    if (!(type.flags & ts.TypeFlags.Object)) return yield `${path}: ${text(type)}`;
    const isMapped = type.objectFlags & ts.ObjectFlags.Mapped;
    if (!checker.isTupleType(type) && (isMapped || !isBuiltIn(type.symbol)))
      return yield* members(path, type, input);
    const name = checker.isTupleType(type) ? "Tuple" : type.symbol.name;
    const parts = /^(Tuple|Promise|\w*Array)$/.test(name) ? checker.getTypeArguments(type) : [];
    if (parts.length === 0) yield `${path}: ${name}`;
    for (const [at, part] of parts.entries()) yield* walk(`${path}<${name} ${at}>`, part, input);
  }

  for (const [name, symbol] of types)
    yield* walk(`type ${name}`, checker.getDeclaredTypeOfSymbol(symbol), INPUT.test(name), true);
  for (const [name, symbol] of exports)
    if (symbol.flags & ts.SymbolFlags.Value) yield* walk(name, checker.getTypeOfSymbol(symbol), false, true);
}

function* flagFacts() {
  for (const [name, { code }] of Object.entries(EXIT)) yield `exit ${code}: ${name}`;
  for (const command of createProgram(() => {}).commands) {
    for (const { long, short, required, argChoices } of command.options) {
      const flag = `flexindex ${command.name()} ${long}`;
      yield `${flag}${required ? " VALUE" : ""}`;
      if (short) yield `${flag} is ${short}`;
      for (const choice of argChoices ?? []) yield `${flag} ${choice}`;
    }
  }
}

function* schemaFacts(path, schema, input) {
  const {
    description,
    deprecated,
    properties = {},
    required = [],
    type = [],
    enum: values = [],
    ...rest
  } = schema;
  const kinds = [type].flat();
  for (const value of [...(input ? kinds : [kinds.join(" or ")]), ...values])
    if (value) yield `${path}: ${value}`;
  if (input && kinds.includes("object")) yield `${path} requires {${required.toSorted()}}`;
  for (const [key, part] of Object.entries(properties)) {
    yield `${path}.${key} is a field${!input && required.includes(key) ? ", always there" : ""}`;
    yield* schemaFacts(`${path}.${key}`, part, input);
  }
  for (const [key, value] of Object.entries(rest)) {
    if (typeof value !== "object") yield `${path}: ${key} ${value}`;
    else
      for (const part of [value].flat())
        yield* schemaFacts(/Of$/.test(key) ? path : `${path}.${key}`, part, input);
  }
}

function* routeFacts() {
  const { paths, components } = openApiDocument();
  for (const [name, schema] of Object.entries(components.schemas))
    yield* schemaFacts(`schema ${name}`, schema, INPUT.test(name));
  for (const [path, methods] of Object.entries(paths)) {
    for (const [method, { requestBody, responses }] of Object.entries(methods)) {
      for (const [part, { content = {} }] of Object.entries({ body: requestBody ?? {}, ...responses })) {
        for (const [type, { schema }] of Object.entries(content))
          yield* schemaFacts(`${method} ${path} ${part} ${type}`, schema, part === "body");
      }
    }
  }
}

export function surface() {
  const entries = [...Object.keys(manifest.exports), ...Object.keys(manifest.bin)].map(
    (key) => `entry ${key}`,
  );
  return new Set([...entries, ...typeFacts(), ...flagFacts(), ...routeFacts()].sort());
}

if (import.meta.main) console.log([...surface()].join("\n"));
