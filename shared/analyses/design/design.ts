import type { Steps, Work } from "../../engine/core/work.ts";
import { chiSquared, chiSquaredInverse } from "../../engine/numerics/statistics.ts";
import { confidenceRank } from "../../model/set-traits.ts";
import type { System } from "../../model/system.ts";
import { badOption } from "../given-options.ts";
import type { Outcome } from "../outcome.ts";
import { forCost, forIndex } from "./answer.ts";
import type { DesignOptions, DesignResult } from "./design-schema.ts";
import { overruledNotes } from "./relax.ts";
import { requireOne, Study } from "./study.ts";

function indexFor(confidence: number, rank: number | undefined): number {
  if (rank === undefined)
    throw badOption(
      "confidence",
      "needs the ellipsoid, since no other set has a confidence level. Give an `index`, or change the set.",
    );
  if (confidence === 1)
    throw badOption("confidence", "is 1, which no ellipsoid reaches. Give a level below it, such as 0.99.");
  return chiSquaredInverse(confidence, rank);
}

export function* design(system: System, options: DesignOptions, work: Work): Steps<Outcome<DesignResult>> {
  const study = new Study(system, options, work);
  const advice = "Give an `index` or a `confidence` level to reach, or a `maxCost` to spend.";
  requireOne(options, ["index", "confidence", "maxCost"], advice);
  const rank = confidenceRank(system);
  const { confidence, maxCost } = options;
  const target = confidence === undefined ? (options.index ?? 0) : indexFor(confidence, rank);
  const answer = yield* maxCost === undefined ? forIndex(study, target) : forCost(study, maxCost);
  const { design = null, cost = null, index = null } = answer.design ? study.show(answer.design) : {};
  const limits = study.limitsOf(answer.limits);
  const numbers = limits.flatMap(({ constraints }) => constraints.map(({ constraint }) => constraint));
  return {
    status: answer.status,
    design,
    cost,
    index,
    confidenceLevel: index === null || rank === undefined ? null : chiSquared(index, rank),
    bounds: answer.bounds,
    limits,
    activeConstraints: [...new Set(numbers)].sort((a, b) => a - b),
    relaxed: study.relaxed,
    notes: [...answer.notes, ...overruledNotes(system.model, study.relaxed)],
  };
}
