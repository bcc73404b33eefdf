// What a call says where a model may not mean what its author meant.
import { expect, test } from "vitest";
import { solve, stochastic } from "../../shared/api/functions.ts";

const LOAD = "random load mean 5 stdDev 1\n";

test.each([
  [
    "recourse on binary\n0 <= on <= 1\nload <= 9 on",
    /^The recourse variable `binary` is in no .* does not restrict/,
  ],
  ["recourse x y z\nload <= x <= 9", /^The recourse variables `y` and `z` are in no constraint/],
  ["state s\nload^2 <= 81", /^The state variable `s` is in no constraint/],
  ["design size value 9\ndesign spare\nload <= size", /^The design variable `spare` is in no constraint/],
])("%j has a note", async (text, note) => {
  const { index, notes } = await solve(LOAD + text);
  expect(index).toBeCloseTo(16);
  expect(notes).toEqual([expect.stringMatching(note)]);
});

test("a variable that only a scenario uses has none", async () => {
  const { notes } = await solve({
    random: [{ name: "load", mean: 5, stdDev: 1 }],
    recourse: ["x"],
    design: [{ name: "size" }],
    constraints: ["load <= 9"],
    scenarios: [{ name: "other", add: [{ terms: { x: 1, size: -1 }, sense: "<=", rhs: 0 }] }],
  });
  expect(notes.join()).not.toContain("in no constraint");
});

const wind = (covariance, constraint = "wind + load <= 200") => ({
  random: [
    { name: "wind", mean: 20 },
    { name: "load", mean: 100 },
  ],
  covariance,
  constraints: [constraint],
});

test.each(["wind + load <= 200", "wind*load <= 9000"])(
  "`onlyPositive` says which means it moves: %s",
  async (row) => {
    const options = { onlyPositive: true, samples: 50 };
    // 20 + 20 φ(1) / Φ(1) = 25.752.
    expect(
      (
        await stochastic(
          wind(
            [
              [400, 0],
              [0, 100],
            ],
            row,
          ),
          options,
        )
      ).notes,
    ).toEqual([expect.stringMatching(/moves the mean of `wind` from 20 to 25\.8\.$/)]);
    expect(
      (
        await stochastic(
          wind(
            [
              [25, 0],
              [0, 100],
            ],
            row,
          ),
          options,
        )
      ).notes,
    ).toEqual([]);
  },
);

test("and those that a correlation moves with them", async () => {
  const { notes } = await stochastic(
    wind([
      [400, 160],
      [160, 100],
    ]),
    { onlyPositive: true },
  );
  // The load follows by 160 / 400 of the wind's 5.752.
  expect(notes).toEqual([
    expect.stringMatching(/`wind` from 20 to about 2[56]\.?\d? and `load` from 100 to about 102\.$/),
  ]);
});
