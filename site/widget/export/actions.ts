// What the buttons of a result do.
import type { CallName } from "../../../shared/analyses/table.ts";
import { FlexIndexError } from "../../../shared/model/errors.ts";
import { escapeUnprintable } from "../../../shared/model/quoted.ts";
import { chartExhibit, sliceExhibit } from "../../../shared/output/exhibit.ts";
import { type PictureFile, pictureFile } from "../../../shared/output/picture-file.ts";
import { reportLines } from "../../../shared/output/plain-text.ts";
import { tablesOf } from "../../../shared/output/result-tables.ts";
import { toCsv } from "../../../shared/output/to-csv.ts";
import { create, toDom } from "../dom.ts";
import type { Pane } from "../output-pane.ts";
import { reportMarkup } from "../report-markup.ts";
import type { Shown } from "../session.ts";
import { copy, download, toPng } from "./download.ts";

type Action = (button: HTMLElement, shown: Shown, pane: Pane) => void | Promise<void>;

function save(ending: string, content: Blob, { analysis, report }: Shown, pane: Pane): void {
  const name = `flexindex-${analysis}${report.outcome === "limit" ? "-unfinished" : ""}${ending}`;
  download(name, content);
  pane.say(`Downloading ${name}`);
}

function pictureOf({ report, model }: Shown, { figure }: Pane): PictureFile {
  const { picture } = report;
  if (picture && picture.kind !== "slice") return pictureFile(report, chartExhibit(picture, model));
  if (!figure.slice) throw new FlexIndexError("remote", "There is no picture yet.");
  return pictureFile(report, sliceExhibit(...figure.slice, model));
}

/** Opens or closes what a button stands for, and says whether it is now open. */
function toggle(button: HTMLElement): boolean {
  const open = button.ariaExpanded !== "true";
  button.ariaExpanded = String(open);
  return open;
}

/** Saves the only table, or offers a button for each. */
const csv: Action = (button, shown, pane) => {
  const name = shown.analysis.replace(/-(.)/g, (_, letter) => letter.toUpperCase()) as CallName;
  const all = Object.entries(tablesOf(name)).map(([key, { title, cells }]) => ({
    key,
    title,
    rows: cells(shown.result, shown.model),
  }));
  const filled = all.filter(({ rows }) => rows.length > 1);
  const chosen =
    filled.length > 1 ? all.find(({ key }) => key === button.dataset.table) : (filled[0] ?? all[0]);
  if (chosen)
    return save(`-${chosen.key}.csv`, new Blob([toCsv(chosen.rows)], { type: "text/csv" }), shown, pane);
  if (!toggle(button)) return pane.element.querySelector(".fx-tables")?.remove();
  const choices = filled.map(({ key, title }) =>
    create("button", { "data-act": "csv", "data-table": key }, title),
  );
  button.after(create("div", { class: "fx-tables", role: "group", "aria-label": "Tables" }, ...choices));
};

/** Shows a row's own report beneath it. */
const row: Action = async (button, { report, analysis }, pane) => {
  const line = button.closest("tr") as HTMLTableRowElement;
  const reports = report.blocks?.flatMap((block) => (block.kind === "table" && block.opens) || []) ?? [];
  const content = toDom(
    await pane.inPageWords(reportMarkup(reports[Number(button.dataset.row)], []), analysis),
  );
  if (!toggle(button)) return line.nextElementSibling?.remove();
  line.after(create("tr", { class: "fx-opened" }, create("td", { colspan: line.cells.length }, content)));
};

const ACTIONS: Record<string, Action> = {
  async copy(button, { report, model, result }, pane) {
    await copy(reportLines(report, model, result.notes, true).map(escapeUnprintable).join("\n"), button);
    pane.say("Copied");
  },
  json(_, shown, pane) {
    const text = `${JSON.stringify(shown.result, null, 2)}\n`;
    save(".json", new Blob([text], { type: "application/json" }), shown, pane);
  },
  csv,
  svg: (_, shown, pane) =>
    save(".svg", new Blob([pictureOf(shown, pane).svg], { type: "image/svg+xml" }), shown, pane),
  png: async (_, shown, pane) => save(".png", await toPng(pictureOf(shown, pane)), shown, pane),
  row,
};

export const act: Action = (button, ...rest) => ACTIONS[button.dataset.act as string](button, ...rest);
