// V8 compiles JavaScript and WebAssembly when they first run, which takes many times the 10 ms that the free plan
// gives a request. Start-up is not charged, and may take a second, so the common paths are run then.
import type { CallName } from "../shared/analyses/table.ts";
import { API_PREFIX } from "../shared/api/client/client.ts";
import { formatModelText } from "../shared/formats/text/format.ts";
import type { Model, Uncertainty } from "../shared/model/schema.ts";
import { app } from "./app.ts";
import { computeAlone } from "./compute.ts";
import { EXAMPLE_MODEL } from "./example-requests.ts";
import { EDGE_LIMITS } from "./limits.ts";
import { readArguments } from "./request.ts";
import { decodeBody, readHeaders } from "./request-body.ts";

/** Unlike the example, it has equalities, several controls and a covariance. */
const NETWORK: Model = {
  description: "Two wells feed two towns",
  random: [
    { name: "town[1]", mean: 40 },
    { name: "town[2]", mean: 30 },
  ],
  recourse: ["well[1]", "well[2]", "link"],
  constraints: [
    "well[1] - link == town[1]",
    "0.9 * well[2] + link == town[2]",
    "well[1] >= 0",
    "well[1] <= 55",
    "10 <= well[2] <= 45",
    "-12 <= link <= 12",
  ],
  covariance: [
    [16, 3],
    [3, 9],
  ],
};

const SETS: Uncertainty[] = [
  { type: "ellipsoid" },
  { type: "ellipsoid", onlyPositive: true },
  { type: "hyperbox", negative: [4, 3], positive: [5, 3] },
  { type: "pnorm", p: 1 },
];

/** The calls that the manual's pages make most. */
const CALLS: [name: CallName, options?: object][] = [
  ["solve"],
  ["slice"],
  ["rank"],
  ["feasibility"],
  ["flexibilityTest"],
  ["stochastic", { samples: 1000 }],
  ["center", { center: "analytic" }],
];

/** V8 keeps what it learns of a function only once that has run several times. */
const ROUNDS = 4;

/** Loads HiGHS, and runs small calls from their text to their result. */
export async function warmUp(): Promise<void> {
  // No request or response may have a body during start-up, so the routes and the calls are run apart.
  await app.request(`${API_PREFIX}/solve`, { method: "OPTIONS" }, {});
  const rehearse = (name: CallName, request: object): Promise<unknown> => {
    const format = readHeaders(new Headers({ "Content-Type": "application/json" }));
    const bytes = new TextEncoder().encode(JSON.stringify(request));
    const { model, options } = readArguments(decodeBody(bytes, format));
    return computeAlone(name, model, options, EDGE_LIMITS);
  };
  for (const [name, options] of CALLS) await rehearse(name, { model: EXAMPLE_MODEL, options });
  const texts = SETS.map((uncertainty) => formatModelText({ ...NETWORK, uncertainty }));
  for (let round = 0; round < ROUNDS; round++) for (const model of texts) await rehearse("solve", { model });
}
