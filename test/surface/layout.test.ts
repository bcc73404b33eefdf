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

function backwardImports(path, source) {
  return ts
    .preProcessFile(source)
    .importedFiles.map(({ fileName }) => fileName.replace(/^flexindex(\/.*)?$/, "/shared/index.ts"))
    .filter((name) => /^[./].*\.ts$/.test(name))
    .map((name) => posix.resolve("/", posix.dirname(path), name).slice(1))
    .filter((target) => layerOf(target) < layerOf(path))
    .map((target) => `${path} imports ${target}`);
}

test("every source is in a known layer, and imports go one way", () => {
  expect(SOURCES.length).toBeGreaterThan(100);
  expect(SOURCES.filter((path) => layerOf(path) < 0)).toEqual([]);
  expect(SOURCES.flatMap((path) => backwardImports(path, readFileSync(join(ROOT, path), "utf8")))).toEqual(
    [],
  );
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
