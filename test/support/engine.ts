// Runs `solve` with some of the engine's methods taken away, so that each can be checked on models it would never get.
import loadHighs from "highs";
import { drive } from "../../shared/analyses/drive.ts";
import { solveOutcome } from "../../shared/analyses/solve/solve.ts";
import { findLimit } from "../../shared/engine/limit/find-limit.ts";
import { LINEAR } from "../../shared/engine/linear/linear-engine.ts";
import { indexFindingOf } from "../../shared/engine/linear/linear-index.ts";
import { Work } from "../../shared/engine/work.ts";
import { compileModel } from "../../shared/model/system.ts";

export const highs = await loadHighs();

export const METHODS = {
  "trying subsets": { subsets: true },
  "cutting cones": { cones: true, corners: true },
  "splitting the set": { splitSet: true },
  "splitting normals and the set": { splitSet: true, splitNormals: true },
};

export async function solveWith(methods, model, budget = 2e7) {
  const system = compileModel(model);
  const work = new Work(highs, budget, Infinity);
  const finding = await drive(work.scoped(findLimit(system, 1e-6, work, methods)), work, {});
  return drive(solveOutcome(system, LINEAR, indexFindingOf(system, finding)), work, {});
}
