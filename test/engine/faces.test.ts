// What the cones do for a box on which the splitting stalls: fixing axes, and the best rule.
import { expect, test, vi } from "vitest";
import { drive } from "../../shared/analyses/drive.ts";
import { solve } from "../../shared/api/functions.ts";
import { Work } from "../../shared/engine/core/work.ts";
import { cutCones, firstLimits } from "../../shared/engine/linear/methods/cones/cones.ts";
import { Fitting } from "../../shared/engine/linear/methods/cones/fitting.ts";
import { WorkingLines } from "../../shared/engine/linear/methods/cones/working-lines.ts";
import { fewCircuits } from "../../shared/engine/linear/methods/list.ts";
import { Bracket } from "../../shared/engine/linear/search/bracket.ts";
import { halfSpaceOf } from "../../shared/engine/reduce/polyhedron.ts";
import { problemOf } from "../../shared/engine/reduce/problem.ts";
import { Reduction } from "../../shared/engine/reduce/reduce.ts";
import { setOf } from "../../shared/engine/sets/set.ts";
import { compileModel } from "../../shared/model/system.ts";
import { loadModel } from "../support/cases.ts";
import { highs } from "../support/engine.ts";
import { denseModel } from "../support/hard.ts";
import { meshModel } from "../support/meshes.ts";
import { networkModel } from "../support/networks.ts";

/** The share of the true radius that cones prove, when they are shown a limit at `shown` times that and can find no other. */
async function provenBlind(model, shown, which) {
  const [negative, positive] = [2, 3].map((period) =>
    model.random.map(({ stdDev }, j) => stdDev * (j % period || 0.5)),
  );
  const system = compileModel({ ...model, uncertainty: { type: "hyperbox", negative, positive } });
  const work = new Work(highs, Infinity, Infinity);
  const set = setOf(system, work);
  const reduction = new Reduction(problemOf(system), true, work);
  const polyhedron = set.frame.express(reduction.polyhedron, work);
  const limits = (await drive(fewCircuits(polyhedron, work), work, {}))
    .map((circuit) => ({ circuit, ...halfSpaceOf(polyhedron, circuit) }))
    .map((limit) => ({ ...limit, radius: limit.slack / set.body.gauge(limit.normal) }))
    .sort((a, b) => a.radius - b.radius);
  const { radius, circuit } = limits[0];
  if (circuit.rows.length === 1) return null;
  const bracket = new Bracket(polyhedron, set.body, { gap: 1e-6 }, work);
  bracket.best = { ...limits[which], radius: shown * radius };
  bracket.consider = () => {};
  // Both wait until a search has been slow for a while.
  work.spent += which === 0 ? 1e6 : 4e4;
  function* steps() {
    yield* cutCones(yield* firstLimits({ reduction, set, bracket }));
  }
  await drive(work.scoped(work.attempt(steps(), 6e4)), work, {});
  return bracket.lower / radius;
}

test("shown a limit that is a little too far, faces and best rules prove no more than the list does", async () => {
  const [restrict, settle] = [
    vi.spyOn(WorkingLines.prototype, "restrict"),
    vi.spyOn(Fitting.prototype, "settle"),
  ];
  const models = [1, 2, 3, 4, 5, 6].flatMap((seed) => [
    meshModel(9, seed),
    denseModel({ random: 8, recourse: 3, rows: 14, seed }),
  ]);
  const shares = [];
  for (const model of models)
    for (const which of [0, 1]) shares.push((await provenBlind(model, 1.001, which)) ?? 1);
  expect(Math.max(...shares)).toBeLessThan(1 + 1e-8);
  expect(shares.filter((share) => share > 0.99).length).toBeGreaterThan(0.8 * shares.length);
  expect(restrict.mock.calls.length).toBeGreaterThan(5);
  expect(settle.mock.calls.length).toBeGreaterThan(5);
});

test("a result says whether a rule confirmed its lower bound", async () => {
  expect((await solve(networkModel({ buses: 240, seed: 3, rating: 130 }))).checked).toBe("rule");
  expect((await solve(loadModel("classic/heat-exchanger"))).checked).toBe("probes");
});

test("a long model whose budget ends before any set is proven has no doubt of its mean", async () => {
  const hours = Array.from({ length: 168 }, (_, t) => t);
  const { status, bounds, notes } = await solve(
    {
      random: hours.map((t) => ({ name: `d[${t}]`, mean: 60 + 25 * Math.sin(t / 4), stdDev: 5 })),
      recourse: hours.flatMap((t) => [`g[${t}]`, `s[${t}]`]),
      constraints: hours.flatMap((t) => [
        ...[`20 <= g[${t}] <= 80`, `0 <= s[${t}] <= 120`],
        `s[${t}] == ${t ? `0.99 s[${t - 1}]` : 60} + g[${t}] - d[${t}]`,
      ]),
    },
    { budget: 4e4 },
  );
  expect([status, bounds.lower]).toEqual(["limit", 0]);
  expect(notes.join()).not.toContain("mean itself");
});
