// The index of one scenario. On a budget it is plain `solve`. With none, the work is ours to arrange: the proof for the
// model as written is tried first, and a search does not go on for ever.

import { type Steps, Work } from "../../engine/core/work.ts";
import type { Lesson } from "../../engine/engine.ts";
import { engineFor } from "../../engine/engine-for.ts";
import type { System } from "../../model/system.ts";
import { HALT_NOTES } from "../report.ts";
import { solve, solveOutcome } from "../solve/solve.ts";
import { within } from "./own-work.ts";
import { withPatience } from "./patience.ts";

/** With fewer scenarios, or a model that takes less work to read, a precedent does not repay its own solve. */
const WORTH_TEACHING = { scenarios: 10, cost: 5000 };
/** That solve gets this many times the work of reading the model. */
const TEACHING = 100;

/** Each thread finds the precedent for itself, once, and all find the same. */
const taught = new WeakMap<System, { precedent?: Lesson; work: number }>();

function* precedentFor(model: System, first: boolean, gap: number, work: Work): Steps<Lesson | undefined> {
  const small = model.scenarios.length < WORTH_TEACHING.scenarios || model.cost < WORTH_TEACHING.cost;
  const { teach } = engineFor(model);
  if (small || !teach) return undefined;
  const before = work.spent;
  let lesson = taught.get(model);
  if (!lesson) {
    const own = new Work(work.highs, TEACHING * model.cost, work.matrixEntries);
    const precedent = yield* within(teach(model, gap, own), own, work);
    lesson = { precedent, work: work.spent - before };
    taught.set(model, lesson);
  }
  // It counts once, with the first scenario, however many threads have done it.
  work.spent = before + (first ? lesson.work : 0);
  return lesson.precedent;
}

export function* indexIn(
  system: System,
  model: System,
  first: boolean,
  asked: number | undefined,
  work: Work,
): ReturnType<typeof solve> {
  const engine = engineFor(system);
  if (work.remaining < Infinity || !engine.teach) return yield* solve(system, { gap: asked }, work);
  const gap = asked ?? engine.gap;
  const steps = engine.findIndex(system, { gap, lesson: yield* precedentFor(model, first, gap, work) }, work);
  const result = yield* solveOutcome(
    system,
    engine,
    yield* asked === undefined ? withPatience(steps, work) : steps,
  );
  return {
    ...result,
    notes: result.notes.map((note) => (note === HALT_NOTES.budget ? HALT_NOTES.patience : note)),
  };
}
