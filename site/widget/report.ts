import type { Sensitivity, SolveResult } from "../../shared/analyses/results.ts";
import { type Child, h, type Markup } from "./markup.ts";
import { formatNumber } from "./numbers.ts";
import type { Outcome } from "./outcome.ts";
import { indexText, type Summary, summarize } from "./wording.ts";

type ConstraintLabel = Omit<Sensitivity, "value">;

/** More values than this start folded away. */
const MOST_VALUES_SHOWN = 12;

function constraint({ constraint, name, side }: ConstraintLabel): Markup {
  return h(
    "div",
    { class: "fx-constraint" },
    h("span", { class: "fx-badge" }, String(constraint)),
    " ",
    h("span", {}, name, side && h("span", { class: "fx-side" }, ` (${side} side)`)),
  );
}

function table(headings: string[], rows: Child[][]): Child {
  if (rows.length === 0) return null;
  const head = h(
    "tr",
    {},
    headings.map((heading) => h("th", { scope: "col" }, heading)),
  );
  const body = rows.map((cells) =>
    h(
      "tr",
      {},
      cells.map((cell) => h("td", {}, cell)),
    ),
  );
  return h("table", {}, h("thead", {}, head), h("tbody", {}, body));
}

function values(title: string, point: Record<string, number> | null): Child {
  if (!point) return null;
  const entries = Object.entries(point);
  const items = entries.map(([name, value]) =>
    h("div", {}, h("dt", {}, name), h("dd", {}, formatNumber(value))),
  );
  const open = entries.length <= MOST_VALUES_SHOWN;
  return h(
    "details",
    { open },
    h("summary", {}, open ? title : `${title} (${entries.length} values)`),
    h("dl", {}, items),
  );
}

function limits(level: SolveResult): Child {
  return level.sensitivities.length > 0 ? level.sensitivities.map(constraint) : "None named";
}

function particulars({ analysis, result }: Outcome): Child {
  switch (analysis) {
    case "solve": {
      const proven = result.status === "optimal";
      const rows = result.sensitivities.map((row) => [constraint(row), formatNumber(row.value, 4)]);
      return [
        table([proven ? "Limited by" : "Tightest limit found", "Gain per unit relaxed"], rows),
        values(proven ? "Critical point" : "Best critical point found", result.criticalPoint),
      ];
    }
    case "rank":
      return table(
        ["Limited by", "Index"],
        result.ranks.map((level) => [limits(level), indexText(level)]),
      );
    case "stochastic":
      return h("p", { class: "fx-note" }, `Seed ${result.seed}. The same seed gives the same estimate.`);
    case "feasibility":
      return [
        table(
          ["In conflict"],
          result.conflict.map((row) => [constraint(row)]),
        ),
        values("Point", result.point),
      ];
    case "center":
      return values("Center", result.center);
    case "flexibility-test":
      return values("Worst point", result.criticalPoint);
  }
}

/** A message, with what it has in backticks set as code. */
export function prose(message: string): Child {
  return message.split(/`([^`]+)`/).map((part, at) => (at % 2 ? h("code", {}, part) : part));
}

/** The label and the answer, in large type. */
export function headline({ label, value, tone }: Omit<Summary, "sentence">): Markup {
  return h("p", { class: `fx-headline fx-${tone}` }, h("span", {}, label), " ", h("strong", {}, value));
}

/**
 * A whole result for reading: the answer, what it means, the constraints, the point and the notes. It is
 * styled by `styles/report.css`.
 *
 * @example
 * toHtml(report({ analysis: "solve", model, options: {}, result }));
 */
export function report(outcome: Outcome): Markup {
  const summary = summarize(outcome);
  return h(
    "div",
    { class: "fx-report" },
    headline(summary),
    h("p", {}, summary.sentence),
    particulars(outcome),
    outcome.result.notes.map((note) => h("p", { class: "fx-note" }, prose(note))),
  );
}
