import type { Model } from "../../model/schema.ts";
import { formatCount, formatNumber, formatPercent } from "../numbers.ts";
import type { Report } from "../report.ts";
import type { StochasticOptions, StochasticResult } from "./stochastic-schema.ts";

export default function stochasticReport(
  result: StochasticResult,
  _: Model,
  options: StochasticOptions,
): Report {
  const { status, value, interval, seed, undecided } = result;
  const count = formatCount(result.samples);
  const samples = `${count} ${options.onlyPositive ? "non-negative " : ""}Gaussian samples`;
  const cut = status === "limit";
  // Samples that were proven neither way count as infeasible.
  const share = value === null ? "Undecided" : (undecided > 0 ? "At least " : "") + formatPercent(value);
  const lines = [
    `${share} of ${samples} are feasible (seed ${seed}).`,
    `95% interval: ${interval.map((end) => formatNumber(end)).join(" to ")}`,
  ];
  return {
    unfinished: cut ? `the sampling is not complete, and stopped after ${count} of the samples.` : undefined,
    label: `Stochastic index${cut ? " so far" : ""}`,
    value: share,
    heading: `Stochastic flexibility index: ${value === null ? "unknown, because no sample was tested" : formatNumber(value)}`,
    lines: value === null ? [] : lines,
    outcome: cut ? "limit" : "answered",
    picture: value === null ? undefined : { kind: "share", share: value },
  };
}
