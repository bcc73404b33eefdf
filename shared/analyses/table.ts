// The one table of calls. The routes, the command line, the client, the widget and the reference all follow from it.
import type { z } from "zod";
import { type Call, call, type Field } from "./call.ts";
import { center } from "./center/center.ts";
import centerReport from "./center/center-report.ts";
import { centerSchemas } from "./center/center-schema.ts";
import { design } from "./design/design.ts";
import designReport from "./design/design-report.ts";
import { designSchemas } from "./design/design-schema.ts";
import { feasibility } from "./feasibility/feasibility.ts";
import feasibilityReport from "./feasibility/feasibility-report.ts";
import { feasibilitySchemas } from "./feasibility/feasibility-schema.ts";
import { flexibilityTest } from "./flexibility-test/flexibility-test.ts";
import flexibilityTestReport from "./flexibility-test/flexibility-test-report.ts";
import { flexibilityTestSchemas } from "./flexibility-test/flexibility-test-schema.ts";
import { rank } from "./rank/rank.ts";
import rankReport from "./rank/rank-report.ts";
import { rankSchemas } from "./rank/rank-schema.ts";
import { scenarios } from "./scenarios/scenarios.ts";
import scenariosReport from "./scenarios/scenarios-report.ts";
import { scenariosSchemas } from "./scenarios/scenarios-schema.ts";
import { slice } from "./slice/slice.ts";
import sliceReport from "./slice/slice-report.ts";
import { sliceSchemas } from "./slice/slice-schema.ts";
import { solve } from "./solve/solve.ts";
import solveReport from "./solve/solve-report.ts";
import { solveSchemas } from "./solve/solve-schema.ts";
import { stochastic } from "./stochastic/stochastic.ts";
import stochasticReport from "./stochastic/stochastic-report.ts";
import { stochasticSchemas } from "./stochastic/stochastic-schema.ts";
import { tradeoff } from "./tradeoff/tradeoff.ts";
import tradeoffReport from "./tradeoff/tradeoff-report.ts";
import { tradeoffSchemas } from "./tradeoff/tradeoff-schema.ts";

const size: Field = { key: "scale", label: "Size", kind: "number", placeholder: "1" };
const onlyPositive: Field = { key: "onlyPositive", label: "Non-negative", kind: "flag" };
const target: Field = { key: "index", label: "Index", kind: "number", placeholder: "auto" };
const maxCost: Field = { key: "maxCost", label: "or cost", kind: "number" };
const relax: Field = { key: "relax", label: "Relax", kind: "relax", placeholder: "name or number = cost, …" };
const samples: Field = { key: "samples", label: "Samples", kind: "number", placeholder: "none" };
const LOOSENED = [{ constraint: "capacity", cost: 3 }, { constraint: "* pipe" }];

export const CALLS = {
  solve: call({
    route: "solve",
    summary: "Find the flexibility index and the constraints that limit it",
    ...solveSchemas,
    run: solve,
    nonlinear: true,
    report: solveReport,
    example: { options: { inactive: ["south pipe"] } },
    command: {
      examples: [
        "model.json",
        "model.json --set hyperbox --deviation 10 --json",
        "plant.lp --random random.csv",
        "plant.mps --data history.csv",
        "grid.m --spread 0.1",
      ],
    },
    form: { title: "Flexibility index", usesSet: true, fields: [{ ...size, placeholder: "index" }] },
  }),
  rank: call({
    route: "rank",
    summary: "Rank the inequalities by how much they limit flexibility",
    ...rankSchemas,
    run: rank,
    nonlinear: true,
    report: rankReport,
    example: { options: { maxRanks: 3 } },
    command: { examples: ["model.json --max-ranks 3"] },
    form: {
      title: "Ranking",
      usesSet: true,
      fields: [{ key: "maxRanks", label: "Levels", kind: "number", placeholder: "5" }],
    },
  }),
  stochastic: call({
    route: "stochastic",
    summary: "Estimate the probability of feasible operation by sampling",
    ...stochasticSchemas,
    run: stochastic,
    nonlinear: true,
    report: stochasticReport,
    example: { options: { samples: 10_000, seed: 7 } },
    command: { examples: ["model.json --samples 100000 --seed 7"], withoutCheck: true },
    form: {
      title: "Stochastic index",
      usesSet: false,
      fields: [
        { ...samples, placeholder: "10000" },
        { key: "seed", label: "Seed", kind: "number", placeholder: "1" },
        onlyPositive,
      ],
    },
  }),
  feasibility: call({
    route: "feasibility",
    summary: "Check whether the mean, or another point, is feasible",
    ...feasibilitySchemas,
    run: feasibility,
    nonlinear: true,
    report: feasibilityReport,
    example: { options: { point: { north: 50, south: 35 } } },
    command: { examples: ["model.json --check", 'model.json --point "T[1]=600,T[2]=390"'], withoutSet: true },
    form: {
      title: "Feasibility",
      usesSet: false,
      fields: [{ key: "point", label: "Point", kind: "point", placeholder: "the mean, or name = value, …" }],
    },
  }),
  center: call({
    route: "center",
    summary: "Find the feasible or the analytic center of the region",
    ...centerSchemas,
    run: center,
    report: centerReport,
    example: { options: { center: "analytic" } },
    command: { examples: ["model.json --only-positive"], withoutSet: true },
    form: {
      title: "Center",
      usesSet: false,
      fields: [
        { key: "center", label: "Kind", kind: { feasible: "Feasible", analytic: "Analytic" } },
        onlyPositive,
      ],
    },
  }),
  flexibilityTest: call({
    route: "flexibility-test",
    summary: "Test whether a set of a given size is feasible throughout",
    ...flexibilityTestSchemas,
    run: flexibilityTest,
    nonlinear: true,
    report: flexibilityTestReport,
    example: { options: { scale: 2 } },
    command: { examples: ["model.json --scale 2 --check"], bounded: () => "chi" },
    form: { title: "Flexibility test", usesSet: true, fields: [size] },
  }),
  slice: call({
    route: "slice",
    summary: "Outline the region and the set on two random variables, for a plot",
    ...sliceSchemas,
    run: slice,
    nonlinear: true,
    report: sliceReport,
    example: { options: { variables: ["north", "south"] } },
    command: { examples: ['model.json --variables "T[2],T[4]" --at critical --json'], withoutCheck: true },
  }),
  design: call({
    route: "design",
    summary: "Find the cheapest design that reaches an index, or the highest index for a cost",
    ...designSchemas,
    run: design,
    report: designReport,
    meetsScenarios: true,
    example: { options: { index: 12, relax: LOOSENED } },
    command: {
      examples: [
        "model.json --confidence 0.99",
        "model.json --max-cost 40",
        'grid.m --spread 0.1 --index 9 --relax "branch * limit=2"',
      ],
      bounded: ({ maxCost }) => (maxCost === undefined ? "cost" : "index"),
    },
    form: {
      title: "Design",
      usesSet: true,
      fields: [target, { key: "confidence", label: "or confidence", kind: "share" }, maxCost, relax],
    },
  }),
  tradeoff: call({
    route: "tradeoff",
    summary: "Trace the least cost against the index, with the design at each breakpoint",
    ...tradeoffSchemas,
    run: tradeoff,
    report: tradeoffReport,
    meetsScenarios: true,
    example: { options: { maxCost: 40, relax: LOOSENED } },
    command: { examples: ["model.json --max-cost 150", "model.json --index 9 --samples 10000"] },
    form: {
      title: "Cost against index",
      usesSet: true,
      fields: [{ ...target, label: "Up to index" }, maxCost, relax, samples],
    },
  }),
  scenarios: call({
    route: "scenarios",
    summary: "Find the index in each scenario, such as each outage, and the worst of them",
    ...scenariosSchemas,
    run: scenarios,
    nonlinear: true,
    report: scenariosReport,
    meetsScenarios: true,
    example: {
      options: { samples: 1000 },
      model: {
        scenarios: [
          { name: "base" },
          { name: "pump worn", probability: 0.1, add: ["pump <= 75"] },
          { name: "summer", probability: 0.25, mean: { north: 42 } },
        ],
      },
    },
    command: {
      examples: [
        "model.json --samples 10000",
        "grid.m --spread 0.1 --set hyperbox --outages branches --csv outages.csv",
      ],
    },
    form: {
      title: "Scenarios",
      usesSet: true,
      fields: [samples],
    },
  }),
};

export type CallName = keyof typeof CALLS;
export type OptionsOf<Name extends CallName> = z.infer<(typeof CALLS)[Name]["options"]>;
export type ResultOf<Name extends CallName> = z.infer<(typeof CALLS)[Name]["result"]>;

export const CALL_NAMES = Object.keys(CALLS) as CallName[];

/** The row of a call that is known only when the program runs. */
export const rowOf = (name: CallName): Call => CALLS[name] as Call;
