// A module named *.data.ts runs when it is bundled, and the bundle holds its exports as JSON, without its imports.
import { createRequire } from "node:module";
import type { Plugin } from "esbuild";

export const DATA_MODULE = /\.data\.ts$/;

export function precomputed(path: string): string {
  return Object.entries(createRequire(path)(path))
    .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`)
    .join("\n");
}

export const precompute: Plugin = {
  name: "precompute",
  setup: (bundler) =>
    bundler.onLoad({ filter: DATA_MODULE }, ({ path }) => ({ contents: precomputed(path) })),
};
