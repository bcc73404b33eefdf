// Loaded before code from the manual runs. It lets that code import the sources as "flexindex", and has the
// Worker's own routes answer its requests, so that the build needs no package and no server.
import { registerHooks } from "node:module";

const ENTRIES = new Map([
  ["flexindex", import.meta.resolve("../../shared/index.ts")],
  ["flexindex/client", import.meta.resolve("../../shared/api/client/client-entry.ts")],
]);

registerHooks({ resolve: (specifier, context, next) => next(ENTRIES.get(specifier) ?? specifier, context) });

globalThis.fetch = async (input, init) => {
  const { app } = await import("../../functions/app.ts");
  return app.fetch(new Request(input, init), {});
};
