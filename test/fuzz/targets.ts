// Each parser, with a sample that it reads and the pieces that mean something to it.

import { Work } from "../../shared/engine/core/work.ts";
import { obstaclesOf } from "../../shared/engine/nonlinear/admit.ts";
import { decodeText } from "../../shared/formats/import/decode.ts";
import { importModel } from "../../shared/formats/import/import-model.ts";
import { compileModel } from "../../shared/model/system.ts";
import { SOLUTIONS } from "../import/solution-files.ts";
import { caseFile, sample } from "../import/support.ts";

const COMMON = [
  ...[
    "\n",
    "\r",
    " ",
    "\t",
    "\u00a0",
    "\0",
    "\ufeff",
    "\ud800",
    "é",
    "😀",
    '"',
    "'",
    "`",
    "\\",
    "#",
    "%",
    ",",
    ";",
    ":",
  ],
  ...[
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "+",
    "-",
    "−",
    "*",
    "/",
    "^",
    ".",
    "=",
    "<=",
    ">=",
    "<",
    "0",
    "1",
    "e",
    "e1",
    "x",
  ],
  ...[
    "1e308",
    "1e-320",
    "1e999",
    "-0",
    "1,5",
    "1.234",
    "inf",
    "NaN",
    "__proto__",
    "constructor",
    "inflow",
    "pump",
  ],
];
const words = (text) => [...COMMON, ...text.split(" ")];
const random = "name,mean,stdDev\ninflow,10,2";
const plant = sample("plant.lp");
const [grid, units] = ["grid.m", "units.lp"].map(caseFile);
const fullText = `${sample("plant.txt").replace(" stdDev 2", "")}c: { pump: 1 } <= 30\ncovariance\n 4\nuncertainty hyperbox\n negative 1\n positive 2\nscenario pump out probability 0.1\n remove 1, c\n add pump <= 9\n mean inflow 3\n note Rare.\n`;

export const TARGETS = {
  expression: {
    sample: "0 <= 3(inflow - 2 pump)/4 + 1.5e3 * y[1,2] - `a b` <= 100",
    pieces: words("≤ == y[ × e-"),
    read: (text) =>
      compileModel({
        random: [{ name: "inflow", mean: 1 }],
        recourse: ["pump", "y[1,2]", "a b", "e1"],
        constraints: [text],
      }).model,
  },
  "nonlinear expression": {
    sample:
      "0 <= inflow*pump^2/(1 + exp(-y[1,2])) - logmean(pump, 2^3)*sqrt(abs(sin(inflow))) <= log(pump)^e1",
    pieces: words("** ^- ^( exp( log( sqrt( abs( sin( cos( logmean( ln( 9^9 0^"),
    read: (text) => {
      const model = TARGETS.expression.read(text);
      // This builds the engine's graph, and encloses it.
      obstaclesOf(compileModel(model), new Work(null, Infinity, Infinity));
      return model;
    },
  },
  JSON: {
    sample: sample("plant.json"),
    pieces: words(
      'null true "model": "name": "terms": "covariance":[[4]], "uncertainty":{"type":"pnorm","p":1}, \\u0000',
    ),
    read: (text) => importModel(text).model,
  },
  text: {
    sample: fullText,
    pieces: words(
      "random recourse state covariance uncertainty pnorm hyperbox negative onlyPositive mean stdDev version scenario add remove note",
    ),
    read: (text) => importModel(text, { format: "model" }).model,
  },
  LP: {
    sample: plant,
    pieces: words("min st bounds free gen bin semi sos end -> ONE_VAR_CONSTANT pwlobj /* */ Inf 1x"),
    read: (text) => importModel(text, { format: "lp", random, relaxIntegers: true }).model,
  },
  MPS: {
    sample: sample("plant.mps").replace("BOUNDS", "RANGES\n    RNG       overflow            30\nBOUNDS"),
    pieces: words(
      "ROWS COLUMNS RHS RANGES BOUNDS ENDATA QSECTION 'MARKER' 'INTORG' N E UP FR MI FX BV LI /* $ overflow",
    ),
    read: (text) => importModel(text, { format: "mps", random, relaxIntegers: true }).model,
  },
  MATPOWER: {
    sample: sample("ring.m"),
    pieces: words("... %{ %} mpc.bus mpc.gen=[]; function end return 10 35 4"),
    read: (text) => importModel(text, { format: "matpower", spread: 0.1 }).model,
  },
  "LP on one line": {
    sample: "min pump st a: inflow - pump <= 3 b: pump >= 1 bounds -5 <= pump <= 12 inflow free bin on end",
    pieces: words("st s.t. subject to bounds free gen end"),
    read: (text) => importModel(text, { format: "lp", random, relaxIntegers: true }).model,
  },
  "MATLAB code": {
    sample:
      "[PQ, PV, REF, NONE, BUS_I, BUS_TYPE, PD, QD] = idx_bus;\nz = mpc.bus(1, BASE_KV)^2 / mpc.baseMVA;\n" +
      "mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, 3:4) / z;\nmpc.bus(:, PD) = mpc.bus(:, PD) * sin(acos(0.8));\n",
    pieces: words("mpc mpc.gen mpc.baseMVA (:, .* .^ sqrt( pi z PD define_constants ..."),
    read: (text) => importModel(grid + text, { spread: 0.1 }).model,
  },
  ...Object.fromEntries(
    ["a table", "HiGHS, sparse", "HiGHS, for reading", "Gurobi", "CBC, with rows", "SCIP"].map((solver) => [
      `values from ${solver}`,
      {
        sample: SOLUTIONS[solver],
        pieces: words("useA useB ** (obj: =obj= Columns Rows Feasible value"),
        read: (fix) => importModel(units, { random: "name,mean\ndemand,1", fix }).model,
      },
    ]),
  ),
  "random table": {
    sample: `Title\n${sample("random.csv")}"débit",-1.5,0,1,1\n`,
    pieces: words("name mean stdDev negative positive | x["),
    read: (text) => importModel(plant, { random: text }).model,
  },
  data: {
    sample: sample("history.csv"),
    pieces: words("débit NA Total | x["),
    read: (text) => importModel(plant, { data: text }).model,
  },
  bytes: {
    sample: sample("plant.txt"),
    pieces: words("\xff\xfe \xfe\xff \xef\xbb\xbf \x81 \xd8"),
    read: (text) => importModel(decodeText(Buffer.from(text, "latin1")), { random }).model,
  },
};
