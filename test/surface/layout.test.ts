// The rules of the architecture page that a program can check.
import { globSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

const ROOT = join(import.meta.dirname, "../..");
/** Each may import only from those after it. The files right inside `shared/` are its entries and its build. */
const ORDER = [
  "test",
  "site",
  "functions",
  "shared",
  "cli",
  "api",
  "output",
  "analyses",
  "engine",
  "formats",
  "model",
];
const SOURCES = globSync("{shared,functions,site}/**/*.ts", {
  cwd: ROOT,
  exclude: ["site/{dist,node_modules}"],
}).map((path) => path.replaceAll("\\", "/"));

function layerOf(path) {
  const [top, folder, ...rest] = path.split("/");
  return ORDER.indexOf(top === "shared" && rest.length > 0 ? folder : top);
}

const textOf = (path) => readFileSync(join(ROOT, path), "utf8");
const sourcesIn = (folder) => SOURCES.filter((path) => path.startsWith(`shared/${folder}/`));

function importsOf(path, source = textOf(path)) {
  return ts
    .preProcessFile(source)
    .importedFiles.map(({ fileName }) => fileName.replace(/^flexindex(\/.*)?$/, "/shared/index.ts"))
    .filter((name) => /^[./].*\.ts$/.test(name))
    .map((name) => posix.resolve("/", posix.dirname(path), name).slice(1));
}

function backwardImports(path, source = textOf(path)) {
  return importsOf(path, source)
    .filter((target) => layerOf(target) < layerOf(path))
    .map((target) => `${path} imports ${target}`);
}

test("every source is in a known layer, and imports go one way", () => {
  expect(SOURCES.length).toBeGreaterThan(100);
  expect(SOURCES.filter((path) => layerOf(path) < 0)).toEqual([]);
  expect(SOURCES.flatMap((path) => backwardImports(path))).toEqual([]);
});

test("the analyses see at most 15 files of the engine, types included", () => {
  const seen = [...new Set(sourcesIn("analyses").flatMap((path) => importsOf(path)))].filter((path) =>
    path.startsWith("shared/engine/"),
  );
  expect(seen).toContain("shared/engine/engine.ts");
  expect(seen.length, seen.join("\n")).toBeLessThanOrEqual(15);
  // A file that hands on the exports of others would hide them from the count.
  expect(seen.filter((path) => /^export (type )?[{*][^;]* from /m.test(textOf(path)))).toEqual([]);
});

/** The same within the engine. Folders in one list may not import from each other. */
const ENGINE_ORDER = [
  ["design", "sampling"],
  ["engine-for.ts"],
  ["linear", "nonlinear"],
  ["engine.ts"],
  ["check"],
  ["sets"],
  ["reduce"],
  ["numerics"],
  ["core"],
];
const partOf = (path) => path.split("/")[2];
const levelOf = (path) => ENGINE_ORDER.findIndex((parts) => parts.includes(partOf(path)));

test("within the engine too, imports go one way, types included", () => {
  expect(sourcesIn("engine").filter((path) => levelOf(path) < 0)).toEqual([]);
  const backward = sourcesIn("engine").flatMap((path) =>
    importsOf(path)
      .filter((target) => target.startsWith("shared/engine/") && partOf(target) !== partOf(path))
      .filter((target) => levelOf(target) <= levelOf(path))
      .map((target) => `${path} imports ${target}`),
  );
  expect(backward).toEqual([]);
});

test("the analyses, the design and the sampling reach an engine only through the interface", () => {
  const blind = ["analyses", "engine/design", "engine/sampling"].flatMap(sourcesIn);
  const inner = /engine\/(linear|nonlinear|check)\//;
  expect(blind.filter((path) => importsOf(path).some((target) => inner.test(target)))).toEqual([]);
});

test("three files of the library and the Worker ask which kind a set is, outside the sets' own", () => {
  const kinds = '"(ellipsoid|hyperbox|pnorm|ball|box|simplex)"';
  const asks = new RegExp(
    `(kind|type|\\.p) [=!]== (${kinds}|"budget")|case ${kinds}|Body\\["kind"\\]|instanceof (Ball|Box|Budget)`,
  );
  const outside = SOURCES.filter((path) => !/^(site|shared\/engine\/sets)\//.test(path));
  expect(
    outside
      .filter((path) => asks.test(textOf(path)))
      .map((path) => posix.basename(path))
      .sort(),
  ).toEqual(["norms.ts", "set-traits.ts", "shapes.ts"]);
});

test("no two sources share a name", () => {
  const byName = Map.groupBy(SOURCES, (path) => posix.basename(path));
  expect([...byName.values()].filter((paths) => paths.length > 1)).toEqual([]);
});

test.each([
  'import { Work } from "../engine/core/work.ts";',
  'import type { Work } from "../engine/core/work.ts";',
  'export type { Work } from "../engine/core/work.ts";',
  'type W = import("../engine/core/work.ts").Work;',
  'await import("../index.ts");',
  'import { solve } from "flexindex";',
])("%s would be found in model/", (source) => {
  expect(backwardImports("shared/model/rows.ts", source)).toHaveLength(1);
});
