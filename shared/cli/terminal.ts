// Draws a report as lines of text.
import { formatNumber } from "../analyses/numbers.ts";
import { type Block, partNotes, type Report, wantsBudget } from "../analyses/report.ts";
import { shortened } from "../model/errors.ts";
import { escapeUnprintable } from "../model/quoted.ts";
import type { Model } from "../model/schema.ts";
import { noteLines } from "./output.ts";

const MAX_ROWS = 25;
const MAX_CELL = 64;

function cellText(cell: string | number): string {
  return typeof cell === "number" ? formatNumber(cell) : shortened(escapeUnprintable(cell), MAX_CELL);
}

/** A titled table, with numbers to the right. Without rows it is empty. */
function table(title: string, header: string[], rows: (string | number)[][], most = MAX_ROWS): string[] {
  if (rows.length === 0) return [];
  const cells = [header, ...rows.slice(0, most)].map((row) => row.map(cellText));
  const widths = header.map((_, j) => cells.reduce((width, row) => Math.max(width, row[j].length), 0));
  const numeric = header.map((_, j) => rows.some((row) => typeof row[j] === "number"));
  const pad = (text: string, j: number): string =>
    numeric[j] ? text.padStart(widths[j]) : text.padEnd(widths[j]);
  const rest = rows.length > most ? [`  ... and ${rows.length - most} more, which --json lists`] : [];
  return [title, ...cells.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd()), ...rest];
}

/** The paragraphs of a block. */
function draw(block: Block, model: Model): string[][] {
  if (block.kind === "text") return [block.lines];
  if (block.kind === "design") return [];
  if (block.kind === "notes") return [noteLines(block.notes)];
  if (block.kind === "table") return [table(block.title, block.columns, block.rows)];
  if (block.kind === "constraints") {
    const rows = block.rows.map(({ constraint, name, side, value = [] }) =>
      [constraint, value, side ? `${name} (${side} side)` : name].flat(),
    );
    return [table(block.title, ["No.", block.column ?? [], "Constraint"].flat(), rows, Infinity)];
  }
  const values = new Map(Object.entries(block.values ?? {}));
  const random = model.random.flatMap(({ name, mean }) => {
    const value = values.get(name);
    values.delete(name);
    return value === undefined ? [] : [[name, value, mean]];
  });
  return [
    table(block.title, ["Variable", "Value", "Mean"], random),
    table("Recourse and state there", ["Variable", "Value"], [...values]),
  ];
}

export function reportLines(report: Report, model: Model, notes: string[]): string[] {
  const { heading, figures = [], lines, outcome, blocks = [] } = report;
  const [causes, others] = partNotes(notes);
  const advice =
    outcome === "limit" && wantsBudget(notes) ? ["Raise --budget, or leave it out, to finish."] : [];
  return [
    [
      ...(report.unfinished ? [`Unfinished: ${report.unfinished}`] : []),
      heading,
      ...figures,
      ...lines,
      ...causes,
      ...advice,
    ],
    ...blocks.flatMap((block) => draw(block, model)),
    noteLines(others),
  ]
    .filter((paragraph) => paragraph.length > 0)
    .flatMap((paragraph, at) => (at > 0 ? ["", ...paragraph] : paragraph));
}
