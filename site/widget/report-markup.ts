// Draws a report as markup, which `styles/report.css` styles.
import { formatNumber } from "../../shared/analyses/numbers.ts";
import type { ConstraintLabel } from "../../shared/analyses/outcome.ts";
import {
  type Block,
  partNotes,
  type Report,
  unfinishedLine,
  wantsBudget,
} from "../../shared/analyses/report.ts";
import { type Child, h, type Markup } from "../../shared/output/markup.ts";

/** More values than this start folded away. */
const MOST_VALUES_SHOWN = 12;
const TONES = { answered: "plain", limit: "warning", negative: "bad" };
const MORE_BUDGET = "The library and the command line have no cap on work.";

function constraint({ constraint, name, side }: ConstraintLabel): Markup {
  return h(
    "div",
    { class: "fx-constraint" },
    h("span", { class: "fx-badge" }, String(constraint)),
    " ",
    h("span", {}, unbroken(name), side && h("span", { class: "fx-side" }, ` (${side} side)`)),
  );
}

/** A line may break at a hyphen, but not at that of 1e-7, or of the branch 8-9. */
function unbroken(text: string): Child {
  return text
    .split(/([\w.]{1,12}-\d+)/)
    .map((part, at) => (at % 2 ? h("span", { class: "fx-whole" }, part) : part));
}

/** A column that has numbers is set to the right. */
function table(headings: string[], rows: (Markup | string | number)[][], title?: string): Child {
  const numeric = headings.map((_, j) => rows.some((cells) => typeof cells[j] === "number") && "fx-right");
  const row = (tag: string, cells: (Markup | string | number)[]): Markup =>
    h(
      "tr",
      {},
      cells.map((cell, j) =>
        h(
          tag,
          { class: numeric[j] },
          typeof cell === "object" ? cell : unbroken(typeof cell === "number" ? formatNumber(cell) : cell),
        ),
      ),
    );
  const body = h(
    "tbody",
    {},
    rows.map((cells) => row("td", cells)),
  );
  const head = h("thead", {}, row("th", headings));
  return rows.length > 0 && h("table", {}, title && h("caption", {}, unbroken(title)), head, body);
}

function values(title: string, point: Record<string, number>): Child {
  const items = Object.entries(point).map(([name, value]) =>
    h("div", {}, h("dt", {}, name), h("dd", {}, formatNumber(value))),
  );
  const open = items.length <= MOST_VALUES_SHOWN;
  const summary = h("summary", {}, open ? title : `${title} (${items.length} values)`);
  return h("details", { open }, summary, h("dl", {}, items));
}

export function blockMarkup(block: Block): Child {
  switch (block.kind) {
    case "text":
      return h("p", { class: "fx-lines" }, unbroken(block.lines.join("\n")));
    case "notes":
      return block.notes.map((note) => h("p", { class: "fx-note" }, prose(note)));
    case "design":
      return h(
        "button",
        { type: "button", "data-design": JSON.stringify(block.chosen) },
        "Write this design into the model",
      );
    case "table": {
      const opening =
        block.opens &&
        block.rows.map(([name, ...rest], at) => [
          h(
            "button",
            { "data-act": "row", "data-row": at, "aria-expanded": "false" },
            h("span", {}, unbroken(`${name}`)),
          ),
          ...rest,
        ]);
      return table(block.columns, opening ?? block.rows, block.title);
    }
    case "point":
      return block.values && values(block.title, block.values);
    case "constraints": {
      const rows = block.rows.map((row) => [constraint(row), row.value ?? []].flat());
      return table([block.title, block.column ?? []].flat(), rows);
    }
  }
}

/** A message, with what it has in backticks set as code. */
export function prose(message: string): Child {
  return message
    .split(/`([^`]+)`/)
    .map((part, at) => (at % 2 ? h("code", {}, unbroken(part)) : unbroken(part)));
}

/** The label and the answer, in large type. */
export function headline(label: string, value: string, tone: string): Markup {
  return h(
    "p",
    { class: `fx-headline fx-${tone}` },
    h("span", {}, label),
    " ",
    h("strong", {}, unbroken(value)),
  );
}

/** A whole result but for its picture: the answer, what it means, the blocks and the notes. */
export function reportMarkup(report: Report, notes: string[]): Markup {
  const { label, value, outcome, tone = TONES[outcome], figures = [], blocks = [] } = report;
  const [causes, others] = partNotes(notes);
  const all: Block[] = [
    { kind: "text", lines: [...report.lines, ...figures] },
    { kind: "notes", notes: outcome === "limit" && wantsBudget(notes) ? [...causes, MORE_BUDGET] : causes },
    ...blocks,
    { kind: "notes", notes: others },
  ];
  return h(
    "div",
    { class: "fx-report" },
    outcome === "limit" && h("p", { class: "fx-unfinished" }, unfinishedLine(report)),
    headline(label, value, tone),
    all.map(blockMarkup),
  );
}
