// Loaded before code from the manual runs. It lets that code import the build's bundle as "flexindex", and has
// the Worker's own routes answer its requests, so that the build needs no package and no server.
import { registerHooks } from "node:module";

const BUNDLES = new URL("../.astro/bundles/", import.meta.url);
const ENTRIES = new Map([
  ["flexindex", `${BUNDLES}shared/index.js`],
  ["flexindex/client", `${BUNDLES}shared/api/client/client-entry.js`],
]);

registerHooks({ resolve: (specifier, context, next) => next(ENTRIES.get(specifier) ?? specifier, context) });

globalThis.fetch = async (input, init) => {
  const { app } = await import(`${BUNDLES}functions/app.js`);
  return app.fetch(new Request(input, init), {});
};
