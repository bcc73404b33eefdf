import type { Model } from "../../model/schema.ts";
import { traitsOf } from "../../model/set-traits.ts";
import { boundsText, formatBound, formatNumber, formatPercent } from "../numbers.ts";
import {
  around,
  type Block,
  type Cause,
  causeIn,
  INFEASIBLE_MEAN,
  outcomeOf,
  type Report,
  reach,
  type SlicePicture,
  setName,
} from "../report.ts";
import type { SolveOptions, SolveResult } from "./solve-schema.ts";

/** The slice at the `critical` point finds the index anew. After this much work, it is told the point instead. */
const LONG_SOLVE = 1_000_000;

const STOPPED: Partial<Record<Cause, string>> = {
  budget: "The work budget ran out",
  memory: "Memory ran out",
};

type Index = Pick<SolveResult, "status" | "index" | "bounds">;

/** The index, or its proven bounds, or why there is none, for use in a sentence or a table. */
export function indexText({ status, index, bounds }: Index): string {
  if (index !== null) return formatNumber(index);
  return bounds ? boundsText(bounds) : status === "unbounded" ? "unbounded" : "none";
}

export function limiting(title: string, { sensitivities }: SolveResult): Block {
  return { kind: "constraints", title, column: "Sensitivity", rows: sensitivities };
}

function verdict(result: SolveResult, { uncertainty: set }: Model): Pick<Report, "value" | "lines" | "tone"> {
  const { status, index, bounds, confidenceLevel } = result;
  if (status === "infeasible-mean")
    return { value: "Infeasible mean", lines: [`The system cannot operate. ${INFEASIBLE_MEAN}`] };
  if (!bounds) {
    const lines = ["The index is infinite: the system can take any deviation that this set describes."];
    return { value: "Unbounded", lines, tone: "good" };
  }
  if (index === null) {
    const stopped = STOPPED[causeIn(result.notes) ?? "budget"] ?? "The proof stopped";
    if (bounds.lower === 0 && bounds.upper === null)
      return { value: "Undecided", lines: [`${stopped} before any bound was proven.`] };
    const lower = formatBound(bounds.lower, "lower");
    return {
      value:
        bounds.upper === null ? `At least ${lower}` : `${lower} to ${formatBound(bounds.upper, "upper")}`,
      lines: [`${stopped} before the exact index was found, but this much is proven.`],
    };
  }
  const square = traitsOf(set).gaussian ? " The index is the square of that distance." : "";
  const lines = [
    index === 0
      ? "The mean is on the boundary: the smallest deviation can be infeasible."
      : `The system stays feasible ${reach(index, set)}.${square}`,
  ];
  if (confidenceLevel !== null) lines.push(`Confidence level: ${formatPercent(confidenceLevel)}`);
  return { value: formatNumber(index), lines, tone: index === 0 ? "warning" : undefined };
}

const CHECKED = {
  rule: "over the whole set, with a rule for the recourse",
  intervals: "over the whole set, with interval arithmetic",
  probes: "at some points of the set",
};

function backing({ status, checked, estimate }: SolveResult): Block[] {
  const lines = [
    ...(typeof estimate === "number" ? [`Estimate: ${formatNumber(estimate)}, which is not proven.`] : []),
    ...(checked
      ? [
          `${status === "limit" ? "The lower bound" : "This index"} was checked against your constraints ${CHECKED[checked]}.`,
        ]
      : []),
  ];
  return lines.length > 0 ? [{ kind: "text", lines }] : [];
}

export default function solveReport(result: SolveResult, model: Model, { inactive }: SolveOptions): Report {
  const { status, index, bounds, criticalPoint: point } = result;
  const soFar = status === "limit" ? ", the best found so far" : "";
  const scale = status === "limit" ? (bounds?.lower ?? 0) : undefined;
  const at = index === null ? "mean" : "critical";
  const picture: SlicePicture =
    index !== null && result.work > LONG_SOLVE
      ? around(model, point, "Critical point", index)
      : { kind: "slice", options: { at, scale }, point, showsSet: scale !== 0 };
  picture.options.inactive = inactive;
  return {
    label: "Flexibility index",
    heading: `Flexibility index: ${indexText(result)} (${setName(model)})`,
    ...verdict(result, model),
    outcome: outcomeOf(status === "limit" ? null : status !== "infeasible-mean"),
    blocks: [
      ...backing(result),
      { kind: "constraints", title: "Constraints in conflict", rows: result.conflict ?? [] },
      limiting(`Limiting constraints${soFar}`, result),
      { kind: "point", title: `Critical point${soFar}`, values: point },
    ],
    picture,
  };
}
