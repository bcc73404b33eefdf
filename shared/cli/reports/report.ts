import type { CallName, ResultOf } from "../../analyses/table.ts";
import type { Model } from "../../model/schema.ts";
import { noteLines } from "../output.ts";
import * as analyses from "./analysis-reports.ts";
import type { Report } from "./format.ts";
import { rankReport, solveReport } from "./index-reports.ts";

const REPORTS: { [Name in CallName]: (result: ResultOf<Name>, model: Model) => Report } = {
  solve: solveReport,
  rank: rankReport,
  stochastic: analyses.stochasticReport,
  feasibility: analyses.feasibilityReport,
  center: analyses.centerReport,
  flexibilityTest: analyses.flexibilityTestReport,
  slice: analyses.sliceReport,
};

/** A result as lines to read, with the notes of the import and of the call below it. */
export function report<Name extends CallName>(
  name: Name,
  result: ResultOf<Name>,
  model: Model,
  notes: string[],
): { lines: string[]; outcome: Report["outcome"] } {
  const { blocks, outcome } = REPORTS[name](result, model);
  const filled = [...blocks, noteLines([...result.notes, ...notes])].filter((block) => block.length > 0);
  return { lines: filled.flatMap((block, at) => (at > 0 ? ["", ...block] : block)), outcome };
}
