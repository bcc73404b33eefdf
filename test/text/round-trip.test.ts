import * as fc from "fast-check";
import { expect, test } from "vitest";
import { formatModelText } from "../../shared/formats/text/format.ts";
import { parseModelText } from "../../shared/formats/text/parse.ts";

const pieces = [
  ...["random", "state", "negative", "version", "covariance", "mean", "onlyPositive", "__proto__", "x", "θ₁"],
  ...["design", "scenario", "probability", "add", "remove", "note"],
  ...["#", ":", "`", '"', "\\", "{", "}", "[", "]", ",", ";", " ", "\t", "\n", "\r", "\u00a0", "\u2028"],
  ...["<=", "=", "1", "-", "<b>", "\u001b", "\ud800", "\ufeff"],
];
const text = (minLength) =>
  fc.oneof(
    fc.string({ unit: fc.constantFrom(...pieces), minLength, maxLength: 6 }),
    fc.string({ unit: "binary", minLength, maxLength: 6 }),
  );
const name = text(1);
const comment = text(0);
const number = fc.double({ noNaN: true, noDefaultInfinity: true });
const record = (fields, ...requiredKeys) => fc.record(fields, { requiredKeys, noNullPrototype: true });
const onlyPositive = fc.boolean();
const constraint = fc.oneof(
  text(0),
  record({ name, expr: text(0), comment }, "expr"),
  record(
    {
      name,
      terms: fc.array(fc.tuple(name, number)).map(Object.fromEntries),
      sense: fc.constantFrom("<=", ">=", "==", "=", "≤", "≥"),
      rhs: number,
      comment,
    },
    "terms",
    "sense",
    "rhs",
  ),
);
const model = record(
  {
    version: fc.constant(1),
    description: comment,
    random: fc.array(record({ name, mean: number, stdDev: number, comment }, "name", "mean"), {
      minLength: 1,
    }),
    recourse: fc.array(name),
    state: fc.array(name),
    design: fc.array(
      record(
        { name, cost: number, lower: number, upper: number, integer: fc.boolean(), value: number, comment },
        "name",
      ),
    ),
    constraints: fc.array(constraint),
    scenarios: fc.array(
      record(
        {
          name,
          probability: number,
          remove: fc.array(fc.oneof(fc.nat(), text(0)), { maxLength: 3 }),
          add: fc.array(constraint, { maxLength: 2 }),
          mean: fc.array(fc.tuple(name, number), { maxLength: 2 }).map(Object.fromEntries),
          note: comment,
          comment,
        },
        "name",
      ),
      { maxLength: 2 },
    ),
    covariance: fc.array(fc.array(number, { minLength: 1 })),
    uncertainty: fc.oneof(
      record({ type: fc.constant("ellipsoid"), onlyPositive }, "type"),
      record({ type: fc.constant("pnorm"), p: fc.constantFrom(1, 2, "inf"), onlyPositive }, "type", "p"),
      record(
        {
          type: fc.constant("hyperbox"),
          negative: fc.array(number),
          positive: fc.array(number),
          onlyPositive,
        },
        "type",
        "negative",
        "positive",
      ),
    ),
  },
  "random",
  "constraints",
);

test("JSON to text and back gives an equal object, also after saving as UTF-8", async () => {
  await fc.assert(
    fc.property(model, (original) => {
      const saved = new TextDecoder().decode(new TextEncoder().encode(formatModelText(original)));
      expect(parseModelText(saved)).toEqual(original);
    }),
    { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 1000) },
  );
});

test("text to JSON and back keeps names and comments where they stood", () => {
  const written = `# A plant
# with two lines

version 1

# Inlets
random T[1] mean 620  # K
random \`feed rate\` mean 3
recourse Qc, y[1,2]
state x

covariance
  11.11  0
      0  4

uncertainty hyperbox onlyPositive
  negative 10 1
  positive 5 2

# Balances
energy balance: -250 - T[1] == x
Qc <= 2 \`feed rate\`  # the pump: #2
cooler: { Qc: 1, T[1]: -0.75 } <= 40
`;
  expect(formatModelText(JSON.parse(JSON.stringify(parseModelText(written))))).toBe(written);
});
