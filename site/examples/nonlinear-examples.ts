// The live examples on nonlinear models. Expected values come from test/cases/nonlinear or from the arithmetic beside them.
import { applyDesign } from "../../shared/model/apply-design.ts";
import type { Model } from "../../shared/model/schema.ts";
import type { Example } from "./examples.ts";
import { Between } from "./expect.ts";
import { MODELS } from "./models.ts";

const flow = MODELS["exchanger-flow"].model;
const reactor = MODELS["reactor-cooler"].model;

const yields: Model = {
  random: [
    { name: "yield", mean: 0.9, stdDev: 0.03 },
    { name: "grade", mean: 0.8, stdDev: 0.05 },
    { name: "demand", mean: 80, stdDev: 6 },
  ],
  recourse: ["feed"],
  constraints: [
    { name: "output", expr: "yield*grade*feed == demand" },
    { name: "intake", expr: "0 <= feed <= 150" },
  ],
};

const resonance: Model = {
  random: [
    { name: "speed", mean: 2, stdDev: 0.4 },
    { name: "load", mean: 2, stdDev: 0.4 },
  ],
  constraints: [
    { name: "power", expr: "speed*load <= 9" },
    { name: "resonance", expr: "(speed - 3)^2 + (load - 1)^2 >= 0.3^2" },
  ],
};

/** The reactor is at its limit when it is full and at 389 K. This is the volume times the rate constant that it then needs. */
const NEEDED = (45.36 * 0.9) / (3.204 * Math.exp(-555.6 / 389));

export const NONLINEAR_EXAMPLES = {
  "uncertain-yield": {
    call: "solve",
    model: yields,
    expect: { status: "optimal", index: 8.576389214, activeConstraints: [2] },
  },
  resonance: {
    call: "solve",
    model: resonance,
    expect: { status: "optimal", index: ((Math.SQRT2 - 0.3) / 0.4) ** 2, activeConstraints: [2] },
  },
  // Constraints 1 and 4 leave no duty between the roots of 13 F² − 36 F + 24.
  "exchanger-flow": {
    call: "solve",
    model: flow,
    expect: { status: "optimal", index: ((36 - Math.sqrt(48)) / 26 - 1) / 0.8, activeConstraints: [1, 4] },
  },
  "exchanger-flow-low": { call: "feasibility", model: flow, expect: { feasible: true, psi: -5 } },
  "exchanger-flow-high": {
    call: "feasibility",
    model: flow,
    options: { point: { F: 1.8 } },
    expect: { feasible: true, psi: new Between(-6, -4) },
  },
  "exchanger-flow-test": {
    call: "flexibilityTest",
    model: flow,
    expect: { passed: false, chi: 5.108747069 },
  },
  "reactor-cooler": {
    call: "solve",
    model: reactor,
    expect: { status: "optimal", index: (10 - NEEDED / 5.59) / 0.5, activeConstraints: [6, 7] },
  },
  "reactor-cooler-larger": {
    call: "flexibilityTest",
    model: applyDesign(reactor, { design: { volume: 5.6 } }),
    expect: { status: "complete", passed: true },
  },
} satisfies Record<string, Example>;
