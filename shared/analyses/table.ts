// The one table of calls. The routes, the command line, the client and the docs are all made from it.
import type { z } from "zod";
import * as options from "./options.ts";
import * as results from "./results.ts";

export const CALLS = {
  solve: {
    route: "solve",
    summary: "Find the flexibility index and the constraints that limit it",
    options: options.solveOptionsSchema,
    result: results.solveResultSchema,
  },
  rank: {
    route: "rank",
    summary: "Rank the inequalities by how much they limit flexibility",
    options: options.rankOptionsSchema,
    result: results.rankResultSchema,
  },
  stochastic: {
    route: "stochastic",
    summary: "Estimate the probability of feasible operation by sampling",
    options: options.stochasticOptionsSchema,
    result: results.stochasticResultSchema,
  },
  feasibility: {
    route: "feasibility",
    summary: "Check whether the mean, or another point, is feasible",
    options: options.feasibilityOptionsSchema,
    result: results.feasibilityResultSchema,
  },
  center: {
    route: "center",
    summary: "Find the feasible or the analytic center of the region",
    options: options.centerOptionsSchema,
    result: results.centerResultSchema,
  },
  flexibilityTest: {
    route: "flexibility-test",
    summary: "Test whether a set of a given size is feasible throughout",
    options: options.flexibilityTestOptionsSchema,
    result: results.flexibilityTestResultSchema,
  },
  slice: {
    route: "slice",
    summary: "Outline the region and the set on two random variables, for a plot",
    options: options.sliceOptionsSchema,
    result: results.sliceResultSchema,
  },
} as const;

export type CallName = keyof typeof CALLS;
export type OptionsOf<Name extends CallName> = z.infer<(typeof CALLS)[Name]["options"]>;
export type ResultOf<Name extends CallName> = z.infer<(typeof CALLS)[Name]["result"]>;

export const CALL_NAMES = Object.keys(CALLS) as CallName[];
