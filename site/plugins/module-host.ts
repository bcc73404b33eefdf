// Loaded before code from the manual runs. It lets that code import the build's own copy of the package, and has the
// Worker's own routes answer its requests, so that the build needs no server.
import { registerHooks } from "node:module";

const ENTRIES = new Map([
  ["flexindex", import.meta.resolve("../.astro/package/index.js")],
  ["flexindex/client", import.meta.resolve("../.astro/package/client.js")],
]);

registerHooks({ resolve: (specifier, context, next) => next(ENTRIES.get(specifier) ?? specifier, context) });

globalThis.fetch = async (input, init) => {
  const { app } = await import("../../functions/app.ts");
  return app.fetch(new Request(input, init), {});
};
