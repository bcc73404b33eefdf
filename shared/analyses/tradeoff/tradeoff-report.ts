import type { Model } from "../../model/schema.ts";
import { traitsOf } from "../../model/set-traits.ts";
import { limitBlocks, purchase } from "../design/design-report.ts";
import { formatNumber, formatPercent } from "../numbers.ts";
import { type Curve, outcomeOf, type Report, setName } from "../report.ts";
import type { TradeoffResult } from "./tradeoff-schema.ts";

/** Into how many pieces a stretch that is linear in the index's root is drawn. */
const PIECES = 12;

const BETWEEN: Record<TradeoffResult["between"], string> = {
  linear: "Between two points the least cost is linear in",
  steps: "An index between two points takes the design of the later one.",
  bounded: "Between two points the least cost lies between theirs, and the later design serves.",
};

function pathOf({ points, between }: TradeoffResult, squared: boolean): Curve["path"] {
  return points.flatMap(({ index, cost }, at): [number, number][] => {
    const before = points[at - 1];
    if (!before || (between === "linear" && !squared)) return [[index, cost]];
    // Where the curve is not known, the staircase is what can be promised.
    if (between !== "linear")
      return [
        [before.index, cost],
        [index, cost],
      ];
    const [from, to] = [Math.sqrt(before.index), Math.sqrt(index)];
    return Array.from({ length: PIECES }, (_, piece) => {
      const share = (piece + 1) / PIECES;
      return [(from + share * (to - from)) ** 2, before.cost + share * (cost - before.cost)];
    });
  });
}

export default function tradeoffReport(result: TradeoffResult, model: Model): Report {
  const { status, points, between, relaxed } = result;
  const squared = traitsOf(model.uncertainty).gaussian;
  const sampled = points.some(({ stochasticIndex }) => stochasticIndex !== null);
  const present = new Map(model.design?.map(({ name, lower = 0, value = lower }) => [name, value]));
  const rows = points.map(({ index, cost, design, stochasticIndex }, at) => {
    const before = at > 0 ? new Map(Object.entries(points[at - 1].design)) : present;
    const changes = Object.entries(design).flatMap(([name, value]) =>
      formatNumber(value) === formatNumber(before.get(name) ?? 0)
        ? []
        : [`${name} = ${formatNumber(value, 4)}`],
    );
    const share = stochasticIndex === null ? "not sampled" : formatPercent(stochasticIndex);
    return [index, cost, ...(sampled ? [share] : []), changes.join(", ") || "none"];
  });
  const marks: Curve["points"] = points.map(({ index, cost, design }) => ({
    at: [index, cost],
    blocks: purchase(
      `For an index of ${formatNumber(index)}, at a cost of ${formatNumber(cost)}`,
      model,
      design,
      relaxed,
    ),
  }));
  const none = { optimal: "", unreachable: "Unreachable", unbounded: "Unbounded", limit: "Undecided" }[
    status
  ];
  const cut = status === "limit";
  const value =
    points.length > 0
      ? `${cut ? "At least " : ""}${points.length} point${points.length > 1 ? "s" : ""}`
      : none;
  const reading =
    BETWEEN[between] + (between === "linear" ? ` the ${squared ? "square root of the " : ""}index.` : "");
  const last = points.at(-1);
  return {
    unfinished: cut
      ? between === "bounded"
        ? "the curve may lack points, and cheaper designs may exist."
        : "not every point was sampled."
      : undefined,
    label: "Cost against index",
    value,
    heading: `Cost against index: ${value.toLowerCase()} (${setName(model)})`,
    lines: [
      ...(status === "unreachable" && last ? ["The curve ends short of the index that was asked for."] : []),
      ...(points.length > 1 ? [reading] : []),
    ],
    outcome: outcomeOf(status === "limit" ? null : status !== "unreachable"),
    tone: status === "unbounded" ? "warning" : undefined,
    blocks: [
      {
        kind: "table",
        title: "Points",
        columns: ["Index", "Cost", ...(sampled ? ["Stochastic index"] : []), "Changes"],
        rows,
      },
      ...(status === "unreachable" ? limitBlocks(result) : []),
    ],
    picture: last && {
      kind: "curve",
      axes: ["Flexibility index", "Cost"],
      points: marks,
      path: pathOf(result, squared),
    },
  };
}
