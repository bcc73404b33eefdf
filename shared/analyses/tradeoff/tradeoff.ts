import { Halt, reporting, type Steps, type Work } from "../../engine/core/work.ts";
import { Curve } from "../../engine/design/curve.ts";
import type { Design, Designer } from "../../engine/design/designer.ts";
import { requireCovariance, type System } from "../../model/system.ts";
import { type Answer, forCost, forIndex, halted } from "../design/answer.ts";
import { overruledNotes } from "../design/relax.ts";
import { requireOne, Study } from "../design/study.ts";
import { haltNote, type Outcome } from "../outcome.ts";
import { HALT_NOTES } from "../report.ts";
import { stochastic } from "../stochastic/stochastic.ts";
import type { TradeoffOptions, TradeoffResult } from "./tradeoff-schema.ts";

/** With `samples`, the share of a budget that the curve may take. */
const CURVE_SHARE = 0.8;

/** The share of samples that a design serves in its worst variant. */
function* sample(
  { variants, work }: Designer,
  { design }: Design,
  { samples, seed }: TradeoffOptions,
): Steps<number> {
  let least = 1;
  for (const variant of variants) {
    const { status, value, notes } = yield* work.scoped(
      stochastic(variant.at(design), { samples, seed }, work),
    );
    const reason = (["memory", "precision"] as const).find((one) => notes.includes(HALT_NOTES[one]));
    if (status === "limit" || value === null) throw new Halt(reason ?? "budget");
    least = Math.min(least, value);
  }
  return least;
}

/** Finds the curve's end and its start, and then the points between. The answer is that for the end. */
function* trace(study: Study, curve: Curve, { index, maxCost = Infinity }: TradeoffOptions): Steps<Answer> {
  const end = yield* index === undefined ? forCost(study, maxCost) : forIndex(study, index);
  if (end.status === "unbounded") {
    const cost = end.design?.endless === "cost" ? [] : ["So the curve has no end. Give it one with `index`."];
    return { ...end, notes: [...end.notes, ...cost] };
  }
  if (!end.design && end.status !== "limit") return end;
  if (end.design) curve.add(end.design);
  const radius = Math.min(end.design?.radius ?? 0, study.radiusOf(index ?? Infinity));
  const halt = yield* study.designer.work.attempt(curve.trace(radius));
  if (!halt && end.status !== "limit") return end;
  const notes = [
    "Each point is proven to work, but the curve is not complete.",
    ...end.notes,
    ...(halt ? [haltNote(halt)] : []),
  ];
  return { ...end, status: "limit", notes: [...new Set(notes)] };
}

export function* tradeoff(
  system: System,
  options: TradeoffOptions,
  work: Work,
): Steps<Outcome<TradeoffResult>> {
  const study = new Study(system, options, work);
  requireOne(options, ["index", "maxCost"], "Give the `index` or the `maxCost` at which the curve ends.");
  if (options.samples !== undefined) requireCovariance(system, "The stochastic index");
  const { relaxed, designer } = study;
  const curve = new Curve(designer, study.gap);
  const share = work.remaining * (options.samples === undefined ? 1 : CURVE_SHARE);
  const steps = reporting(trace(study, curve, options), () => ({
    bounds: undefined,
    done: curve.points.length,
  }));
  const attempt = yield* work.attempt(steps, share);
  let { status, limits, notes } = attempt instanceof Halt ? halted(attempt) : attempt;
  const between = status === "limit" ? "bounded" : curve.between;
  const points = curve.points.map((point): TradeoffResult["points"][number] => {
    const shown = study.show(point);
    return { ...shown, index: shown.index ?? options.index ?? 0, stochasticIndex: null };
  });
  for (const [at, point] of options.samples === undefined ? [] : curve.points.entries()) {
    const sampling = reporting(sample(designer, point, options), () => ({ done: at, total: points.length }));
    const value = yield* work.attempt(sampling);
    if (value instanceof Halt) {
      status = "limit";
      notes = [
        ...new Set([...notes, `Only ${at} of the ${points.length} points were sampled.`, haltNote(value)]),
      ];
      break;
    }
    points[at].stochasticIndex = value;
  }
  notes = [...notes, ...overruledNotes(system.model, relaxed)];
  return { status, points, between, limits: study.limitsOf(limits), relaxed, notes };
}
