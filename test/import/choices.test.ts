// What a table can make random: right-hand sides, generators, and loads beside a spread.
import { describe, expect, test } from "vitest";
import { importModel } from "../../shared/formats/import/import-model.ts";
import { caseFile, linesOf, refusal } from "./support.ts";

describe("a random row", () => {
  const read = (rows, random = "name,stdDev\nr,2") => importModel(`Subject To\n${rows}\nEnd`, { random });

  test.each([
    ["r: x >= 10", "r: x >= r"],
    ["r: x + 1 = 10", "r: x == r - 1"],
    ["r: 10 >= 2 x", "r: 2 x <= r"],
    ["r: 0 x <= 10", "r: 0 <= r"],
  ])("%s has its own value as the mean", (row, expected) => {
    const { model } = read(row);
    expect(model.random).toEqual([{ name: "r", mean: 10, stdDev: 2 }]);
    expect(linesOf(model)[0]).toBe(expected);
  });

  test("moves both limits of a range in an MPS file", () => {
    const file = "ROWS\n L r\nCOLUMNS\n x r 1\nRHS\n b r 10\nRANGES\n b r 3\nENDATA";
    expect(linesOf(importModel(file, { data: "r\n9\n11" }).model)[0]).toBe("r: -3 <= x - r <= 0");
  });

  test("gives way to a column of its name, whose mean is the value that it is fixed at", () => {
    const { model } = read("r: x - r >= 1\nBounds\n r = 7");
    expect([model.random[0].mean, linesOf(model)[0]]).toEqual([7, "r: x - r >= 1"]);
  });

  test("is found by its name in Pyomo, with a warning if the mean has the other sign", () => {
    const { model, notes } = read(
      "c_u_fs_meet(_1)_: -x <= -10\nc_u_fs_meet(1)_: x <= 30",
      "name,mean\nfs.meet[-1],10",
    );
    expect(model.random[0].name).toBe("c_u_fs_meet(_1)_");
    expect(notes.join()).toMatch(/-10 by 10.*other sign/);
  });

  test.each([
    ["r: 1 <= x <= 5", /two limits/],
    ["r: x <= 1e30", /no limit/],
    ["r: x <= 1\nr: y <= 2", /Two rows are named `r`/],
    ["r_l_r_: x >= 1\nr_u_r_: x <= 2", /ambiguous: it fits `r_l_r_` and `r_u_r_`/],
  ])("refuses %j", (rows, message) => {
    expect(refusal(() => read(rows, "name,mean\nr,2")).message).toMatch(message);
  });
});

describe("a grid", () => {
  const grid = caseFile("grid.m");
  const read = (options) => importModel(grid, { spread: 0.1, ...options });

  test("takes a generator's output as it comes, or up to what is available", () => {
    const { model } = read({ random: "name,stdDev\ng[2],5\npmax[1],8" });
    expect(model.random.map(({ name, mean }) => `${name} ${mean}`)).toEqual([
      "d[2] 100",
      "g[2] 30",
      "pmax[1] 120",
    ]);
    expect(model.recourse).toEqual(["g[1]"]);
    expect(linesOf(model).filter((line) => line.startsWith("generator"))).toEqual([
      "generator 1 (bus 1) min: g[1] >= 0",
      "generator 1 (bus 1) max: g[1] <= pmax[1]",
    ]);
  });

  test("joins observed wind and the spread of the loads", () => {
    const { model } = read({ data: "pmax[2]\n38\n40\n42" });
    expect(model.random).toEqual([
      { name: "d[2]", mean: 100 },
      { name: "pmax[2]", mean: 40 },
    ]);
    expect(model.covariance).toEqual([
      [100, 0],
      [0, 4],
    ]);
  });

  test("joins a table's deviations and the spread in a hyperbox", () => {
    const { model } = read({ random: "name,mean,negative,positive\npmax[2],40,15,5" });
    expect(model.uncertainty).toEqual({ type: "hyperbox", negative: [10, 15], positive: [10, 5] });
  });

  test.each([
    ["d[2],70,5", /replaces the case's load.*100 MW at bus 2 by a mean of 70 MW/],
    ["pmax[1],25,5", /100 MW, exceeds the generators' capacity of 85 MW by 15 MW/],
    ["g[2],130,5", /100 MW, is below the generators' least output of 130 MW/],
    ["g[1],70,5\ng[2],30,5", /no control/],
  ])("says what %j leads to", (rows, note) => {
    expect(read({ random: `name,mean,stdDev\n${rows}` }).notes.join()).toMatch(note);
  });

  test.each([
    ["name,stdDev\ng[2],1\npmax[2],1", /Generator 2 is random in two ways/],
    ["name,stdDev\ng[3],1", /`g\[3\]` is not a load or a generator in service/],
    ["name,mean\ng[2],1", /does not size `g\[2\]`/],
  ])("refuses %j", (random, message) => {
    expect(refusal(() => read({ random })).message).toMatch(message);
  });
});
