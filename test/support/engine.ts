// Runs `solve` with some of the engine's methods taken away, so that each can be checked on models it would never get.
import loadHighs from "highs";
import { solve } from "../../shared/api/functions.ts";
import { leaveOut, NAMES, STARTS } from "./methods.ts";

export const highs = await loadHighs();

export const METHODS = {
  "trying subsets": ["subsets"],
  "cutting cones": ["cones", "corners"],
  "splitting the set": ["pieces"],
  "splitting normals and the set": ["pieces", "normals"],
};

export async function solveWithout(methods, model, budget) {
  const restore = leaveOut(methods);
  return solve(model, { budget }).finally(restore);
}

export function solveWith(methods, model, budget = 2e7) {
  return solveWithout(
    NAMES.filter((name) => ![...STARTS, ...methods].includes(name)),
    model,
    budget,
  );
}
