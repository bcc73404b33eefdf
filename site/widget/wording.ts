import type { RankResult, SolveResult } from "../../shared/analyses/results.ts";
import type { Uncertainty } from "../../shared/model/schema.ts";
import { formatBound, formatCount, formatNumber, formatPercent, nameConstraints } from "./numbers.ts";
import type { Outcome, OutcomeOf } from "./outcome.ts";

/** A result in a few words. */
export interface Summary {
  /** What was computed, such as "Flexibility index". */
  label: string;
  /** The answer, such as "3.60036" or "Unbounded". */
  value: string;
  /** What the answer means. */
  sentence: string;
  tone: "plain" | "good" | "warning" | "bad";
}

type Verdict = Omit<Summary, "label">;

const MORE_BUDGET = "The library and the command line have no cap on work.";
const INFEASIBLE_MEAN: Verdict = {
  value: "Infeasible mean",
  sentence: "The system cannot operate even at the mean, so no set around it fits.",
  tone: "bad",
};
const UNBOUNDED: Verdict = {
  value: "Unbounded",
  sentence: "The index is infinite: the system can take any deviation that this set describes.",
  tone: "good",
};

function unfinished(what: string): Verdict {
  return {
    value: "Undecided",
    sentence: `The work budget ran out before ${what}. ${MORE_BUDGET}`,
    tone: "warning",
  };
}

/** What the set of a given size holds, as a phrase that follows "feasible". */
function reach(size: number, set: Uncertainty = { type: "ellipsoid" }): string {
  const value = formatNumber(size, 4);
  const where = set.onlyPositive ? ", where no random variable is negative" : "";
  if (set.type === "ellipsoid") {
    const radius = formatNumber(Math.sqrt(size), 4);
    return `within ${radius} standard deviation${radius === "1" ? "" : "s"} of the mean in every direction${where}`;
  }
  if (set.type === "hyperbox") return `for up to ${value} times the stated deviations, all at once${where}`;
  if (set.p === 1) return `while the deviations from the mean add up to at most ${value}${where}`;
  if (set.p === 2) return `within a distance of ${value} from the mean${where}`;
  return `while each random variable is within ${value} of its mean${where}`;
}

/** The index of a `solve` result, or its proven bounds, or its status. */
export function indexText({ status, index, bounds }: SolveResult): string {
  if (index !== null) return formatNumber(index);
  if (!bounds) return status === "unbounded" ? UNBOUNDED.value : INFEASIBLE_MEAN.value;
  const lower = formatBound(bounds.lower, "lower");
  return bounds.upper === null ? `At least ${lower}` : `${lower} to ${formatBound(bounds.upper, "upper")}`;
}

function solveVerdict({ result, model }: OutcomeOf<"solve">): Verdict {
  if (result.status === "unbounded") return UNBOUNDED;
  if (result.status === "infeasible-mean") return INFEASIBLE_MEAN;
  if (result.bounds?.lower === 0 && result.bounds.upper === null) return unfinished("any bound was proven");
  const value = indexText(result);
  if (result.index === null) {
    const sentence = `The work budget ran out before the exact index was found, but this much is proven. ${MORE_BUDGET}`;
    return { value, sentence, tone: "warning" };
  }
  if (result.index === 0) {
    const sentence =
      "The mean lies on the boundary of the feasible region: the smallest deviation can break it.";
    return { value, sentence, tone: "warning" };
  }
  const confidence =
    result.confidenceLevel === null ? "" : ` Confidence level: ${formatPercent(result.confidenceLevel)}.`;
  const sentence = `The system stays feasible ${reach(result.index, model.uncertainty)}.${confidence}`;
  return { value, sentence, tone: "plain" };
}

const WHY_RANKING_STOPPED: Record<RankResult["stopped"], string> = {
  "max-ranks": "More levels may follow.",
  unbounded: "After the last level, nothing limits the set.",
  "infeasible-mean": "After the last level, the mean is infeasible.",
  equalities: "Then the equalities alone limit the set, and they cannot be dropped.",
  limit: `The work budget ran out there. ${MORE_BUDGET}`,
};

function rankVerdict({ result: { ranks, stopped } }: OutcomeOf<"rank">): Verdict {
  if (ranks.length === 0) {
    if (stopped === "infeasible-mean") return INFEASIBLE_MEAN;
    return stopped === "unbounded" ? UNBOUNDED : unfinished("the first level was found");
  }
  return {
    value: `${ranks.length} level${ranks.length > 1 ? "s" : ""}`,
    sentence: `Each level is the index once the constraints above it are dropped. ${WHY_RANKING_STOPPED[stopped]}`,
    tone: stopped === "limit" ? "warning" : "plain",
  };
}

function stochasticVerdict({ result, options }: OutcomeOf<"stochastic">): Verdict {
  if (result.value === null) return unfinished("any sample was tested");
  const samples = `${formatCount(result.samples)} ${options.onlyPositive ? "non-negative " : ""}Gaussian samples`;
  const interval = result.interval.map(formatPercent).join(" to ");
  const cutShort = result.status === "limit" ? " The work budget ran out before the rest were tested." : "";
  return {
    value: formatPercent(result.value),
    sentence: `The system can operate at this share of ${samples}. The 95% interval is ${interval}.${cutShort}`,
    tone: cutShort ? "warning" : "plain",
  };
}

function feasibilityVerdict({ result, options }: OutcomeOf<"feasibility">): Verdict {
  if (result.feasible === null) return unfinished("the point was checked");
  const where = options.point ? "this point" : "the mean";
  const psi = result.psi === null ? "" : ` ψ = ${formatNumber(result.psi)}`;
  if (result.feasible) {
    const margin = psi && ` The worst constraint value is${psi}.`;
    return { value: "Feasible", sentence: `Every constraint can be met at ${where}.${margin}`, tone: "good" };
  }
  const violation = psi && ` At best, the worst violation is${psi}.`;
  return {
    value: "Infeasible",
    sentence: `The constraints cannot all hold at ${where}.${violation}`,
    tone: "bad",
  };
}

function centerVerdict({ result, options }: OutcomeOf<"center">): Verdict {
  if (result.status === "limit") return unfinished("the center was found");
  if (result.status === "infeasible") {
    return { value: "None", sentence: "No point lies inside all the constraints.", tone: "bad" };
  }
  if (result.status === "unbounded" || result.slack === null) {
    return {
      value: "Unbounded",
      sentence: "Whatever the point, another has more slack.",
      tone: "warning",
    };
  }
  const aim = options.center === "analytic" ? "the product of the slacks" : "the smallest slack";
  return {
    value: `Slack ${formatNumber(result.slack)}`,
    sentence: `This point makes ${aim} as large as it can be. Every inequality has at least this much to spare there.`,
    tone: "plain",
  };
}

function testVerdict({ result, model, options }: OutcomeOf<"flexibility-test">): Verdict {
  const { lower, upper } = result.bounds;
  const known = [
    lower !== null && `at least ${formatBound(lower, "lower")}`,
    upper !== null && `at most ${formatBound(upper, "upper")}`,
  ].filter(Boolean);
  const value =
    result.chi === null ? known.length > 0 && `is ${known.join(" and ")}` : `= ${formatNumber(result.chi)}`;
  const chi = value ? ` The worst constraint value χ ${value}.` : "";
  if (result.passed === null) return unfinished(`the test was decided${value ? `: χ ${value}` : ""}`);
  const set = reach(options.scale ?? 1, model.uncertainty);
  if (result.passed)
    return { value: "Passed", sentence: `The system stays feasible ${set}.${chi}`, tone: "good" };
  const culprits =
    result.activeConstraints.length > 0 ? ` It fails at ${nameConstraints(result.activeConstraints)}.` : "";
  return {
    value: "Failed",
    sentence: `The system does not stay feasible ${set}.${culprits}${chi}`,
    tone: "bad",
  };
}

/**
 * Puts a result into words, for every analysis and status.
 *
 * @example
 * const { label, value, sentence } = summarize({ analysis: "solve", model, options: {}, result });
 */
export function summarize(outcome: Outcome): Summary {
  switch (outcome.analysis) {
    case "solve":
      return { label: "Flexibility index", ...solveVerdict(outcome) };
    case "rank":
      return { label: "Ranking", ...rankVerdict(outcome) };
    case "stochastic":
      return { label: "Stochastic index", ...stochasticVerdict(outcome) };
    case "feasibility":
      return { label: "Feasibility", ...feasibilityVerdict(outcome) };
    case "center": {
      const label = outcome.options.center === "analytic" ? "Analytic center" : "Feasible center";
      return { label, ...centerVerdict(outcome) };
    }
    case "flexibility-test":
      return { label: "Flexibility test", ...testVerdict(outcome) };
  }
}
