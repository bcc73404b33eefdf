// Bundles the widget into site/public: widget.js, which needs no other file, and under widget/ what it loads on
// first use: the editor, the views of the other analyses, and the aids.

import { readFile, rm, writeFile } from "node:fs/promises";
import { join, posix } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { minifySync, parseSync, Visitor } from "rolldown/utils";
import { precompute } from "../../shared/precompute.ts";

const outdir = join(import.meta.dirname, "../public");
const common = {
  outdir,
  metafile: true as const,
  bundle: true,
  minify: true,
  format: "esm",
  // A module script is read as UTF-8, whatever the page or the server says.
  charset: "utf8",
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
      const { metafile } = await build({
        ...common,
        entryPoints: [path],
        entryNames,
        plugins: [inlineCss, precompute],
      });
      return { contents: `./widget/${posix.basename(Object.keys(metafile.outputs)[0])}`, loader: "text" };
    });
  },
};

/**
 * widget.js only asks whether a text reads, since it is the API that words a mistake. So it does without the text
 * form's messages, and the code that makes them.
 */
const unworded: Plugin = {
  name: "unworded",
  setup(bundler): void {
    bundler.onLoad({ filter: /formats.text.[^/\\]+\.ts$/ }, async ({ path }) => {
      let contents = await readFile(path, "utf8");
      const thrown: { start: number; end: number }[] = [];
      const visitor = new Visitor({ ThrowStatement: ({ argument }) => void thrown.push(argument) });
      visitor.visit(parseSync(path, contents).program);
      for (const { start, end } of thrown.reverse())
        contents = `${contents.slice(0, start)}SyntaxError("The model cannot be read.")${contents.slice(end)}`;
      return { contents, loader: "ts" };
    });
  },
};

await rm(join(outdir, "widget"), { recursive: true, force: true });
const { outputFiles } = await build({
  ...common,
  write: false,
  entryPoints: { widget: join(import.meta.dirname, "define.ts") },
  plugins: [inlineCss, precompute, apart, unworded],
});
// A second minifier takes off another 2% of the gzipped size, which is limited.
const [{ path, text }] = outputFiles;
const { code, errors } = minifySync(path, text, { module: true, compress: { target: common.target } });
if (errors.length > 0) throw new Error(errors[0].message);
await writeFile(path, code);
