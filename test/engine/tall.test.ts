// Models with thousands of rows on a few variables, of which the engine takes only some into its LPs.
import { expect, test } from "vitest";
import { center, feasibility, solve } from "../../shared/api/functions.ts";
import { assertExpected } from "../support/cases.ts";
import { denseModel } from "../support/hard.ts";

const dense = denseModel({ random: 10, recourse: 0, rows: 5200 });
const names = dense.random.map(({ name }) => name);
const middle = Object.fromEntries(names.map((name, j) => [name, j - 4]));
const loadAt = (terms, point) => names.reduce((sum, name) => sum + terms[name] * point[name], 0);
/** Every seventh row leaves the point `middle` this slack, and the others leave it more. */
const around = (slack) => ({
  ...dense,
  constraints: dense.constraints.map(({ terms, rhs }, i) => ({
    terms,
    sense: "<=",
    rhs: loadAt(terms, middle) + slack + (i % 7 === 3 ? 0 : rhs),
  })),
});

test("the feasible center is the point that the rows were laid around", async () => {
  assertExpected(await center(around(2)), { status: "optimal", slack: 2, center: middle });
  expect((await center(around(-1))).status).toBe("infeasible");
});

test("at the analytic center the pulls of all the rows cancel", async () => {
  const model = around(2);
  const { center: point } = await center(model, { center: "analytic" });
  for (const name of names) {
    const pulls = model.constraints.map(({ terms, rhs }) => terms[name] / (rhs - loadAt(terms, point)));
    expect(pulls.reduce((sum, pull) => sum + pull)).toBeCloseTo(0, 4);
  }
});

test("one row that can gain slack without end leaves no analytic center", async () => {
  const model = around(2);
  const open = { ...model, recourse: ["w"], constraints: model.constraints.toSpliced(1, 0, "w >= t[1]") };
  expect((await center(open, { center: "analytic" })).notes[0]).toContain("as `w` rises");
});

test("controls that only two of the rows tell apart are both used", async () => {
  const alike = Array.from(
    { length: 1500 },
    (_, i) => `${i % 2 ? "" : "-"}(x + y - ${1 + i / 1e4} t) <= ${10 + i}`,
  );
  const model = {
    random: [{ name: "t", mean: 0, stdDev: 1 }],
    recourse: ["x", "y"],
    constraints: alike.toSpliced(7, 0, "x - y >= t - 1", "x - y <= 5"),
    uncertainty: { type: "hyperbox", negative: [1], positive: [1] },
  };
  assertExpected(await solve(model), { status: "optimal", index: 6, activeConstraintsOneOf: [[8, 9]] });
  assertExpected(await feasibility(model, { point: [10] }), { psi: 2 });
});
