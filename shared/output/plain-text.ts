// Draws a report as lines of text.
import { formatNumber } from "../analyses/numbers.ts";
import { type Block, partNotes, type Report, unfinishedLine, wantsBudget } from "../analyses/report.ts";
import { shortened } from "../model/errors.ts";
import { escapeUnprintable } from "../model/quoted.ts";
import type { Model } from "../model/schema.ts";

/** How much of a table is drawn. A row's last cell pushes no other aside, so it may be longer. */
interface Room {
  rows: number;
  cell: number;
  lastCell: number;
}

const TERMINAL: Room = { rows: 25, cell: 64, lastCell: 200 };
const WHOLE: Room = { rows: Infinity, cell: Infinity, lastCell: Infinity };

export function noteLines(notes: readonly string[]): string[] {
  return notes.map((note) => `Note: ${note}`);
}

function leftOut(count: number, { rows }: Room): string[] {
  return count > rows ? [`  ... and ${count - rows} more, which --csv and --json list`] : [];
}

/** A titled table, with numbers to the right. Without rows it is empty. */
function table(title: string, header: string[], rows: (string | number)[][], room: Room): string[] {
  if (rows.length === 0) return [];
  const cellText = (cell: string | number, j: number): string =>
    typeof cell === "number"
      ? formatNumber(cell)
      : shortened(escapeUnprintable(cell), j < header.length - 1 ? room.cell : room.lastCell);
  const cells = [header, ...rows.slice(0, room.rows)].map((row) => row.map(cellText));
  const widths = header.map((_, j) => cells.reduce((width, row) => Math.max(width, row[j].length), 0));
  const numeric = header.map((_, j) => rows.some((row) => typeof row[j] === "number"));
  const pad = (text: string, j: number): string =>
    numeric[j] ? text.padStart(widths[j]) : text.padEnd(widths[j]);
  return [
    title,
    ...cells.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd()),
    ...leftOut(rows.length, room),
  ];
}

/** The paragraphs of a block. */
function draw(block: Block, model: Model, room: Room): string[][] {
  if (block.kind === "text") return [block.lines];
  if (block.kind === "design") return [];
  if (block.kind === "notes")
    return [[...noteLines(block.notes.slice(0, room.rows)), ...leftOut(block.notes.length, room)]];
  if (block.kind === "table") return [table(block.title, block.columns, block.rows, room)];
  if (block.kind === "constraints") {
    const rows = block.rows.map(({ constraint, name, side, value = [] }) =>
      [constraint, value, side ? `${name} (${side} side)` : name].flat(),
    );
    return [
      table(block.title, ["No.", block.column ?? [], "Constraint"].flat(), rows, { ...room, rows: Infinity }),
    ];
  }
  const values = new Map(Object.entries(block.values ?? {}));
  const random = model.random.flatMap(({ name, mean }) => {
    const value = values.get(name);
    values.delete(name);
    return value === undefined ? [] : [[name, value, mean]];
  });
  return [
    table(block.title, ["Variable", "Value", "Mean"], random, room),
    table("Recourse and state there", ["Variable", "Value"], [...values], room),
  ];
}

/** For a terminal, long tables are cut short. A `whole` report is for pasting elsewhere, and names no flags. */
export function reportLines(report: Report, model: Model, notes: string[], whole = false): string[] {
  const room = whole ? WHOLE : TERMINAL;
  const { unfinished, heading, figures = [], lines, outcome, blocks = [] } = report;
  const [causes, others] = partNotes(notes);
  const advice =
    !whole && outcome === "limit" && wantsBudget(notes)
      ? ["Raise --budget, or leave it out, to finish."]
      : [];
  return [
    [...(unfinished ? [unfinishedLine(report)] : []), heading, ...figures, ...lines, ...causes, ...advice],
    ...blocks.flatMap((block) => draw(block, model, room)),
    noteLines(others),
  ]
    .filter((paragraph) => paragraph.length > 0)
    .flatMap((paragraph, at) => (at > 0 ? ["", ...paragraph] : paragraph));
}
