// The result of `scenarios` for a spreadsheet, the worst first.
import { Option } from "commander";
import type { ScenariosResult } from "../analyses/scenarios/scenarios-schema.ts";
import { worstFirst } from "../analyses/scenarios/worst-first.ts";
import { escapeUnprintable } from "../model/quoted.ts";

const HEADER = "scenario,status,index,lower,upper,confidenceLevel,stochasticIndex,activeConstraints,notes";
/** What a spreadsheet would take for a formula, a number, a date or a truth value. */
const NOT_TEXT =
  /^(?:\P{L}|(?:true|false)$|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[ /-]?\d+$)/iu;

/** An apostrophe in front keeps a cell text. So does one after a semicolon, where some spreadsheets start a cell. */
function text(written: string): string {
  const safe = escapeUnprintable(written).replace(/;(?=[\s"]{0,256}[=+\-@])/g, ";'");
  return `"${NOT_TEXT.test(safe) ? "'" : ""}${safe.replaceAll('"', '""')}"`;
}

export function csvFlag(): Option {
  return new Option(
    "--csv <file>",
    "Also write a row for each scenario to this file. `-` prints them in place of the report.",
  );
}

export function scenariosCsv({ scenarios }: ScenariosResult): string {
  const rows = worstFirst(scenarios).map((one) => {
    const numbers = [
      one.index,
      one.bounds?.lower,
      one.bounds?.upper,
      one.confidenceLevel,
      one.stochasticIndex,
    ];
    return [
      text(one.name),
      one.status,
      ...numbers,
      `"${one.activeConstraints.join(", ")}"`,
      text(one.notes.join(" ")),
    ].join(",");
  });
  const table = [HEADER, ...rows].map((row) => `${row}\r\n`).join("");
  // Without a byte-order mark, Excel reads the file in the machine's code page.
  return /\P{ASCII}/u.test(table) ? `\uFEFF${table}` : table;
}
