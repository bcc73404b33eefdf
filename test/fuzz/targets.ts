// Each parser, with a sample that it reads and the pieces that mean something to it.
import { decodeText } from "../../shared/formats/import/decode.ts";
import { importModel } from "../../shared/formats/import/index.ts";
import { compileModel } from "../../shared/model/system.ts";
import { sample } from "../import/support.ts";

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
const fullText = `${sample("plant.txt").replace(" stdDev 2", "")}c: { pump: 1 } <= 30\ncovariance\n 4\nuncertainty hyperbox\n negative 1\n positive 2\n`;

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
      "random recourse state covariance uncertainty pnorm hyperbox negative onlyPositive mean stdDev version",
    ),
    read: (text) => importModel(text, { format: "model" }).model,
  },
  LP: {
    sample: plant,
    pieces: words("min st bounds free gen bin semi sos end -> ONE_VAR_CONSTANT pwlobj"),
    read: (text) => importModel(text, { format: "lp", random }).model,
  },
  MPS: {
    sample: sample("plant.mps").replace("BOUNDS", "RANGES\n    RNG       overflow            30\nBOUNDS"),
    pieces: words(
      "ROWS COLUMNS RHS RANGES BOUNDS ENDATA QSECTION 'MARKER' 'INTORG' N E UP FR MI FX $ overflow",
    ),
    read: (text) => importModel(text, { format: "mps", random }).model,
  },
  MATPOWER: {
    sample: sample("ring.m"),
    pieces: words("... %{ %} mpc.bus mpc.gen=[]; function end return 10 35 4"),
    read: (text) => importModel(text, { format: "matpower", spread: 0.1 }).model,
  },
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
