// The master's LP must not take HiGHS' word, so here HiGHS is made to lie.
import { expect, test, vi } from "vitest";
import { LinearProgram } from "../../shared/engine/numerics/lp/program.ts";
import { design } from "../../shared/index.ts";
import { assertExpected, loadChecks } from "../support/cases.ts";

const { solveOpen } = LinearProgram.prototype;
const checks = [
  ...loadChecks("charges"),
  ...loadChecks("design")
    .filter(({ name }) => name.startsWith("three-node"))
    .slice(0, 4),
];

test.each([
  ["infeasible", () => null],
  ["unbounded", () => "unbounded"],
  ["too dear", (truth) => truth?.x && { ...truth, x: truth.x.map((value) => 2 * value + 1) }],
  ["too cheap", (truth) => truth?.x && { ...truth, x: truth.x.map((value) => value / 2) }],
])("designs are right when the LP that chooses them says what is %s", async (_, lie) => {
  // The engine's own LPs go through `solve`, and stay true.
  vi.spyOn(LinearProgram.prototype, "solve").mockImplementation(solveOpen);
  const liar = vi.spyOn(LinearProgram.prototype, "solveOpen").mockImplementation(function () {
    return lie(solveOpen.call(this));
  });
  for (const { call, model, options, expect: expected } of checks)
    if (call === "design") assertExpected(await design(model, options), expected, model);
  expect(liar).toHaveBeenCalled();
});
