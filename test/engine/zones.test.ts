// The zones into which the normals around a ball's limit are divided.
import { expect, test, vi } from "vitest";
import { drive } from "../../shared/analyses/drive.ts";
import { flexibilityTest } from "../../shared/api/functions.ts";
import { Work } from "../../shared/engine/core/work.ts";
import { cutCones, firstLimits } from "../../shared/engine/linear/methods/cones/cones.ts";
import { Zone } from "../../shared/engine/linear/methods/cones/zone.ts";
import { fewCircuits } from "../../shared/engine/linear/methods/list.ts";
import { Bracket } from "../../shared/engine/linear/search/bracket.ts";
import { dot, norm } from "../../shared/engine/numerics/dense.ts";
import { halfSpaceOf } from "../../shared/engine/reduce/polyhedron.ts";
import { problemOf } from "../../shared/engine/reduce/problem.ts";
import { Reduction } from "../../shared/engine/reduce/reduce.ts";
import { setOf } from "../../shared/engine/sets/set.ts";
import { compileModel } from "../../shared/model/system.ts";
import { assertExpected } from "../support/cases.ts";
import { highs, solveWith } from "../support/engine.ts";
import { denseModel } from "../support/hard.ts";
import { meshModel } from "../support/meshes.ts";

test.each([
  [0, 0.05],
  [0, 5e-6],
  [5e-4, 5e-3],
  [0.05, 2],
])("the lens of the zone from %d to %d reaches the ball within it, and nowhere else", (from, to) => {
  const zone = new Zone(Float64Array.of(0, 3, 0), from, to);
  const reach = (depth) => {
    const aside = Math.sqrt((depth * (2 - depth)) / 2);
    const normal = Float64Array.of(aside, 1 - depth, -aside);
    const { slope } = zone.tangent(normal);
    expect(zone.middle * dot(normal, zone.axis) + norm(zone.stretch(normal, zone.axis, 1))).toBeCloseTo(
      slope,
      12,
    );
    return slope;
  };
  for (let step = 0; step <= 20; step++)
    expect(reach(from + (step / 20) * (to - from))).toBeGreaterThan(1 - 1e-14);
  if (from > 0) expect(reach(0)).toBeLessThan(1);
  if (to < 2) expect(reach(30 * to)).toBeLessThan(1);
});

test("shown a limit that is a little too far, in any direction, cones prove no more than the list does", async () => {
  const parts = vi.spyOn(Zone.prototype, "parts");
  for (let seed = 1; seed <= 8; seed++) {
    const system = compileModel(meshModel(9, seed));
    const work = new Work(highs, Infinity, Infinity);
    const set = setOf(system, work);
    const reduction = new Reduction(problemOf(system), true, work);
    const polyhedron = set.frame.express(reduction.polyhedron, work);
    const limits = (await drive(fewCircuits(polyhedron, work), work, {}))
      .map((circuit) => ({ circuit, ...halfSpaceOf(polyhedron, circuit) }))
      .map((limit) => ({ ...limit, radius: limit.slack / norm(limit.normal) }))
      .sort((a, b) => a.radius - b.radius);
    const { radius } = limits[0];
    for (const shown of limits.slice(0, 3)) {
      const bracket = new Bracket(polyhedron, set.body, { gap: 1e-6 }, work);
      for (const [i, row] of polyhedron.B.entries())
        if (!row.some(Boolean)) bracket.consider({ rows: [i], weights: [1] });
      if (bracket.upper < 1.001 * radius) continue;
      bracket.best = { ...shown, radius: 1.001 * radius };
      bracket.consider = () => {};
      function* steps() {
        yield* cutCones(yield* firstLimits({ reduction, set, bracket }));
      }
      await drive(work.scoped(work.attempt(steps(), 5e4)), work, {});
      expect(bracket.lower, `seed ${seed}`).toBeLessThan(radius * (1 + 1e-8));
      expect(bracket.lower, `seed ${seed}`).toBeGreaterThan(0.9 * radius);
    }
  }
  expect(parts.mock.calls.length).toBeGreaterThan(50);
});

test("zones prove a congested mesh, with the index that splitting the set finds", async () => {
  const parts = vi.spyOn(Zone.prototype, "parts").mockClear();
  const model = meshModel(24, 13);
  const { index } = await solveWith(["pieces"], model);
  assertExpected(await solveWith(["cones"], model, 1e6), { status: "optimal", index });
  expect(parts).toHaveBeenCalled();
});

test("zones also serve a flexibility test, whose limit lies just beyond the set", async () => {
  const model = denseModel({ random: 2, recourse: 2, rows: 15_000 });
  expect((await flexibilityTest(model, { budget: 1.5e6 })).status).toBe("complete");
});
