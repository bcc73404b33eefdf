import { expect, test } from "vitest";
import { feasibility, solve, stochastic } from "../../shared/api/functions.ts";
import { FlexIndexError } from "../../shared/model/errors.ts";
import { NO_LIMITS } from "../../shared/model/size-limits.ts";
import { compileModel } from "../../shared/model/system.ts";

const random = [
  { name: "x", mean: 1 },
  { name: "y", mean: 2 },
];
const base = {
  random,
  recourse: ["Qc"],
  constraints: ["x + y <= Qc", "Qc <= 9"],
  covariance: [
    [1, 0],
    [0, 1],
  ],
};
const third = { random: [...random, { name: "z", mean: 0 }] };

test.each([
  [
    { constraints: ["x <= 1", { name: "cooler", expr: "Qx <= 1" }] },
    "Constraint 2 (`cooler`) uses `Qx`, which is not declared. Did you mean `Qc`? See column 1 of `Qx <= 1`.",
  ],
  [
    { constraints: [{ terms: { steam: 1 }, sense: "<=", rhs: 0 }] },
    "Constraint 1 uses `steam`, which is not declared. Declare it as random, recourse or state.",
  ],
  [
    { constraints: [{ terms: { x: "1" }, sense: "<=", rhs: 0 }] },
    "Constraint 1 (`model.constraints[0].terms.x`) is the text `1`. Give a finite number.",
  ],
  [{ constraints: [{ terms: { x: 1 }, sense: "<", rhs: 0 }] }, 'is the text `<`. Give one of "<=", ">="'],
  [{ constraints: [{ exp: "x <= 1" }] }, "has the unknown field `exp`. Did you mean `expr`?"],
  [{ covarience: [] }, "`model` has the unknown field `covarience`. Did you mean `covariance`?"],
  [{ version: 2 }, "`model.version` is 2. Give 1."],
  [{ random: [] }, "`model.random` is an empty list. Give a list of at least 1."],
  [{ random: [{ name: "x", mean: Number.NaN }] }, "`model.random[0].mean` is NaN. Give a finite number."],
  [{ recourse: ["Qc", "x"] }, "`x` is declared twice, as random and again as recourse."],
  [{ recourse: ["Qc", "x-y"] }, "The name `x-y` also reads as an expression of other variables."],
  [{ recourse: ["Qc", "2Qc"], constraints: ["x <= `2Qc`", "y+2Qc <= 1"] }, "The name `2Qc` also reads as"],
  [{ covariance: undefined }, "needs a covariance, and the model has none. Add `covariance`"],
  [{ covariance: [[1, 0]] }, "The covariance has 1 rows for 2 random variables."],
  [
    {
      covariance: [
        [1, 0.5],
        [0.4, 1],
      ],
    },
    "not symmetric: row 2, column 1 is 0.4, but row 1, column 2 is 0.5.",
  ],
  [
    {
      covariance: [
        [1, 0],
        [0, -1],
      ],
    },
    "gives `y` a negative variance",
  ],
  [
    {
      covariance: [
        [4e12, 300],
        [300, 1e-8],
      ],
    },
    "a correlation beyond ±1 between `y` and `x`",
  ],
  [
    {
      ...third,
      covariance: [
        [1, 0.9, 0.9],
        [0.9, 1, -0.9],
        [0.9, -0.9, 1],
      ],
    },
    "its correlations contradict each other",
  ],
  [
    { random: random.map((variable) => ({ ...variable, stdDev: 1 })) },
    "`x` has a `stdDev`, and the model also has a `covariance`.",
  ],
  [
    { covariance: undefined, random: [{ ...random[0], stdDev: 1 }, random[1]] },
    "`y` has no `stdDev`, but `x` has one.",
  ],
  [{ uncertainty: { type: "box" } }, 'Give one of "ellipsoid", "hyperbox", "pnorm", "budget".'],
  [{ uncertainty: { type: "pnorm", p: 3 } }, '`model.uncertainty.p` is 3. Give one of 1, 2, "inf".'],
  [
    { uncertainty: { type: "hyperbox", negative: [1], positive: [1, 1] } },
    "has 1 `negative` deviations for 2 random variables.",
  ],
  [
    { uncertainty: { type: "hyperbox", negative: [1, -1], positive: [1, 1] } },
    "`model.uncertainty.negative[1]` is -1. Give a number that is at least 0.",
  ],
  [
    { random: [random[0], { name: "y", mean: -2 }], uncertainty: { type: "ellipsoid", onlyPositive: true } },
    "The mean of `y` is -2, but `onlyPositive` needs a non-negative mean.",
  ],
])("refuses %j", async (change, message) => {
  const error = await solve({ ...base, ...change }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(FlexIndexError);
  expect(error).toMatchObject({ code: "invalid", message: expect.stringContaining(message) });
  expect(error.issues[0].path[0]).toBe("model");
});

test.each([
  [solve, { gap: "tiny" }, "`options.gap` is the text `tiny`. Give a finite number."],
  [stochastic, { sample: 5 }, "unknown field `sample`. Did you mean `samples`?"],
  [stochastic, { samples: 0.5 }, "Give a whole number."],
  [feasibility, { point: [1] }, "`options.point` has 1 values for 2 random variables."],
  [feasibility, { point: { Qc: 1 } }, "names `Qc`, which is not a random variable."],
  [feasibility, { point: { x: null } }, "`options.point.x` is null. Give a finite number."],
])("refuses wrong options (%#)", async (call, options, message) => {
  await expect(call(base, options)).rejects.toThrow(message);
});

test("reports several faulty constraints at once, but not without end", async () => {
  const { issues } = await solve({ ...base, constraints: new Array(50).fill("x < 1") }).catch(
    (error) => error,
  );
  expect(issues).toHaveLength(10);
  expect(issues[1]).toMatchObject({ path: ["model", "constraints", 1], column: 3 });
});

test("a huge list of wrong values gives one issue", async () => {
  const { issues } = await solve({ ...base, covariance: [new Array(290_000).fill("")] }).catch(
    (error) => error,
  );
  expect(issues).toEqual([
    { path: ["model", "covariance", 0, 0], message: expect.stringContaining("is empty text") },
  ]);
});

test.each([
  ["random", 1, "2 random variables, and the limit here is 1"],
  ["variables", 2, "3 variables, and the limit here is 2"],
  ["constraints", 1, "2 constraints, and the limit here is 1"],
  ["terms", 3, "more than 3 terms"],
])("a host can limit %s", (limit, most, message) => {
  const compile = (value) => () => compileModel(base, { ...NO_LIMITS, [limit]: value });
  expect(compile(most)).toThrow(
    expect.objectContaining({ code: "too-large", message: expect.stringContaining(message) }),
  );
  expect(compile(most + 1)).not.toThrow();
});

test("names that JavaScript objects treat specially work in terms, options and results", async () => {
  const model = JSON.parse(`{
    "random": [{ "name": "__proto__", "mean": 0, "stdDev": 1 }], "recourse": ["constructor"],
    "constraints": [{ "terms": { "__proto__": 1, "constructor": -1 }, "sense": "<=", "rhs": 0 }, "constructor <= 3"]
  }`);
  expect(JSON.stringify((await solve(model)).criticalPoint)).toBe('{"__proto__":3,"constructor":3}');
  expect((await feasibility(model, JSON.parse('{ "point": { "__proto__": 5 } }'))).psi).toBe(1);
});

test("a call that needs no covariance asks for none", async () => {
  expect((await feasibility({ ...base, covariance: undefined })).psi).toBe(-3);
});
