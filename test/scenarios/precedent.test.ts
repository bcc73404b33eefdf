import loadHighs from "highs";
import { expect, test } from "vitest";
import { solvePart } from "../../shared/analyses/scenarios/one-scenario.ts";
import { Work } from "../../shared/engine/core/work.ts";
import { compileModel } from "../../shared/model/system.ts";
import { networkModel } from "../support/networks.ts";

const highs = await loadHighs();
const grid = networkModel({ buses: 140, rating: 900 });
const outage = (line) => ({
  name: `line ${line} out`,
  remove: [1 + grid.constraints.findIndex((text) => text.includes(` f[${line}] == angle`))],
  add: [`f[${line}] == 0`],
});
const system = compileModel({
  ...grid,
  // As in most real grids, the limit is a local one: a backup has to cover a load of 22, with a deviation of 1.
  recourse: [...grid.recourse, "backup"],
  constraints: [...grid.constraints, "0 <= backup <= 40", "d[9] <= backup"],
  scenarios: [
    ...[142, 150, 158, 166, 174, 182, 190].map(outage),
    { name: "peak", mean: { "d[9]": 25 } },
    // These keep the rows of that limit, which a nearer one now hides.
    { name: "tight feeder", add: ["d[9] <= 35"] },
    { name: "cut off", add: ["d[5] <= 2"] },
  ],
});

/** A scenario's index, and whether it took a search, which alone reports bounds as it goes. */
function outcomeOf(position) {
  const steps = solvePart(system, {}, { position, budget: null }, new Work(highs, Infinity, Infinity));
  for (let searched = false; ; ) {
    const step = steps.next();
    if (step.done) return { index: step.value.scenario.index, searched };
    searched ||= step.value?.bounds !== undefined;
  }
}

test("a large grid's proof is reused where it holds, and nowhere else", () => {
  const outcomes = system.scenarios.map((_, position) => outcomeOf(position));
  const indices = [...new Array(7).fill(18 ** 2), 15 ** 2, 13 ** 2].map((index) => expect.closeTo(index, 6));
  expect(outcomes.map(({ index }) => index)).toEqual([...indices, null]);
  expect(outcomes.slice(1, 8).filter(({ searched }) => !searched).length).toBeGreaterThan(4);
});
