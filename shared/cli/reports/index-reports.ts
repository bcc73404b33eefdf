// Reports on the flexibility index: `solve` and `rank`.
import type { RankResult, SolveResult } from "../../analyses/results.ts";
import type { Model } from "../../model/schema.ts";
import { noteLines } from "../output.ts";
import {
  boundsText,
  constraintName,
  figure,
  percent,
  pointTables,
  RAISE_BUDGET,
  type Report,
  setName,
  table,
} from "./format.ts";

const INFEASIBLE_MEAN = "The mean itself is infeasible, so there is no set to grow around it.";

const STOPPED: Record<RankResult["stopped"], string> = {
  "max-ranks": "There may be further levels; --max-ranks asks for more.",
  unbounded: "The ranking is complete.",
  "infeasible-mean": INFEASIBLE_MEAN,
  equalities: "Only equalities limit the set from here on, and they cannot be dropped.",
  limit: `The ranking is not complete. ${RAISE_BUDGET}`,
};

function meaning(index: number, { uncertainty: set }: Model): string {
  if (index === 0) return "The mean is on the boundary: the smallest deviation can be infeasible.";
  if (set?.type === "hyperbox")
    return `The system stays feasible up to ${figure(index)} times the stated deviations.`;
  if (set?.type === "pnorm")
    return `The system stays feasible within a distance of ${figure(index)} from the mean.`;
  return `The system stays feasible within a Mahalanobis distance of ${figure(Math.sqrt(index))}, the index's square root.`;
}

function indexText({ status, index, bounds }: SolveResult): string {
  if (index !== null) return figure(index);
  return bounds ? boundsText(bounds) : status === "unbounded" ? "unbounded" : "none";
}

function limiting(title: string, { sensitivities }: SolveResult): string[] {
  const rows = sensitivities.map((one) => [one.constraint, one.value, constraintName(one)]);
  return table(title, ["No.", "Sensitivity", "Constraint"], rows, Infinity);
}

export function solveReport(result: SolveResult, model: Model): Report {
  const { status, index, confidenceLevel, criticalPoint } = result;
  const head = [`Flexibility index: ${indexText(result)} (${setName(model)})`];
  if (status === "infeasible-mean") return { blocks: [[...head, INFEASIBLE_MEAN]], outcome: "negative" };
  if (status === "unbounded") {
    return {
      blocks: [[...head, "No constraint limits the set, however large it grows."]],
      outcome: "answered",
    };
  }
  head.push(
    index === null ? `The bounds are proven, but not closed. ${RAISE_BUDGET}` : meaning(index, model),
  );
  if (confidenceLevel !== null) head.push(`Confidence level: ${percent(confidenceLevel)}`);
  const soFar = status === "limit" ? ", the best found so far" : "";
  return {
    blocks: [
      head,
      limiting(`Limiting constraints${soFar}`, result),
      ...pointTables(`Critical point${soFar}`, criticalPoint, model),
    ],
    outcome: status === "limit" ? "limit" : "answered",
  };
}

export function rankReport({ ranks, stopped, notes }: RankResult, model: Model): Report {
  const levels = ranks.map((level, at) => {
    const confidence =
      level.confidenceLevel === null ? "" : `, confidence level ${percent(level.confidenceLevel)}`;
    const title = `Rank ${at + 1}: index ${indexText(level)}${confidence}`;
    const own = noteLines(level.notes.filter((note) => !notes.includes(note)));
    return [...(level.sensitivities.length > 0 ? limiting(title, level) : [title]), ...own];
  });
  return {
    blocks: [
      [`Limiting constraints, most limiting first (${setName(model)})`],
      ...levels,
      [STOPPED[stopped]],
    ],
    outcome: stopped === "limit" ? "limit" : stopped === "infeasible-mean" ? "negative" : "answered",
  };
}
