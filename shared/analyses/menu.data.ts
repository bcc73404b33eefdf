// What the client and the widget need of the table of calls. A bundle gets only these values, and not the table
// with its engine: see ../precompute.ts.
import type { Form } from "./call.ts";
import { CALL_NAMES, CALLS } from "./table.ts";

/** The route of each call, by its name. */
export const ROUTES: Record<string, string> = Object.fromEntries(
  CALL_NAMES.map((name) => [name, CALLS[name].route]),
);

/** The analyses that the widget offers, by route. */
export const FORMS: Record<string, Form> = Object.fromEntries(
  Object.values(CALLS).flatMap(({ route, form }) => (form ? [[route, form]] : [])),
);
