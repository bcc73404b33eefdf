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
  expect(seen).toContain("shared/engine/core/engine.ts");
  expect(seen.length, seen.join("\n")).toBeLessThanOrEqual(15);
  // A file that hands on the exports of others would hide them from the count.
  expect(seen.filter((path) => /^export (type )?[{*][^;]* from /m.test(textOf(path)))).toEqual([]);
});

test("the analyses and the design reach an engine only through the interface", () => {
  const blind = [...sourcesIn("analyses"), ...sourcesIn("engine/design")];
  const inner = /engine\/(linear|nonlinear|limit|search|large|check)\//;
  expect(blind.filter((path) => importsOf(path).some((target) => inner.test(target)))).toEqual([]);
});

test("no analysis asks which kind a set is", () => {
  const asks = /(===|!==|case) "(ellipsoid|hyperbox|pnorm)"/;
  expect(sourcesIn("analyses").filter((path) => asks.test(textOf(path)))).toEqual([]);
});

test("no two sources share a name", () => {
  const byName = Map.groupBy(SOURCES, (path) => posix.basename(path));
  expect([...byName.values()].filter((paths) => paths.length > 1)).toEqual([]);
});

test.each([
  'import { Work } from "../engine/work.ts";',
  'import type { Work } from "../engine/work.ts";',
  'export type { Work } from "../engine/work.ts";',
  'type W = import("../engine/work.ts").Work;',
  'await import("../index.ts");',
  'import { solve } from "flexindex";',
])("%s would be found in model/", (source) => {
  expect(backwardImports("shared/model/rows.ts", source)).toHaveLength(1);
});
