// A method stays in the engine only while some model needs it. `npm run bench:methods` has the whole comparison.
import { expect, test } from "vitest";
import { loadModel } from "../support/cases.ts";
import { solveWithout } from "../support/engine.ts";
import { seededDenseModel } from "../support/hard.ts";
import { leaveOut, NAMES } from "../support/methods.ts";
import { networkModel } from "../support/networks.ts";
import { plantModel, plantRecipe } from "../support/plants.ts";

const network = networkModel({ buses: 240, seed: 3, rating: 130 });
const inSet = (model, uncertainty) => ({ ...model, uncertainty });

/** For each method, a model and a budget within which only that method proves it. */
const NEEDED = {
  "first-limits": [network, 2e5],
  list: [loadModel("classic/heat-exchanger"), 500],
  "least-squares": [loadModel("medium/solar-water"), 2e5],
  cones: [network, 2e5],
  pieces: [loadModel("medium/solar-supply"), 3e5],
  corners: [plantModel(plantRecipe(7038)), 1.5e6],
  normals: [inSet(seededDenseModel(7026), { type: "pnorm", p: 2, onlyPositive: true }), 3e5],
  subsets: [seededDenseModel(7016), 3e5],
};

test.each(NAMES)("a model is proven with the method %s, and not without it", async (name) => {
  const [model, budget] = NEEDED[name];
  expect((await solveWithout([], model, budget)).status).toBe("optimal");
  expect((await solveWithout([name], model, budget)).status).toBe("limit");
});

test("the benchmark names the methods if it is given another", () => {
  expect(() => leaveOut(["rows"])).toThrow('No method is named "rows". There are first-limits, list,');
});
