import type { Model } from "../../model/schema.ts";
import { formatNumber } from "../numbers.ts";
import { around, outcomeOf, type Report } from "../report.ts";
import type { CenterOptions, CenterResult } from "./center-schema.ts";

export default function centerReport(result: CenterResult, model: Model, options: CenterOptions): Report {
  const { status, center, slack } = result;
  const analytic = options.center === "analytic";
  const [value, answer, meaning] = {
    optimal: [
      slack === null ? "Found" : `Slack ${formatNumber(slack)}`,
      "found",
      `This point makes ${analytic ? "the product of the slacks" : "the smallest slack"} as large as it can be.`,
    ],
    unbounded: [
      "Unbounded",
      "none, because the slacks grow without end",
      "Whatever the point, another has more.",
    ],
    infeasible: ["None", "none, because no point is feasible", "The constraints cannot all hold anywhere."],
    limit: ["Undecided", "not found", "The work stopped before the center was found."],
  }[status];
  return {
    label: analytic ? "Analytic center" : "Feasible center",
    value,
    heading: `Center: ${answer}`,
    figures: slack === null ? [] : [`Smallest slack: ${formatNumber(slack)}`],
    lines: [meaning],
    outcome: outcomeOf(status === "limit" ? null : status === "optimal"),
    tone: status === "unbounded" ? "warning" : undefined,
    blocks: [{ kind: "point", title: "Position", values: center }],
    picture: around(model, center, "Center"),
  };
}
