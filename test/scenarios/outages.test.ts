import { expect, test } from "vitest";
import { scenarios, solve } from "../../shared/api/functions.ts";
import { importModel } from "../../shared/formats/import/import-model.ts";
import { refusal, sample } from "../import/support.ts";

// With angle limits that bind, and a second line beside the first.
const coast = sample("coast.m")
  .replaceAll("-360\t360", "-4\t4")
  .replace("mpc.branch = [", "mpc.branch = [\n1 2 0 0.3 0 40 0 0 0 0 1 -9 9;");

/** The case with the status of one row set to 0. */
function switchedOff(matrix, row, column) {
  const lines = coast.split("\n");
  const at = lines.indexOf(`mpc.${matrix} = [`) + row;
  return lines
    .with(
      at,
      lines[at]
        .trim()
        .split(/\s+/)
        .with(column - 1, "0")
        .join(" "),
    )
    .join("\n");
}

test("each outage equals the case with that element switched off", async () => {
  const { model } = importModel(coast, { spread: 0.1, outages: "all" });
  const cases = [
    coast,
    ...[1, 2, 3].map((row) => switchedOff("gen", row, 8)),
    ...[1, 2, 3, 4, 5].map((row) => switchedOff("branch", row, 11)),
  ];
  const result = await scenarios(model);
  expect(result.scenarios).toHaveLength(cases.length);
  for (const [at, text] of cases.entries()) {
    const { status, index } = await solve(importModel(text, { spread: 0.1 }).model);
    expect(result.scenarios[at]).toMatchObject({ status, index: index && expect.closeTo(index, 7) });
  }
});

test("an outage that splits the grid is an outcome, with a note", async () => {
  const remote = coast.replace("\t4\t2\t0\t", "\t4\t2\t95\t").replace("\t150\t0;", "\t250\t0;");
  const result = await scenarios(importModel(remote, { spread: 0.1, outages: "branches" }).model);
  const split = result.scenarios.filter(({ notes }) => notes.join().includes("splits"));
  expect(split).toMatchObject([{ name: "branch 5 (3-4) out", status: "infeasible-mean" }]);
  expect(split[0].notes[0]).toBe(
    "This outage splits the grid. It cuts off bus 4, with a mean load of 95 MW and a capacity of 90 MW.",
  );
});

test.each(["g[2]", "pmax[2]"])(
  "a generator whose %s is random gives nothing when it is out",
  async (name) => {
    const random = `name,mean,stdDev\n${name},50,1`;
    const result = await scenarios(importModel(coast, { spread: 0.1, random, outages: "generators" }).model);
    const { index } = await solve(importModel(switchedOff("gen", 2, 8), { spread: 0.1 }).model);
    expect(result.scenarios[2]).toMatchObject({
      name: "generator 2 (bus 4) out",
      index: expect.closeTo(index, 7),
    });
  },
);

test("outages are for a grid", () => {
  expect(refusal(() => importModel(sample("plant.txt"), { outages: "all" })).message).toMatch(/MATPOWER/);
});
