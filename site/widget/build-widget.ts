// Bundles the widget into site/public: widget.js, which needs no other file, and under widget/ what it loads on
// first use: the editor, and the views of the other analyses.

import { rm } from "node:fs/promises";
import { join, posix } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { precompute } from "../../shared/precompute.ts";

const outdir = join(import.meta.dirname, "../public");
const common = {
  outdir,
  metafile: true as const,
  bundle: true,
  minify: true,
  format: "esm",
  target: ["chrome123", "firefox121", "safari17.5"],
  logLevel: "warning",
} satisfies BuildOptions;

/** Gives `import css from "./x.css?inline"` the meaning that it has in Vite: the bundled sheet, as a string. */
const inlineCss: Plugin = {
  name: "inline-css",
  setup(bundler): void {
    bundler.onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const sheet = await build({ ...common, entryPoints: [path], write: false });
      return { contents: sheet.outputFiles[0]?.text, loader: "text" };
    });
  },
};

/** `?url` bundles a module apart, and gives its address. Code splitting would make widget.js wait for what they share. */
const apart: Plugin = {
  name: "apart",
  setup(bundler): void {
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path, suffix }) => {
      if (suffix !== "?url") return undefined;
      const entryNames = `widget/${path.endsWith("rich.ts") ? "editor" : "[name]"}-[hash]`;
      const { metafile } = await build({ ...common, entryPoints: [path], entryNames, plugins: [inlineCss] });
      return { contents: `./widget/${posix.basename(Object.keys(metafile.outputs)[0])}`, loader: "text" };
    });
  },
};

await rm(join(outdir, "widget"), { recursive: true, force: true });
await build({
  ...common,
  entryPoints: { widget: join(import.meta.dirname, "define.ts") },
  plugins: [inlineCss, precompute, apart],
});
