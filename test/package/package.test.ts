// The packed package, outside the checkout, beside nothing but the dependencies that it declares.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import ts from "typescript";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { sharedBrowser } from "../support/browser.ts";
import { ROOT, startWorker } from "../support/worker.ts";
import { HEAT_EXCHANGER } from "../worker/support.ts";

/** The machine's own Node, which runs npm, and not the newer one that the tools bring. */
const NODE = process.env.npm_node_execpath ?? process.execPath;
const INDEX = expect.closeTo(3.60036, 5);

const project = mkdtempSync(join(tmpdir(), "flexindex-package-"));
const installed = join(project, "node_modules/flexindex");
let files: string[];

const run = (command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd: project, encoding: "utf8" });

beforeAll(() => {
  const [pack] = JSON.parse(run("npm", "pack", ROOT, "--json", "--foreground-scripts=false"));
  files = pack.files.map((file: { path: string }) => file.path);
  mkdirSync(installed, { recursive: true });
  run("tar", "-xzf", pack.filename, "-C", installed, "--strip-components=1");
  for (const name of Object.keys(manifest.dependencies)) {
    symlinkSync(join(ROOT, "node_modules", name), join(project, "node_modules", name), "junction");
  }
  cpSync(join(import.meta.dirname, "consumer"), project, { recursive: true });
  writeFileSync(join(project, "model.json"), JSON.stringify(HEAT_EXCHANGER));
});
afterAll(() => rmSync(project, { recursive: true }));

test("it holds the library and nothing of the site or the Worker", () => {
  expect(files.filter((path) => !/^(dist\/|LICENSE$|README.md$)/.test(path))).toEqual(["package.json"]);
  expect(Object.keys(manifest.dependencies).join()).not.toMatch(/astro|wrangler|hono|codemirror|esbuild/);
});

test("it exports only what is meant to stay", () => {
  const script = 'import("flexindex").then((library) => console.log(Object.keys(library).join(" ")))';
  expect(run(NODE, "-e", script).trim()).toBe(
    "ApiError FlexIndexError FlexibilityModel applyDesign center configureSolver createClient design feasibility flexibilityTest " +
      "formatModelText importModel parseModelText rank scenarios slice solve stochastic tradeoff",
  );
});

test("the library and the command line run in Node, with no set-up", () => {
  expect(Number(run(NODE, "node.mjs"))).toEqual(INDEX);
  const command = join(installed, manifest.bin.flexindex);
  expect(readFileSync(command, "utf8")).toMatch(/^#!\/usr\/bin\/env node\n/);
  expect(JSON.parse(run(NODE, command, "solve", "model.json", "--json")).index).toEqual(INDEX);
});

// TypeScript's `lib` keeps out the newer parts of the language, but not those of the web's and Node's APIs.
const AFTER_NODE_20_0 =
  /AbortSignal\.any|URL\.parse|ReadableStream\.from|import\.meta\.(?!url)\w+|\.bytes\(|Symbol\.(async)?dispose|\b(navigator|WebSocket|styleText|parseEnv|loadEnvFile|getBuiltinModule|globSync|matchesGlob|parentPath)\b/i;

test("the code for Node uses nothing that Node 20.0 lacks", () => {
  const scripts = files.filter((path) => /^dist\/(?!browser)[^/]+\.js$/.test(path));
  expect(scripts).toContain(manifest.bin.flexindex);
  const uses = scripts.flatMap(
    (path) => AFTER_NODE_20_0.exec(readFileSync(join(installed, path), "utf8"))?.[0] ?? [],
  );
  expect(uses).toEqual([]);
});

test.each([
  [
    "nodenext",
    "nodenext",
    ["--lib", "es2023", "--types", "node", "--typeRoots", join(ROOT, "node_modules/@types")],
  ],
  ["bundler", "preserve", ["--lib", "es2023,dom"]],
])("its types hold under %s resolution", (resolution, module, environment) => {
  const flags = [
    "--strict",
    "--noEmit",
    "--module",
    module,
    "--moduleResolution",
    resolution,
    ...environment,
  ];
  const { options, errors } = ts.parseCommandLine(flags);
  const host = { ...ts.createCompilerHost(options), getCurrentDirectory: () => project };
  const program = ts.createProgram([join(project, "types.mts")], options, host);
  // The declarations of the language and of Node are no part of what the package brings.
  const brought = program
    .getSourceFiles()
    .filter(({ fileName }) => !/node_modules\/(typescript|@types\/node|undici-types)\//.test(fileName));
  const faults = [...errors, ...brought.flatMap((file) => ts.getPreEmitDiagnostics(program, file))];
  expect(brought.filter(({ fileName }) => fileName.includes("flexindex/dist/types")).length).toBeGreaterThan(
    10,
  );
  expect(ts.formatDiagnostics(faults, host)).toBe("");
});

test("flexindex/client is at most 20 kB minified, and throws the library's own classes", async () => {
  const bundle = async (contents: string) => {
    const stdin = { contents, resolveDir: project };
    return (await build({ stdin, bundle: true, minify: true, format: "esm", write: false })).outputFiles[0];
  };
  expect((await bundle('export * from "flexindex/client";')).contents.length).toBeLessThanOrEqual(20_000);

  const program = `import * as library from "flexindex";
    import { createClient } from "flexindex/client";
    const client = createClient("https://example.org", { fetch: async () => new Response("", { status: 502 }) });
    const error = await client.flexibilityTest("").catch((error) => error);
    console.log(error instanceof library.ApiError, error instanceof library.FlexIndexError, error.status);`;
  for (const source of [program, (await bundle(program)).text]) {
    writeFileSync(join(project, "client.mjs"), source);
    expect(run(NODE, "client.mjs").trim()).toBe("true true 502");
  }
});

test("it runs in a Worker", async () => {
  const worker = await startWorker({ main: join(project, "worker.mjs") });
  onTestFinished(worker.stop);
  expect(await (await fetch(worker.url)).json()).toEqual(INDEX);
});

test("it runs in a browser bundle, and says what to do while it lacks highs.wasm", async () => {
  const { outputFiles } = await build({
    entryPoints: [join(project, "browser.mjs")],
    bundle: true,
    format: "esm",
    loader: { ".wasm": "file" },
    outdir: "/",
    write: false,
  });
  const server = createServer((request, response) => {
    const file = outputFiles.find(({ path }) => path === request.url);
    response.setHeader("Content-Type", request.url?.endsWith(".js") ? "text/javascript" : "text/html");
    response.end(file?.contents ?? "<!doctype html>");
  });
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  onTestFinished(() => void server.close());
  const page = await (await sharedBrowser()).newPage();
  onTestFinished(() => page.close());
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  expect(await page.evaluate('import("/browser.js").then((module) => ({ ...module }))')).toEqual({
    before: expect.stringContaining("configureSolver({ wasm })"),
    index: INDEX,
  });
});
