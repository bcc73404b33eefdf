import type { Model } from "../../model/schema.ts";
import { formatBound, formatNumber, formatPercent, listLabels } from "../numbers.ts";
import { type Block, INFEASIBLE_MEAN, outcomeOf, type Report, setName } from "../report.ts";
import { indexText, limiting } from "../solve/solve-report.ts";
import type { RankResult } from "./rank-schema.ts";

const STOPPED: Record<RankResult["stopped"], string> = {
  "max-ranks": "There may be further levels.",
  unbounded: "The ranking is complete.",
  "infeasible-mean": INFEASIBLE_MEAN,
  equalities: "Only equalities limit the set from here on, and they cannot be dropped.",
  limit: "There may be further levels.",
};

export default function rankReport({ ranks, stopped, notes }: RankResult, model: Model): Report {
  const levels = ranks.flatMap((level, at): Block[] => {
    const confidence =
      level.confidenceLevel === null ? "" : `, confidence level ${formatPercent(level.confidenceLevel)}`;
    const title = `Rank ${at + 1}: index ${indexText(level)}${confidence}`;
    const soFar = level.status === "limit" ? ", limited so far by" : "";
    return [
      level.sensitivities.length > 0 ? limiting(title + soFar, level) : { kind: "text", lines: [title] },
      { kind: "notes", notes: level.notes.filter((note) => !notes.includes(note)) },
    ];
  });
  const bars = ranks.map(({ index, bounds, activeConstraints }) => ({
    label: listLabels(activeConstraints) || "–",
    constraints: activeConstraints,
    length: index ?? bounds?.lower ?? 0,
    value: index === null ? `≥ ${formatBound(bounds?.lower ?? 0, "lower")}` : formatNumber(index, 4),
    unproven: index === null,
  }));
  const cut = stopped === "limit";
  // A level with no upper bound may not exist: nothing may limit the set from there on.
  const found = ranks.filter(({ bounds }) => bounds?.upper !== null).length;
  const none = cut ? "Undecided" : stopped === "infeasible-mean" ? "Infeasible mean" : "Unbounded";
  return {
    unfinished: cut ? `the ranking is not complete, and level ${ranks.length} has only bounds.` : undefined,
    label: "Ranking",
    value: found > 0 ? `${cut ? "At least " : ""}${found} level${found > 1 ? "s" : ""}` : none,
    heading: `Limiting constraints, most limiting first (${setName(model)})`,
    lines: ranks.length > 0 ? ["Each level is the index once the constraints above it are dropped."] : [],
    outcome: outcomeOf(cut ? null : stopped !== "infeasible-mean"),
    blocks: [...levels, { kind: "text", lines: [STOPPED[stopped]] }],
    picture: bars.length > 0 ? { kind: "bars", axes: ["Flexibility index", "Constraints"], bars } : undefined,
  };
}
