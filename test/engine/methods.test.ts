// Models too large for the brute-force reference, on which methods that share no proof must agree.
import { expect, test } from "vitest";
import { feasibility, flexibilityTest, solve } from "../../shared/api/functions.ts";
import { assertClose, assertExpected, loadChecks } from "../support/cases.ts";
import { METHODS, solveWith } from "../support/engine.ts";
import { denseModel } from "../support/hard.ts";
import { meshModel } from "../support/meshes.ts";

const LIST = ["list"];
const NORMALS = ["normals"];
const CONES = METHODS["cutting cones"];
const PIECES = METHODS["splitting the set"];
const SETS = [
  { type: "ellipsoid" },
  { type: "pnorm", p: "inf" },
  { type: "pnorm", p: 2, onlyPositive: true },
  { type: "pnorm", p: 1, onlyPositive: true },
];

test("the cases hold without a list", async () => {
  for (const check of [...loadChecks("classic"), ...loadChecks("edge")]) {
    if (check.call === "solve")
      assertExpected(await solveWith([...CONES, ...PIECES], check.model), check.expect);
  }
});

test.each(SETS)("on dense models, each method finds the listed index of %j", async (uncertainty) => {
  for (const seed of [1, 2, 3]) {
    const model = { ...denseModel({ random: 4, recourse: 3, rows: 14, seed }), uncertainty };
    for (const [j, variable] of model.random.entries()) variable.mean = j / 2;
    const listed = await solveWith(LIST, model);
    for (const methods of [CONES, PIECES, NORMALS, METHODS["trying subsets"]]) {
      assertExpected(await solveWith(methods, model), {
        status: "optimal",
        index: listed.index,
        activeConstraintsOneOf: [listed.activeConstraints],
      });
    }
  }
});

test("the corners of a clipped 1-norm give the listed index, also where several floors fit into it", async () => {
  for (let seed = 1; seed <= 20; seed++) {
    const uncertainty = { type: "pnorm", p: 1, onlyPositive: true };
    const model = { ...denseModel({ random: 6, recourse: 3, rows: 14, seed }), uncertainty };
    // Falling axes do the harm, so that the limit lies at their floors.
    for (const { terms } of model.constraints)
      for (const { name } of model.random) terms[name] = 0.1 - Math.abs(terms[name]);
    for (const [j, variable] of model.random.entries()) variable.mean = (j * seed) % 5;
    const { status, index } = await solveWith(LIST, model);
    assertExpected(await solveWith(["corners"], model), { status, index });
  }
});

test.each(SETS)("on meshed grids, affine rules find the listed index of %j", async (uncertainty) => {
  for (const seed of [1, 2, 3]) {
    const model = { ...meshModel(9, seed), uncertainty };
    assertExpected(await solveWith(CONES, model), {
      status: "optimal",
      index: (await solveWith(LIST, model)).index,
    });
  }
});

test("a box with too much recourse to list is feasible at every vertex, and no larger one is", async () => {
  const model = {
    ...denseModel({ random: 5, recourse: 14, rows: 50 }),
    uncertainty: { type: "pnorm", p: "inf" },
  };
  const { index } = await solve(model);
  const worstVertex = async (radius) => {
    const vertices = Array.from({ length: 32 }, (_, mask) =>
      model.random.map((_, j) => (mask & (1 << j) ? radius : -radius)),
    );
    return Math.max(
      ...(await Promise.all(vertices.map(async (point) => (await feasibility(model, { point })).psi))),
    );
  };
  expect(Math.abs(await worstVertex(index))).toBeLessThan(1e-8);
  assertClose(
    (await flexibilityTest(model, { scale: 1.5 * index })).chi,
    await worstVertex(1.5 * index),
    "chi",
  );
});

test("a sum of 30 absolute values, with a billion half-spaces and no good affine rule, is proven", async () => {
  const all = Array.from({ length: 30 }, (_, j) => j + 1);
  const result = await solve({
    random: all.map((j) => ({ name: `t${j}`, mean: 0, stdDev: Math.sqrt(j) })),
    recourse: all.map((j) => `z${j}`),
    constraints: [
      ...all.map((j) => `-z${j} <= t${j} <= z${j}`),
      `${all.map((j) => `z${j}`).join(" + ")} <= 12`,
    ],
  });
  assertExpected(result, { status: "optimal", index: 144 / 465 });
});

test("a 60-bus grid passes the flexibility test just below its index, and fails it just above", async () => {
  const model = meshModel(60);
  const { status, index } = await solve(model);
  expect(status).toBe("optimal");
  expect((await flexibilityTest(model, { scale: 0.999 * index, gap: 0.1 })).passed).toBe(true);
  expect((await flexibilityTest(model, { scale: 1.001 * index, gap: 0.1 })).passed).toBe(false);
});
