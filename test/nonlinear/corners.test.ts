// Small models with an index that can be worked out by hand, each for one way in which a proof can go wrong.
import { describe, expect, test } from "vitest";
import { assertExpected } from "../support/cases.ts";
import { assertMeets, checked } from "./checked.ts";
import { small } from "./small.ts";

const { feasibility, flexibilityTest, solve } = checked;
const BALL = { uncertainty: { type: "pnorm", p: 2 } };
const POSITIVE = { uncertainty: { type: "pnorm", p: "inf", onlyPositive: true } };
const ellipsoid = (covariance, onlyPositive = false) => ({
  covariance,
  uncertainty: { type: "ellipsoid", onlyPositive },
});
const correlated = (r, onlyPositive) =>
  ellipsoid(
    [
      [1, r],
      [r, 1],
    ],
    onlyPositive,
  );

const INDICES = {
  "undefined points": [
    ["a pole that no constraint notices", small({ t: 0 }, "1/(t - 1)^2 >= 0; t <= 5"), 1],
    ["a pole of the recourse", small({ t: 0 }, "1/z == t + 0.5; -10 <= z <= 10"), 0.4],
    ["a factor that vanishes", small({ t: 0.9, u: 80 }, "t*z == u"), 0.9],
    ["a root", small({ t: 4 }, "z == sqrt(t); z <= 100"), 4],
    [
      "a root that ends between two printed numbers",
      small({ t: 4 }, "z == sqrt(3t - 1) + 5; z <= 100"),
      11 / 3,
    ],
    ["two roots in a row", small({ t: 4, u: 9 }, "x == sqrt(t) + u; y == x + t^0.3; 0 <= y <= 99", BALL), 4],
    ["a root beside a fixed value", small({ t: 4 }, "3 <= x <= 3; z == x + sqrt(t); 0 <= z <= 99"), 4],
    ["a logarithm that is multiplied away", small({ t: 1 }, "z == t*log(t) + 2; 0 <= z <= 99"), 1],
    ["a term without weight", small({ t: 4 }, "0*log(t) + t <= 100"), 4],
    ["a logarithm, under a ball", small({ t: 4, u: 1 }, "log(t - u) <= 10", BALL), 3 / Math.SQRT2],
    ["a variable exponent", small({ t: 2, u: 2 }, "t^u <= 27"), 1],
  ],
  equalities: [
    ["a singular solution on the way", small({ t: 0.5 }, "x^3 == t; -2 <= x <= 3"), 8.5],
    ["a flow that turns", small({ t: 1 }, "x*abs(x) == t; -2 <= x <= 3"), 5],
    ["two solutions that meet and end", small({ t: 1 }, "x^2 == t; -5 <= x <= 5"), 1],
    [
      "an equality that is repeated up to rounding",
      small({ t: 2, u: 1 }, "0.1t*x + 0.7u*y == 0.3; 0.3t*x + 2.1u*y == 0.9; 0 <= x <= 2; 0 <= y <= 0"),
      0.5,
    ],
    [
      "one that is repeated with a computed number",
      small({ t: 2 }, "t*x + 0.01y == 1; t*x + (1 - 0.99)*y == 1; 0 <= x <= 2; 0 <= y <= 50"),
      1.75,
    ],
    [
      "a repeated equality",
      small({ t: 2, u: 1 }, "t*x + u*y == 3; 2t*x + 2u*y == 6; 0 <= x <= 2; 0 <= y <= 2"),
      0.75,
    ],
    [
      "states that only both equalities confine",
      small({ t: 2, u: 1 }, "t*x + y == 3; x - y == u; x + y <= 5"),
      (Math.sqrt(65) - 5) / 2,
    ],
    ["random variables that are tied", small({ t: 1, u: 1 }, "t*z == 1; u*z == 1"), 0],
  ],
  "recourse without room": [
    ["on a bound", small({ t: 1 }, "0 <= z <= t^2; t <= 7", POSITIVE), 6],
    ["a state on a bound", small({ t: 5, u: 1 }, "(t + 1)*z == u; 0 <= z <= 9", POSITIVE), 8],
    ["pinned", small({ t: 1 }, "0 <= z <= 0; t^2 + z*y <= 4; 0 <= y <= 1"), 1],
    ["forced", small({ t: 1 }, "x >= 0; y >= 0; x + y <= 0; exp(t) + x*y <= 20"), Math.log(20) - 1],
    ["between opposite inequalities", small({ t: 1 }, "z <= t^2; 3z >= 3t^2; z <= 9"), 2],
    ["within bounds of 1e20", small({ t: 2 }, "t*z >= 1; z*z <= 100; -1e20 <= z <= 1e20"), 1.9],
  ],
  "a mean on the boundary": [
    ["at which two solutions end", small({ t: 0 }, "x^2 == t; -1 <= x <= 1"), 0],
    ["exactly", small({ t: 2, u: 3 }, "t*u <= 6"), 0],
    ["up to rounding", small({ t: 0.1, u: 3 }, "t*u + z <= 0.3; 0 <= z <= 1", correlated(0)), 0],
    ["of a region that is one point", small({ t: 0 }, "t^2 <= 0"), 0],
    [
      "with a set that only moves inward",
      small({ t: 1 }, "1 <= t^2 <= 16", { uncertainty: { type: "hyperbox", negative: [0], positive: [1] } }),
      3,
    ],
  ],
  sets: [
    ["a singular covariance", small({ t: 1, u: 1 }, "t*u <= 4", correlated(1)), 1],
    [
      "a correlated and positive ellipsoid",
      small({ t: 1, u: 3 }, "(t + 1)*(u + 1) >= 2", correlated(0.5, true)),
      4,
    ],
    [
      "a root at the positive side",
      small({ t: 1, u: 3 }, "sqrt(t) + u^2 >= 0.25", correlated(0.8, true)),
      3.25 / 0.36,
    ],
    ["a tie all around", small({ t: 0, u: 0, v: 0 }, "t^2 + u^2 + v^2 <= 4", BALL), 2],
    [
      "a 1-norm",
      small({ t: 0, u: 0 }, "(t + 1)*(u + 1) <= 4; t >= -9", { uncertainty: { type: "pnorm", p: 1 } }),
      2,
    ],
    ["a limit in tiny units", small({ t: 1e-10 }, "x^2 == t; -1 <= x <= 1"), 1e-10],
    ["a limit far away", small({ t: 0 }, "t^2 <= 1e12"), 1e6],
  ],
};

describe.each(Object.entries(INDICES))("%s", (_, cases) => {
  test.each(cases)("%s", async (_title, model, index) => {
    const result = await solve(model, { budget: 100_000 });
    assertExpected(result, { status: "optimal", index, boundsHold: index, tolerance: 1e-4 });
    expect(Object.keys(result.criticalPoint)).toHaveLength(model.random.length + model.recourse.length);
    await flexibilityTest(model, { scale: 0.9 * index, budget: 20_000 });
    await feasibility(model, { budget: 20_000 });
  });
});

test.each([
  small({ t: 0 }, "t^2 + 1 >= 0"),
  small({ t: 0 }, "sin(t) <= z; -2 <= z <= 2"),
  small({ t: 0 }, "t^2 <= z <= t^2 + 1"),
  small({ t: 1 }, "z*(1 + t^2) == 1; 0 <= z <= 1"),
  small({ t: 1 }, "z == exp(-t); z*z <= 1", POSITIVE),
  small({ t: 1, u: 1 }, "t*u <= 4", correlated(-1)),
])("nothing limits $constraints", async (model) => {
  expect((await solve(model)).status).toBe("unbounded");
});

test("without a proof that nothing limits the set, the call still ends, with a lower bound", async () => {
  const { status, bounds, notes } = await solve(small({ t: 1 }, "t^2 - 2t + 5 >= 0"));
  expect([status, bounds.upper, notes[0]]).toEqual([
    "limit",
    null,
    expect.stringContaining("may be infinite"),
  ]);
  expect(bounds.lower).toBeGreaterThan(1e9);
});

test("a pole that has no width and no sign change stops the proof there, and is named", async () => {
  const { status, bounds, notes } = await solve(small({ t: 0 }, "1/(t*t - 2t + 1) >= -1; t <= 5"), {
    budget: 1e6,
  });
  expect([status, notes[0]]).toEqual(["limit", expect.stringMatching(/near `t` = (1|0\.9999)/)]);
  expect(bounds.lower).toBeLessThan(1);
  expect(bounds.lower).toBeGreaterThan(0.99);
});

test.each([
  "x + y == 1e14 + t^2; x + y == 1e14 + t^2 + 8",
  "x + y == 1e15 + t^2; 2x + 2y == 2e15 + 2t^2 + 16",
  "0.1x + 0.3y == 1e13 + t^2; 0.1x + 0.3y == 1e13 + t^2 + 0.5",
  "x + y == 1e15 + t^2; x + y == 1e15 + t^2 + 1",
  "x + y <= 1e14 + t^2; x + y >= 1e14 + t^2 + 8",
  "x == 1e14 + t^2; y == x + 8; y == 1e14 + t^2",
])("a small gap between large rows is no rounding: %s", async (constraints) => {
  const model = small({ t: 1 }, constraints);
  expect((await solve(model, { budget: 1e5 })).status).toBe("infeasible-mean");
  expect((await feasibility(model, { budget: 1e5 })).feasible).toBe(false);
  expect((await flexibilityTest(model, { budget: 1e5 })).passed).not.toBe(true);
});

test("the check of a point finds one that is off its model", () => {
  const model = small({ t: 4 }, "y == sqrt(t) + 5; 0 <= 2(y - 1) <= 100");
  assertMeets(model, { t: 0, y: 5 });
  for (const point of [{ t: 0, y: 7 }, { t: -1e-12, y: 5 }, { t: 2500, y: 55 }, { t: 0 }])
    expect(() => assertMeets(model, point)).toThrow("is off by");
});
