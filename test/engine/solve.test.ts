import { describe, expect, test } from "vitest";
import { rank, solve } from "../../shared/api/functions.ts";
import { assertClose, loadModel } from "../support/cases.ts";
import { denseModel } from "../support/hard.ts";

const exchanger = loadModel("classic/heat-exchanger");
const plant = {
  random: [{ name: "demand", mean: 70, stdDev: 10 }],
  recourse: ["g"],
  constraints: [{ name: "capacity", expr: "0 <= g <= 100" }, "g == demand"],
};

describe("sensitivities", () => {
  const box = { type: "hyperbox", negative: [1, 2, 0], positive: [3, 0.5, 1] };
  const sets = [{ type: "ellipsoid" }, box, ...[1, 2, "inf"].map((p) => ({ type: "pnorm", p }))];

  test.each(sets.flatMap((set) => [set, { ...set, onlyPositive: true }]))(
    "agree with finite differences for %j",
    async (uncertainty) => {
      for (const seed of [1, 2, 3, 4]) {
        const { random, ...rest } = denseModel({ random: 3, recourse: 2, rows: 12, seed });
        const covariance = [
          [2, 1, -0.5],
          [1, 3, 0],
          [-0.5, 0, 1],
        ];
        const model = {
          ...rest,
          random: random.map(({ name }, j) => ({ name, mean: 0.3 + j })),
          covariance,
          uncertainty,
        };
        const { sensitivities, activeConstraints } = await solve(model);
        expect(sensitivities.map(({ constraint }) => constraint)).toEqual(activeConstraints);
        expect(sensitivities.length).toBeGreaterThan(0);
        for (const { constraint, value } of sensitivities) {
          const row = model.constraints[constraint - 1];
          const indexAt = async (step) =>
            (
              await solve({
                ...model,
                constraints: model.constraints.with(constraint - 1, { ...row, rhs: row.rhs + step }),
              })
            ).index;
          assertClose(value, ((await indexAt(1e-5)) - (await indexAt(-1e-5))) / 2e-5, `seed ${seed}`, 1e-5);
        }
      }
    },
  );

  test("name the constraint and the side of a range", async () => {
    const { sensitivities } = await solve(plant);
    expect(sensitivities).toEqual([{ constraint: 1, name: "capacity", side: "upper", value: 0.6 }]);
  });

  test("reach the limiting side of a pinned generator, and each of two merged ones", async () => {
    const result = await solve({
      random: [{ name: "d", mean: 5 }],
      recourse: ["a", "b", "c"],
      constraints: ["a >= 1", "a <= 1", "0 <= b <= 4", "-20 <= 10c <= 20", "a + b + 2c == d"],
      uncertainty: { type: "pnorm", p: 1 },
    });
    expect(result).toMatchObject({ index: 4, criticalPoint: { d: 9, a: 1, b: 4, c: 2 } });
    expect(result.sensitivities.map(({ constraint, value }) => [constraint, value])).toEqual([
      [2, 1],
      [3, 1],
      [4, 0.2],
    ]);
  });
});

describe("notes", () => {
  test("name the constraints that an infeasible mean breaks", async () => {
    const { notes } = await solve(loadModel("edge/infeasible-mean"));
    expect(notes[0]).toBe("At the mean, constraint 4 (`t[1] >= 6`) does not hold.");
  });

  test("warn that a tie may keep a relaxation from paying", async () => {
    const warning = [expect.stringMatching(/^Other constraints tie/)];
    expect((await solve(loadModel("edge/repeated-rows"))).notes).toEqual(warning);
    expect((await solve({ ...plant, constraints: ["40 <= g <= 100", "g == demand"] })).notes).toEqual(
      warning,
    );
    expect((await solve(plant)).notes).toEqual([]);
  });

  test("name the equality that ties the random variables", async () => {
    const { notes } = await solve(loadModel("edge/tied-randoms"));
    expect(notes).toEqual([expect.stringContaining("tied by constraint 4 (`t[1] + t[2] == 9`)")]);
  });

  test.each([
    "U",
    "diag",
    "active_constr",
    "activeConstr",
    "real_recourse_dim",
    "conic_δ",
    "conicDelta",
    "suppressWarnings",
    "solver",
  ])("say that %s is not needed", async (option) => {
    const note = expect.stringContaining(`\`${option}\` is not needed`);
    expect(await solve(plant, { [option]: 1 })).toMatchObject({ index: 9, notes: [note] });
    expect((await rank(plant, { [option]: 1 })).notes).toContainEqual(note);
  });
});

test("a mean that is on the boundary but for rounding has the index 0", async () => {
  const random = [0.1, 0.2].map((mean, j) => ({ name: `x${j}`, mean, stdDev: 1 }));
  expect(await solve({ random, constraints: ["x0 + x1 <= 0.3"] })).toMatchObject({
    status: "optimal",
    index: 0,
  });
});

test.each(["1e-200 demand <= 1", "1e300 demand <= 1e-300 + 1e300 * 70.5 - 1e-100 g"])(
  "%s is never called unbounded",
  async (row) => {
    const { status } = await solve({ ...plant, constraints: [row, "g >= 0"] });
    expect(status).not.toBe("unbounded");
  },
);

describe("inactive", () => {
  test("leaves out constraints by number, by name and by side", async () => {
    assertClose((await solve(exchanger, { inactive: [3, 6] })).index, 9.59087785934);
    expect((await solve(plant, { inactive: ["capacity"] })).status).toBe("unbounded");
    expect((await solve(plant, { inactive: [{ constraint: 1, side: "upper" }] })).index).toBe(49);
  });

  test.each([
    [[3], "lists constraint 3, but the model has 2. Number them from 1"],
    [[2], "lists constraint 2, which is an equality."],
    [["capacty"], "names no constraint. Did you mean `capacity`?"],
  ])("refuses %j", async (inactive, message) => {
    await expect(solve(plant, { inactive })).rejects.toThrow(message);
  });
});

describe("rank", () => {
  test("drops only the side of a range that limits", async () => {
    const { ranks, stopped } = await rank(plant);
    expect(ranks.map(({ index, sensitivities }) => [index, sensitivities[0].side])).toEqual([
      [9, "upper"],
      [49, "lower"],
    ]);
    expect(stopped).toBe("unbounded");
  });

  test.each([
    ["classic/plane", { maxRanks: 2 }, 2, "max-ranks"],
    ["classic/plane", { inactive: [1] }, 3, "unbounded"],
    ["edge/infeasible-mean", {}, 0, "infeasible-mean"],
    ["edge/tied-randoms", {}, 1, "equalities"],
  ])("on %s with %j finds %i levels and stops for %s", async (name, options, levels, reason) => {
    const { ranks, stopped } = await rank(loadModel(name), options);
    expect([ranks.length, stopped]).toEqual([levels, reason]);
  });
});
