// Asks the engine one of its two questions and, if the answer is no, how far a design can go and what stops it.

import { Halt, reporting, type Steps } from "../../engine/core/work.ts";
import type { Design } from "../../engine/design/designer.ts";
import { largestRadius, leastCost } from "../../engine/design/optimum.ts";
import type { Cut } from "../../engine/design/variant.ts";
import { formatBound, formatNumber } from "../numbers.ts";
import { boundsOf, haltNote } from "../outcome.ts";
import type { DesignResult } from "./design-schema.ts";
import type { Study } from "./study.ts";

export interface Answer extends Pick<DesignResult, "status" | "bounds" | "notes"> {
  design: Design | null;
  limits: Cut[];
}

export function halted(halt: Halt): Answer {
  return {
    status: "limit",
    design: null,
    bounds: { lower: null, upper: null },
    limits: [],
    notes: [haltNote(halt)],
  };
}

const ENDLESS = {
  cost: "The cost falls without end, and this design is only one far along that way. Give an `upper` to each design variable whose `cost` is negative.",
  radius:
    "The index rises without end at no further cost, and this design is only one far along that way. Give each design variable a positive `cost`, or an `upper`.",
};

function found(design: Design | null, halt: Halt | null, bounds: Answer["bounds"]): Answer {
  const limits = design?.limits ?? [];
  if (halt || !design) return { ...halted(halt ?? new Halt("precision")), design, bounds, limits };
  const notes = design.halt
    ? [
        "The design's own index may be higher than the one given, which is as far as its proof went.",
        haltNote(design.halt),
      ]
    : [];
  if (design.proven === Infinity)
    notes.push("Under this design no constraint limits the set, however large it grows.");
  else if (design.endless === "radius") notes.push(ENDLESS.radius);
  if (design.endless === "cost") notes.push(ENDLESS.cost);
  return design.endless
    ? { status: "unbounded", design, bounds: null, limits, notes }
    : { status: "optimal", design, bounds, limits, notes };
}

function indexBounds(study: Study, design: Design | null, bound: number): Answer["bounds"] {
  return {
    lower: design && study.indexOf(design.proven),
    upper: study.indexOf(Math.max(bound, design?.radius ?? 0)),
  };
}

/** For a radius that no design reaches: the design that comes nearest, and the constraints that stop it. */
function* unreachable(study: Study, radius: number): Steps<Answer> {
  const { planner, work } = study.designer;
  const { design, bound, halt } = yield* reporting(
    largestRadius(study.designer, Infinity, study.gap),
    () => ({
      bounds: undefined,
    }),
  );
  if (design && design.proven > radius * (1 + 1e-7)) return halted(new Halt("precision"));
  const beyond = !design && !halt ? 0 : Math.min(radius, bound * (1 + 1e-6) || 1e-6 * radius);
  const conflict = yield* work.attempt(planner.conflict(beyond));
  if (conflict instanceof Halt && conflict.reason === "precision") return halted(conflict);
  const limits = conflict instanceof Halt ? [] : conflict;
  const stop =
    limits.length > 0 ? ` No choice of the design variables is enough for ${study.describe(limits)}.` : "";
  if (!design && !halt) {
    const notes = [`No design makes the mean feasible.${stop}`];
    return { status: "unreachable", design, bounds: null, limits, notes };
  }
  const bounds = indexBounds(study, design, Math.min(bound, radius));
  const notes = [`No design gets past an index of ${formatBound(bounds?.upper ?? 0, "upper")}.${stop}`];
  if (halt) notes.push("The highest index has only bounds.", haltNote(halt));
  return { status: "unreachable", design, bounds, limits, notes };
}

/** The least cost for an index. */
export function* forIndex(study: Study, index: number): Steps<Answer> {
  const radius = study.radiusOf(index);
  const { design, bound, halt } = yield* leastCost(study.designer, radius, study.gap);
  if (!design && !halt) return yield* unreachable(study, radius);
  const cost = design?.cost ?? Infinity;
  return found(design, halt, boundsOf({ lower: Math.min(bound, cost), upper: cost }));
}

/** The highest index for a cost. */
export function* forCost(study: Study, maxCost: number): Steps<Answer> {
  const { design, bound, halt } = yield* largestRadius(study.designer, maxCost, study.gap);
  if (!design && !halt) {
    const least = yield* reporting(forIndex(study, 0), () => ({ bounds: undefined }));
    if (least.status === "unreachable") return least;
    const remedy = least.design ? ` One that costs ${formatBound(least.design.cost, "upper")} does.` : "";
    const notes = [`No design that costs at most ${formatNumber(maxCost)} makes the mean feasible.${remedy}`];
    return { status: "unreachable", design: null, bounds: null, limits: least.limits, notes };
  }
  const answer = found(design, halt ?? design?.halt ?? null, indexBounds(study, design, bound));
  if (answer.status !== "optimal" || !design) return answer;
  if (design.proven === Infinity) return { ...answer, status: "unbounded", bounds: null };
  if (!study.designer.planner.whole && design.cost < maxCost - 1e-6 * Math.abs(maxCost))
    answer.notes.push(
      "No design has a higher index, whatever it costs, so the rest of `maxCost` is not spent.",
    );
  return answer;
}
