// Builds the npm package into dist/: the library for Node, the command line, the client, the
// library for bundlers, and types. Given another folder, it builds there, and leaves out the types.
import { execFileSync } from "node:child_process";
import { copyFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { type BuildOptions, build, type Plugin } from "esbuild";
import manifest from "../package.json" with { type: "json" };
import { precompute } from "./precompute.ts";

const ROOT = dirname(import.meta.dirname);
const [elsewhere] = process.argv.slice(2);
const DIST = join(ROOT, elsewhere ?? "dist");
const resolve = (specifier: string): string => fileURLToPath(import.meta.resolve(specifier));
const dependencies = Object.keys(manifest.dependencies);
const common: BuildOptions = {
  absWorkingDir: ROOT,
  outdir: DIST,
  bundle: true,
  format: "esm",
  target: "es2023",
};

/** HiGHS' loader imports `node:module` when it finds itself in Node, and browser bundlers stop at that. */
const withoutNode: Plugin = {
  name: "without-node",
  setup(bundler): void {
    bundler.onResolve({ filter: /^node:module$/ }, ({ path }) => ({ path, namespace: "absent" }));
    bundler.onLoad({ filter: /./, namespace: "absent" }, () => ({ contents: "export {}" }));
  },
};

/** An error from `flexindex/client` must be an instance of the classes that the library exports. */
const sharingClasses: Plugin = {
  name: "sharing-classes",
  setup(bundler): void {
    bundler.onResolve({ filter: /\/client-entry\.ts$/ }, () => ({ path: "./client.js", external: true }));
    bundler.onResolve({ filter: /\/errors\.ts$/ }, () => ({ path: "./errors.js", external: true }));
  },
};

rmSync(DIST, { recursive: true, force: true });

await build({
  ...common,
  entryPoints: {
    index: "shared/index.ts",
    cli: "shared/cli/main.ts",
    client: "shared/api/client/client-entry.ts",
    errors: "shared/model/errors.ts",
  },
  platform: "node",
  splitting: true,
  external: dependencies,
  plugins: [precompute],
});

// This one carries HiGHS' loader, which looks for highs.wasm beside it.
await build({
  ...common,
  entryPoints: { browser: "shared/index.ts" },
  platform: "browser",
  external: dependencies.filter((name) => name !== "highs"),
  define: { "globalThis.process": "undefined" },
  plugins: [withoutNode, sharingClasses],
  banner: { js: "/*! Holds the loader of highs-js, under the licence in highs.LICENSE. */" },
});
const wasm = resolve("highs/runtime");
copyFileSync(wasm, join(DIST, "highs.wasm"));
// What the import gives depends on the bundler, and `configureSolver` takes either.
writeFileSync(join(DIST, "highs.wasm.d.ts"), "declare const wasm: object | string;\nexport default wasm;\n");
copyFileSync(join(dirname(wasm), "../LICENSE"), join(DIST, "highs.LICENSE"));

const tsc = [resolve("typescript/bin/tsc"), "-p", "tsconfig.package.json"];
if (!elsewhere) execFileSync(process.execPath, tsc, { cwd: ROOT, stdio: "inherit" });
