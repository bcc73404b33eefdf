import { expect, test } from "vitest";
import { feasibility, slice } from "../../shared/api/functions.ts";
import { assertClose, loadModel } from "../support/cases.ts";
import { toModel } from "../support/reference.ts";
import { smallModel } from "../support/small-models.ts";

const plane = loadModel("classic/plane");
const areaOf = (corners) =>
  corners.reduce(
    (sum, [x, y], i) =>
      sum + x * corners.at(i + 1 - corners.length)[1] - y * corners.at(i + 1 - corners.length)[0],
    0,
  ) / 2;

/** The distance from a point to the outline of a polygon. */
function distanceTo(corners, [x, y]) {
  const distances = corners.map(([a, b], i) => {
    const [c, d] = corners[(i + 1) % corners.length];
    const share = Math.min(
      1,
      Math.max(0, ((x - a) * (c - a) + (y - b) * (d - b)) / ((c - a) ** 2 + (d - b) ** 2) || 0),
    );
    return Math.hypot(a + share * (c - a) - x, b + share * (d - b) - y);
  });
  return Math.min(...distances);
}

test("the plane's region has its four corners, anticlockwise, and a constraint on each side", async () => {
  const { region, edges, set, scale } = await slice(plane, { window: { x: [-50, 50], y: [-50, 50] } });
  expect(region.toSorted((a, b) => a[0] - b[0] || a[1] - b[1])).toEqual([
    [0, 0],
    [0, 14],
    [2, 0],
    [10, 4],
  ]);
  expect(areaOf(region)).toBe(74);
  expect(edges.flatMap(({ constraints }) => constraints).sort()).toEqual([1, 2, 3, 4]);
  assertClose(areaOf(set), Math.PI * scale * Math.sqrt(5), "the ellipse's area", 1e-3);
});

test("the set touches the region's boundary at the critical point, whose corners are feasible", async () => {
  let touching = 0;
  for (let seed = 1; seed <= 200; seed++) {
    const model = toModel(smallModel(seed));
    if (model.random.length < 2) continue;
    const { region, set, criticalPoint, held } = await slice(model, { at: "critical" });
    for (const [t0, t1] of region)
      expect((await feasibility(model, { point: { ...held, t0, t1 } })).feasible, `seed ${seed}`).toBe(true);
    if (!criticalPoint || model.random.length > 2) continue;
    expect(distanceTo(set, criticalPoint), `seed ${seed}`).toBeLessThan(1e-6);
    expect(distanceTo(region, criticalPoint), `seed ${seed}`).toBeLessThan(1e-6);
    touching++;
  }
  expect(touching).toBeGreaterThan(20);
});

test("holding a correlated variable shifts and shrinks the ellipse, until the plane misses it", async () => {
  const model = {
    random: ["x", "y", "z"].map((name) => ({ name, mean: 0 })),
    covariance: [
      [1, 0, 0.6],
      [0, 1, 0],
      [0.6, 0, 1],
    ],
    constraints: ["x <= 9"],
  };
  const { set, held } = await slice(model, { at: { z: 3 }, scale: 25 });
  expect(held).toEqual({ z: 3 });
  assertClose(Math.max(...set.map(([x]) => x)), 0.6 * 3 + 0.8 * 4, "the right end", 1e-3);
  assertClose(Math.max(...set.map(([, y]) => y)), 4, "the top", 1e-3);
  expect((await slice(model, { at: { z: 6 }, scale: 25 })).set).toEqual([]);
});

test("inactive constraints are neither drawn nor limiting", async () => {
  const { edges, scale } = await slice(plane, { inactive: [1] });
  expect(scale).toBe(6.4);
  expect(edges.flatMap(({ constraints }) => constraints)).not.toContain(1);
});

test("an infeasible mean still has its region drawn", async () => {
  const result = await slice(loadModel("edge/infeasible-mean"));
  expect(result).toMatchObject({
    set: [],
    scale: null,
    criticalPoint: null,
    notes: [expect.stringMatching(/infeasible/)],
  });
  expect(Math.min(...result.region.map(([x]) => x))).toBe(6);
});

test.each([
  [{ variables: ["x", "x"] }, "names one variable twice"],
  [{ variables: ["x", "Y"] }, "names `Y`, which is not a random variable. Did you mean `y`?"],
  [{ window: { x: [1, 0], y: [0, 1] } }, "`options.window.x` is empty"],
])("refuses %j", async (options, message) => {
  await expect(slice(plane, options)).rejects.toThrow(message);
});
