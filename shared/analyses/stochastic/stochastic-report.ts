import type { Model } from "../../model/schema.ts";
import { formatCount, formatNumber, formatPercent } from "../numbers.ts";
import type { Report } from "../report.ts";
import type { StochasticOptions, StochasticResult } from "./stochastic-schema.ts";

export default function stochasticReport(
  result: StochasticResult,
  _: Model,
  options: StochasticOptions,
): Report {
  const { status, value, interval, seed } = result;
  const samples = `${formatCount(result.samples)} ${options.onlyPositive ? "non-negative " : ""}Gaussian samples`;
  const lines = status === "limit" ? ["The sampling is not complete."] : [];
  if (value !== null) {
    lines.unshift(
      `${formatPercent(value)} of ${samples} are feasible (seed ${seed}).`,
      `95% interval: ${interval.map((end) => formatNumber(end)).join(" to ")}`,
    );
  }
  return {
    label: "Stochastic index",
    value: value === null ? "Undecided" : formatPercent(value),
    heading: `Stochastic flexibility index: ${value === null ? "unknown, because no sample was tested" : formatNumber(value)}`,
    lines,
    outcome: status === "limit" ? "limit" : "answered",
    picture: value === null ? undefined : { kind: "share", share: value },
  };
}
