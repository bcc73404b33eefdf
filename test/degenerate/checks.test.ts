// Each check is given a wrong claim, or a reduction with a planted fault, and must not let it through.
import { afterEach, expect, test, vi } from "vitest";
import { drive } from "../../shared/analyses/drive.ts";
import { feasibility, flexibilityTest, solve } from "../../shared/api/functions.ts";
import { LowerBoundCheck } from "../../shared/engine/check/lower-bound.ts";
import { provenHalfSpace, satisfies } from "../../shared/engine/check/verify.ts";
import { WrittenProgram } from "../../shared/engine/check/written.ts";
import { Work } from "../../shared/engine/core/work.ts";
import { reduceFully } from "../../shared/engine/reduce/implied.ts";
import { problemOf } from "../../shared/engine/reduce/problem.ts";
import { Reduction } from "../../shared/engine/reduce/reduce.ts";
import { setOf } from "../../shared/engine/sets/set.ts";
import { compileModel } from "../../shared/model/system.ts";
import { loadModel } from "../support/cases.ts";
import { highs } from "../support/engine.ts";

afterEach(() => vi.restoreAllMocks());

const problemFor = (constraints) =>
  problemOf(compileModel({ random: [{ name: "d", mean: 0 }], recourse: ["x", "y"], constraints }));
const ONES = Float64Array.of(1, 1, 1);

test("huge multipliers buy a sum of rows no tolerance", () => {
  const problem = problemFor(["d + x <= 1", "y == x", "y == x"]);
  expect(provenHalfSpace(problem, Float64Array.of(1, 1e12, -1e12), ONES)).toBeNull();
  const sound = provenHalfSpace(
    problemFor(["d + x <= 1", "x == y", "y >= 0"]),
    Float64Array.of(1, -1, 1),
    ONES,
  );
  expect(sound).toMatchObject({ normal: Float64Array.of(1), slack: 1 });
});

test("a huge recourse buys a point no tolerance", () => {
  const problem = problemFor(["x - y <= 1"]);
  expect(satisfies(problem, Float64Array.of(0, 1e12 + 1, 1e12), ONES)).toBe(true);
  expect(satisfies(problem, Float64Array.of(0, 1e12 + 2, 1e12), ONES)).toBe(false);
});

async function checkOf(model, radius, use) {
  const system = compileModel(model);
  const work = new Work(highs, Infinity, Infinity);
  function* steps() {
    const set = setOf(system, work);
    const program = yield* reduceFully(problemOf(system), (rows) => set.frame.express(rows, work), work);
    const { problem, columnScale } = program.reduction;
    const check = new LowerBoundCheck(
      program,
      new WrittenProgram(problem, columnScale, work),
      set,
      radius,
      work,
    );
    return { holds: yield* use(check, program.reduction), refutation: check.refutation };
  }
  return drive(work.scoped(steps()), work, {});
}

test("probes refute a lower bound that is too large, with the limit in its way", async () => {
  const model = loadModel("degenerate/no-reference-bus");
  const radius = Math.sqrt(5.10215820493);
  expect((await checkOf(model, radius, (check) => check.byProbes(1e5))).holds).toBe(true);
  const { holds, refutation } = await checkOf(model, Math.sqrt(11.32), (check) => check.byProbes(1e5));
  expect(holds).toBe(false);
  expect(refutation.radius).toBeGreaterThan(radius * (1 - 1e-9));
  expect(refutation.radius).toBeLessThan(Math.sqrt(11.32));
});

test("a rule passes up to the radius that it serves, and no further", async () => {
  // With y held still, x alone follows the demand, and has room for 2 either way.
  const model = {
    random: [{ name: "d", mean: 5, stdDev: 1 }],
    recourse: ["y"],
    state: ["x"],
    constraints: ["x + y == d", "0 <= x <= 4", "0 <= y <= 9", "x - y <= 50"],
  };
  const still = (check) => check.byRule([new Float64Array(1)]);
  expect((await checkOf(model, 2, still)).holds).toBe(true);
  expect((await checkOf(model, 2.00001, still)).holds).toBe(false);
});

/** Gives every row of every reduction this share of the room that it should have. */
function plantFault(share) {
  const { rowsAt } = Reduction.prototype;
  const spoilt = new WeakSet();
  vi.spyOn(Reduction.prototype, "rowsAt").mockImplementation(function (rows) {
    if (!spoilt.has(this)) this.b.set(this.b.map((limit, i) => limit + (share - 1) * this.size[i]));
    spoilt.add(this);
    return rowsAt.call(this, rows);
  });
}

test.each(
  ["classic/heat-exchanger", "degenerate/no-reference-bus"].flatMap((name) =>
    [0.999, 1.2].map((share) => [name, share]),
  ),
)("%s, with its reduced rows wrong by the factor %f, gets no wrong number", async (name, share) => {
  const model = loadModel(name);
  const [{ index }, { psi }] = [await solve(model), await feasibility(model)];
  plantFault(share);
  const { bounds } = await solve(model);
  expect(bounds.lower).toBeLessThanOrEqual(index * (1 + 1e-6));
  expect(bounds.upper ?? Infinity).toBeGreaterThanOrEqual(index * (1 - 1e-6));
  expect((await flexibilityTest(model, { scale: 1.05 * index })).passed).not.toBe(true);
  expect((await flexibilityTest(model, { scale: 0.95 * index })).passed).not.toBe(false);
  expect((await feasibility(model)).psi ?? psi).toBeCloseTo(psi, 5);
});
