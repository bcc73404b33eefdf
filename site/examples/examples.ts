// The one source of each live example: what is asked, and what must come back. The build runs them all, and
// stops if an answer differs. Expected values come from test/cases/classic or from the arithmetic beside them.
import { EXAMPLE_MODEL } from "../../functions/example-requests.ts";
import type { CallName, OptionsOf, ResultOf } from "../../shared/analyses/table.ts";
import type { Model, Uncertainty } from "../../shared/model/schema.ts";
import { Between, type Expected } from "./expect.ts";
import { MODELS } from "./models.ts";
import { NONLINEAR_EXAMPLES } from "./nonlinear-examples.ts";

/** A call on a model, with the part of its result that the manual relies on. */
export type Example = {
  [Name in CallName]: {
    call: Name;
    model: Model;
    options?: OptionsOf<Name>;
    expect: Expected<ResultOf<Name>>;
  };
}[CallName];

const exchanger = MODELS["heat-exchanger"].model;
const balances = MODELS["heat-exchanger-balances"].model;
const plane = MODELS.plane.model;
const threeNode = MODELS["three-node"].model;
const ieee14 = MODELS["ieee14-network"].model;

function withSet(model: Model, uncertainty: Uncertainty): Model {
  return { ...model, uncertainty };
}

function box(negative: number[], positive = negative): Uncertainty {
  return { type: "hyperbox", negative, positive };
}

function withMean(model: Model, means: number[]): Model {
  return { ...model, random: model.random.map((variable, at) => ({ ...variable, mean: means[at] })) };
}

function solved(model: Model, index: number, activeConstraints?: number[]): Example {
  return {
    call: "solve",
    model,
    expect: { status: "optimal", index, ...(activeConstraints && { activeConstraints }) },
  };
}

/** Four standard errors of 10,000 samples, either side of the true probability. */
function sampled(probability: number): Between {
  const margin = 4 * Math.sqrt((probability * (1 - probability)) / 10_000);
  return new Between(probability - margin, probability + margin);
}

const pump: Model = { ...EXAMPLE_MODEL, constraints: EXAMPLE_MODEL.constraints.slice(0, 3) };

/** The three-node network, in which both lines and the generator can be enlarged. */
const expandable: Model = {
  ...threeNode,
  design: [
    { name: "line1", cost: 2 },
    { name: "line2", cost: 3 },
    { name: "plant", cost: 1 },
  ],
  constraints: [
    { name: "line 1", expr: "-35 - line1 <= a[1] <= 35 + line1" },
    { name: "line 2", expr: "-50 - line2 <= a[2] <= 50 + line2" },
    { name: "generator", expr: "0 <= g <= 100 + plant" },
    ...threeNode.constraints.slice(6),
  ],
};

/** The IEEE-14 network as each demand grows by up to 35 MW, and what may be built to meet that. */
const growing = withSet(ieee14, box(Array(11).fill(0), Array(11).fill(35)));
const reinforcements = [
  { constraint: "line *", cost: 1 },
  { constraint: "generator * max", cost: 3 },
];

const outages: Model = {
  ...withMean(ieee14, [41, 70, 52, 31, 25, 44, 19, 28, 12, 23, 30]),
  scenarios: [
    { name: "base" },
    ...[1, 3, 12].map((line) => ({ name: `line ${line} out`, add: [`a[${line}] == 0`] })),
    { name: "peak", mean: { "d[2]": 150 } },
  ],
};

export const EXAMPLES = {
  // The total demand has 10 to spare and a standard deviation of 5.
  pump: solved(pump, 4, [1, 2]),
  "one-parameter": solved(MODELS["one-parameter"].model, 0.5, [1, 2]),

  "heat-exchanger": {
    call: "solve",
    model: exchanger,
    expect: {
      status: "optimal",
      index: 3.600360036,
      activeConstraints: [3, 6],
      confidenceLevel: 0.537216673,
    },
  },
  "heat-exchanger-box": solved(withSet(exchanger, box([10, 10, 10, 10])), 0.5, [3, 6]),
  // Constraints 3 and 6 combine to 3 T[4] - T[3] <= 376, which has 20 to spare at the mean.
  "heat-exchanger-warmer": solved(withMean(exchanger, [620, 388, 583, 316]), 11 ** 2 / 111.1, [3, 6]),
  "heat-exchanger-correlated": solved(
    {
      ...exchanger,
      covariance: [
        [11.11, 0, 0, 0],
        [0, 11.11, 0, 0],
        [0, 0, 11.11, 8],
        [0, 0, 8, 11.11],
      ],
    },
    20 ** 2 / (111.1 - 6 * 8),
    [3, 6],
  ),
  "heat-exchanger-inactive": {
    call: "solve",
    model: exchanger,
    options: { inactive: [3, 6] },
    expect: { status: "optimal", index: 9.59087785934, activeConstraints: [1, 5] },
  },
  "heat-exchanger-conflict": {
    call: "feasibility",
    model: exchanger,
    options: { point: { "T[4]": 325 } },
    expect: { feasible: false, conflict: [{ constraint: 3 }, { constraint: 6 }] },
  },
  "heat-exchanger-center": {
    call: "center",
    model: exchanger,
    options: { onlyPositive: true },
    expect: { status: "optimal", slack: 161.5 },
  },
  "heat-exchanger-rank": {
    call: "rank",
    model: exchanger,
    options: { maxRanks: 3 },
    expect: {
      ranks: [
        { index: 3.600360036, activeConstraints: [3, 6] },
        { index: 9.59087785934, activeConstraints: [1, 5] },
      ],
      stopped: "unbounded",
    },
  },
  "heat-exchanger-stochastic": { call: "stochastic", model: exchanger, expect: { value: sampled(0.97044) } },
  "heat-exchanger-slice": {
    call: "slice",
    model: exchanger,
    options: { variables: ["T[3]", "T[4]"], at: "critical" },
    expect: { scale: 3.600360036, criticalPoint: [581, 319] },
  },
  "heat-exchanger-balances": solved(balances, 0.5, [6, 9]),
  "heat-exchanger-test": { call: "flexibilityTest", model: balances, expect: { passed: false, chi: 8.8 } },

  plane: {
    call: "solve",
    model: plane,
    expect: { status: "optimal", index: 25 / 7, activeConstraints: [1], confidenceLevel: 0.832322751248 },
  },
  "plane-box": solved(withSet(plane, box([2, 3])), 1),
  "plane-1-norm": solved(withSet(plane, { type: "pnorm", p: 1 }), 4),
  "plane-2-norm": solved(withSet(plane, { type: "pnorm", p: 2 }), 3.53553390593, [1]),
  "plane-inf-norm": solved(withSet(plane, { type: "pnorm", p: "inf" }), 2.5, [1]),
  // The floors cannot be crossed, so the set grows until it meets the ratio at the corner (2, 0).
  "plane-positive": solved(
    withSet(withMean(plane, [1, 4]), { type: "ellipsoid", onlyPositive: true }),
    43 / 5,
  ),
  "plane-rank": {
    call: "rank",
    model: plane,
    expect: { ranks: [{ index: 25 / 7 }, { index: 6.4 }, { index: 8 }, { index: 25 / 3 }] },
  },
  "plane-stochastic": { call: "stochastic", model: plane, expect: { value: sampled(0.96244) } },
  "plane-feasible-center": { call: "center", model: plane, expect: { status: "optimal", slack: 14 / 3 } },
  "plane-analytic-center": {
    call: "center",
    model: plane,
    options: { center: "analytic" },
    expect: { status: "optimal", center: { x: 2.8854617, y: 7.4857292 } },
  },
  // x + y has 5 to spare and a variance of 7.
  "plane-test": {
    call: "flexibilityTest",
    model: plane,
    options: { scale: 6 },
    expect: { passed: false, chi: Math.sqrt(6 * 7) - 5 },
  },
  "plane-slice": { call: "slice", model: plane, expect: { scale: 25 / 7, criticalPoint: [43 / 7, 55 / 7] } },

  "three-node": {
    call: "solve",
    model: threeNode,
    expect: {
      status: "optimal",
      index: 3.21428571429,
      activeConstraints: [6],
      sensitivities: [{ value: 60 / 280 }],
    },
  },
  "three-node-rank": {
    call: "rank",
    model: threeNode,
    options: { maxRanks: 3 },
    expect: {
      ranks: [
        { index: 3.21428571429, activeConstraints: [6] },
        { index: 13.3333333333, activeConstraints: [4] },
        { index: 15.3125 },
      ],
    },
  },
  "three-node-center": {
    call: "center",
    model: threeNode,
    options: { center: "analytic" },
    expect: { status: "optimal", center: { "d[1]": 0, "d[2]": 50, "d[3]": 0 } },
  },
  "three-node-centered": solved(withMean(threeNode, [0, 50, 0]), 50 ** 2 / 280),

  ieee14: solved(ieee14, 1.69396464646, [41, 42, 43, 44, 45]),
  "ieee14-positive": solved(withSet(ieee14, { type: "ellipsoid", onlyPositive: true }), 3.66568181818),
  "ieee14-rank": {
    call: "rank",
    model: ieee14,
    options: { maxRanks: 4 },
    expect: {
      ranks: [{ index: 1.69396464646, activeConstraints: [41, 42, 43, 44, 45] }, { index: 3.66568181818 }],
    },
  },
  "ieee14-stochastic": { call: "stochastic", model: ieee14, expect: { value: sampled(0.87408) } },
  "ieee14-budget": {
    call: "stochastic",
    model: ieee14,
    options: { samples: 1_000_000, budget: 50_000 },
    expect: { samples: new Between(1000, 1_000_000), value: new Between(0.83, 0.92) },
  },

  // From test/cases/design/three-node.json.
  "three-node-design": {
    call: "design",
    model: expandable,
    options: { index: 12.38 },
    expect: { status: "optimal", cost: 28.87614118 },
  },
  "three-node-tradeoff": {
    call: "tradeoff",
    model: expandable,
    options: { maxCost: 40 },
    expect: { between: "linear", points: [{ index: 900 / 280 }, { index: 40 / 3 }, { index: 14.67588153 }] },
  },
  // The demands add up to 259 + 385 · index. The generators make 772, of which 132 are stuck behind lines 1 and 6.
  "ieee14-growth": solved(growing, 381 / 385),
  "ieee14-design": {
    call: "design",
    model: growing,
    options: { index: 1.25, relax: reinforcements },
    expect: { status: "optimal", cost: 259 + 385 * 1.25 - 640 },
  },
  "ieee14-tradeoff": {
    call: "tradeoff",
    model: growing,
    options: { index: 2, relax: reinforcements },
    expect: {
      status: "optimal",
      points: [{ cost: 0 }, {}, { index: 513 / 385 }, {}, { index: 2, cost: 132 + 3 * (1029 - 772) }],
    },
  },
  // The total demand has a variance of 11 · 1200 + 110 · 240, and no generator takes power back.
  "ieee14-unreachable": {
    call: "design",
    model: ieee14,
    options: { confidence: 0.9, relax: reinforcements },
    expect: { status: "unreachable", index: 259 ** 2 / 39_600, activeConstraints: [41, 42, 43, 44, 45] },
  },

  // From test/cases/scenarios/ieee14-network.json.
  "ieee14-outages": {
    call: "scenarios",
    model: outages,
    expect: {
      status: "complete",
      worst: "line 1 out",
      scenarios: [1.773358586, 0.6875, 1.773358586, 0.7662878788, 0.8642676768].map((index) => ({ index })),
    },
  },
  // The total demand has a standard deviation of 5, and 10, 5 or 0 to spare.
  "pump-expected": {
    call: "scenarios",
    model: {
      ...pump,
      scenarios: [
        { name: "sound" },
        { name: "worn", probability: 0.15, add: ["pump <= 75"] },
        { name: "fouled", probability: 0.05, add: ["pump <= 70"] },
      ],
    },
    options: { samples: 10_000 },
    expect: { worst: "fouled", expected: sampled(0.8 * 0.977 + 0.15 * 0.841 + 0.05 * 0.5) },
  },

  ...NONLINEAR_EXAMPLES,
} satisfies Record<string, Example>;

export type ExampleId = keyof typeof EXAMPLES;
