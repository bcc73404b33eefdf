import { expect, test } from "vitest";
import { center } from "../../shared/api/functions.ts";
import { trialOf } from "../degenerate/trial.ts";
import { assertExpected, loadModel } from "../support/cases.ts";

const plane = (constraints, recourse = []) => ({
  random: [
    { name: "x", mean: 1 },
    { name: "y", mean: 2 },
  ],
  recourse,
  constraints,
});

test("a feasible center that is not unique is the middle of the ties", async () => {
  assertExpected(await center(plane(["0 <= x <= 2", "0 <= y <= 100"])), {
    slack: 1,
    center: { x: 1, y: 50 },
  });
});

test.each(["feasible", "analytic"])(
  "the %s center stays near the mean where no slack cares",
  async (kind) => {
    assertExpected(await center(plane(["0 <= x + y <= 10"]), { center: kind }), {
      slack: 5,
      center: { x: 2, y: 3 },
    });
  },
);

test("onlyPositive limits the analytic center, and adds no term to its sum", async () => {
  const model = plane(["-10 <= x <= 2", "-2 <= y <= 8"]);
  assertExpected(await center(model, { center: "analytic" }), { center: { x: -4, y: 3 } });
  assertExpected(await center(model, { center: "analytic", onlyPositive: true }), {
    slack: 2,
    center: { x: 0, y: 3 },
  });
});

test.each(["feasible", "analytic"])(
  "a pinned variable leaves the %s center to the other constraints",
  async (kind) => {
    const result = await center(plane(["0 <= x + w <= 4", "0 <= y <= 8", "1 <= w <= 1"], ["w"]), {
      center: kind,
    });
    assertExpected(result, { status: "optimal", slack: 0, center: { x: 1, y: 4 } });
    expect(result.notes).toEqual([expect.stringContaining("constraint 3 (`1 <= w <= 1`)")]);
  },
);

test("where there is none, the notes say what runs away and what would bound it", async () => {
  const open = await center(plane(["x >= 0", "0 <= y <= 1"]), { center: "analytic" });
  expect(open).toMatchObject({ status: "unbounded", center: null, slack: null });
  expect(open.notes).toEqual([
    "There is no center: slacks grow without end as `x` rises.",
    expect.stringMatching(/^Add constraints/),
  ]);
  expect((await center(loadModel("classic/heat-exchanger"))).notes).toContain(
    "`onlyPositive` would also bound it.",
  );
});

test("an empty region names the constraints in conflict", async () => {
  const empty = await center(loadModel("edge/empty-region"));
  expect(empty.status).toBe("infeasible");
  expect(empty.notes[0]).toContain("constraints 2 (`z <= 14`) and 4 (`z >= 20`) cannot be met anywhere");
  const negative = await center(plane(["-3 <= x <= -1", "0 <= y <= 1"]), { onlyPositive: true });
  expect(negative.notes[0]).toContain("without a negative random variable");
});

// Grids with a shut unit, dependent balances and bounds of 1e9. They are feasible, with no room to spare.
test.each([40, 48, 100])(
  "disguised plant %i has a center, and is not called empty beside many more rows",
  async (seed) => {
    const { model } = trialOf(seed);
    const options = { onlyPositive: seed % 3 === 0 };
    assertExpected(await center(model, options), { status: "optimal", slack: 0 });
    const tanks = Array.from({ length: 200 }, (_, j) => `tank${j}`);
    const large = {
      ...model,
      recourse: [...model.recourse, ...tanks],
      constraints: [...model.constraints, ...tanks.map((name) => `0 <= ${name} <= 10`)],
    };
    expect(["optimal", "limit"]).toContain((await center(large, options)).status);
  },
);
