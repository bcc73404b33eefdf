import { fileURLToPath } from "node:url";
import { unified } from "@astrojs/markdown-remark";
import starlight from "@astrojs/starlight";
import { defineConfig } from "astro/config";
import rehypeKatex from "rehype-katex";
import remarkMath from "remark-math";
import starlightTypeDoc from "starlight-typedoc";
import { DATA_MODULE, precomputed } from "../shared/precompute.ts";
import { focusableScrollers } from "./plugins/focusable-scrollers.ts";
import { httpReference } from "./plugins/http-reference.ts";
import { runFences } from "./plugins/run-fences.ts";
import { SIDEBAR } from "./sidebar.ts";

function file(path: string): string {
  return fileURLToPath(new URL(path, import.meta.url));
}

const libraryReference = starlightTypeDoc({
  entryPoints: [file("../shared/index.ts")],
  tsconfig: file("../tsconfig.package.json"),
  output: "reference/library",
  typeDoc: {
    name: "Library",
    plugin: [file("plugins/typedoc.ts")],
    fileExtension: ".mdx",
    entryFileName: "index",
    sanitizeComments: true,
    disableSources: true,
    excludeExternals: true,
    // Type errors are for `npm run typecheck` to report.
    skipErrorChecking: true,
    sort: ["source-order"],
    groupOrder: ["Functions", "Classes", "Constructors", "Properties", "Methods", "*"],
    useCodeBlocks: true,
    expandParameters: true,
    expandObjects: true,
    indexFormat: "table",
    parametersFormat: "table",
    typeDeclarationFormat: "table",
    interfacePropertiesFormat: "table",
    classPropertiesFormat: "table",
    tableColumnSettings: {
      hideDefaults: true,
      hideInherited: true,
      hideOverrides: true,
      hideModifiers: true,
    },
  },
});

export default defineConfig({
  // Other pages render while one waits for its commands.
  build: { concurrency: 4 },
  vite: {
    worker: { format: "es" },
    plugins: [{ name: "precompute", load: { filter: { id: DATA_MODULE }, handler: precomputed } }],
  },
  markdown: {
    processor: unified({
      remarkPlugins: [remarkMath, runFences],
      rehypePlugins: [rehypeKatex, focusableScrollers],
    }),
  },
  integrations: [
    starlight({
      title: "FlexIndex",
      description: "The proven flexibility index of a linear or nonlinear system under uncertainty.",
      logo: { src: "./public/favicon.svg" },
      customCss: ["katex/dist/katex.min.css", "./src/styles/theme.css", "./src/styles/content.css"],
      components: {
        Head: "./src/components/Head.astro",
        Header: "./src/components/Header.astro",
        Hero: "./src/components/Hero.astro",
        Search: "./src/components/Search.astro",
        SocialIcons: "./src/components/HeaderLinks.astro",
      },
      // KaTeX writes each formula three times, and an excerpt needs it once.
      pagefind: { index: { excludeSelectors: [".katex-mathml"] } },
      disable404Route: true,
      plugins: [libraryReference, httpReference()],
      sidebar: SIDEBAR,
    }),
  ],
});
