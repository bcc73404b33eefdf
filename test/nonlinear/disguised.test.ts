import { expect, test } from "vitest";
import { checked } from "./checked.ts";
import { disguised } from "./disguise.ts";

const { feasibility, solve, stochastic } = checked;
const pairs = (count) =>
  Array.from({ length: count }, (_, at) => [at + 1, disguised(at + 1)]).filter(([, pair]) => pair);

test("the bounds of a linear model in disguise hold the linear engine's index, and close", async () => {
  const outcomes = [];
  for (const [seed, { linear, nonlinear }] of pairs(125)) {
    const known = await solve(linear);
    const found = await solve(nonlinear, { budget: known.status === "unbounded" ? 30_000 : 1e6 });
    const index = known.status === "unbounded" ? Infinity : known.index;
    // Only the proof that nothing limits the set may fail.
    if (known.status !== "unbounded") expect(found.status, `seed ${seed}`).toBe(known.status);
    if (found.bounds) {
      expect(found.bounds.lower, `seed ${seed}`).toBeLessThanOrEqual(index * (1 + 1e-10));
      expect(found.bounds.upper ?? Infinity, `seed ${seed}`).toBeGreaterThanOrEqual(index * (1 - 1e-10));
    }
    if (found.status === "optimal") {
      expect(found.bounds.upper - found.bounds.lower).toBeLessThanOrEqual(1e-4 * found.bounds.upper + 1e-9);
      expect(Math.abs(found.index - index)).toBeLessThanOrEqual(1e-4 * index + 1e-9);
    }
    outcomes.push(found.index === 0 ? "zero" : found.status);
  }
  for (const outcome of ["optimal", "zero", "unbounded", "infeasible-mean"])
    expect(outcomes).toContain(outcome);
});

test("a disguise changes no sample's verdict, and no point's", async () => {
  for (const [seed, { linear, nonlinear }] of pairs(30)) {
    const options = { samples: 100, seed };
    const [known, found] = [await stochastic(linear, options), await stochastic(nonlinear, options)];
    expect(known.value - found.value, `seed ${seed}`).toBeGreaterThanOrEqual(0);
    expect(known.value - found.value, `seed ${seed}`).toBeLessThanOrEqual(found.undecided / 100 + 1e-12);
    const point = linear.random.map(({ mean }, j) => mean + 1.3 * (j - 1.1));
    expect((await feasibility(nonlinear, { point })).feasible, `seed ${seed}`).toBe(
      (await feasibility(linear, { point })).feasible,
    );
  }
});
