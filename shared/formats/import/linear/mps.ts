// The MPS format, free and fixed: its lines and sections.
import { FlexIndexError, quote } from "../../../model/errors.ts";
import { errorAt, splitLines } from "../../text/place.ts";
import { withoutComments } from "./comments.ts";
import { type Program, refuseConstraint } from "./linear-file.ts";
import { MpsRecords } from "./mps-records.ts";

/** Sections that hold nothing but the name and the objective. */
const SKIPPED = ["NAME", "OBJSENSE", "OBJSENS", "OBJSENCE", "OBJNAME", "QUADOBJ", "QMATRIX", "PWLOBJ"];
const REFUSED = new Map([
  ["QCMATRIX", "a quadratic constraint"],
  ["QSECTION", "a quadratic constraint"],
  ["CSECTION", "a conic constraint"],
  ["SOS", "a special ordered set (SOS)"],
  ["SETS", "a special ordered set (SOS)"],
  ["INDICATORS", "an indicator constraint"],
  ["GENCONS", "a general constraint"],
]);
const ROW_SECTIONS = ["ROWS", "LAZYCONS", "USERCUTS"];
const SECTIONS = new Set([
  ...SKIPPED,
  ...REFUSED.keys(),
  ...ROW_SECTIONS,
  "COLUMNS",
  "RHS",
  "RANGES",
  "BOUNDS",
  "ENDATA",
]);

/** Names start in columns 5, 15 and 40. A number may spill into the gaps around its field. */
const FIXED_LINE = /^ (.{2}) (.{8}) {2}(.{8}) (.{15}) (.{8}) (.*)/;

type Splitter = (text: string, line: number, records: MpsRecords) => string[];

/** From the third field on, a `$` starts a comment, unless it starts a name that has been declared. */
function freeFields(text: string, _line: number, records: MpsRecords): string[] {
  const fields = text.trim().split(/\s+/);
  const comment = fields.findIndex((field, at) => at >= 2 && field.startsWith("$") && !records.knows(field));
  return comment < 0 ? fields : fields.slice(0, comment);
}

/** Only the fixed format allows spaces in names. */
function fixedFields(text: string, line: number): string[] {
  const comment = [14, 39].find((at) => text[at] === "$");
  const match = FIXED_LINE.exec(text.slice(0, comment).replace(/\s/g, " ").padEnd(61));
  if (!match) throw errorAt({ line }, "This line is not in the columns of fixed MPS. Align it.");
  return match.slice(1).flatMap((field) => field.trim() || []);
}

/** Under COLUMNS and below, a line such as `$x cap 1`, which ends in a number, starts with a name. */
function isComment(text: string, section = "NAME"): boolean {
  const named = !SKIPPED.includes(section) && !ROW_SECTIONS.includes(section);
  if (/^\s*(?:$|\*|\$(?:\s|$))/.test(text)) return true;
  return /^\s*\$/.test(text) && !(named && /\s[-+.\d]\S*\s*$/.test(text));
}

function readWith(lines: string[], split: Splitter): Program {
  const records = new MpsRecords();
  let section: string | undefined;
  let column: string | undefined;
  for (const [index, text] of lines.entries()) {
    const line = index + 1;
    if (isComment(text, section)) continue;
    const words = freeFields(text, line, records);
    const word = words[0].toUpperCase();
    // Free MPS need not indent its data, and a set of right-hand sides is often itself named `RHS`.
    const atTop = section === undefined || SKIPPED.includes(section);
    if (SECTIONS.has(word) && (words.length === 1 || atTop || (words.length === 2 && !/^\s/.test(text)))) {
      if (word === "ENDATA") return records.finish();
      section = word === "QSECTION" && records.isObjective(words[1]) ? "QUADOBJ" : word;
      continue;
    }
    if (section === undefined || (words.length === 1 && !atTop)) {
      const remedy =
        "The sections are NAME, ROWS, COLUMNS, RHS, RANGES, BOUNDS and ENDATA, and a comment starts with `*`.";
      throw errorAt({ line }, `${quote(words[0])} is not a section of an MPS file. ${remedy}`);
    }
    const refused = REFUSED.get(section);
    if (refused) throw refuseConstraint(refused, { line });
    if (ROW_SECTIONS.includes(section)) records.row(split(text, line, records), line);
    else if (section === "COLUMNS") {
      const fields = words.includes("'MARKER'") ? words : split(text, line, records);
      // In the fixed format, a blank in place of the column's name repeats the one above.
      if (column !== undefined && fields.length % 2 === 0 && /^\s{14}/.test(text)) fields.unshift(column);
      records.column(fields, line);
      [column] = fields;
    } else if (section === "RHS" || section === "RANGES")
      records.side(section, split(text, line, records), line);
    else if (section === "BOUNDS") records.bound(split(text, line, records), line);
  }
  throw errorAt({ line: lines.length }, "The MPS file has no `ENDATA` line. Check that it is not cut short.");
}

export function readMps(text: string): Program {
  // A name may hold `/*`, so here it starts a comment only at the start of a word.
  const lines = splitLines(withoutComments(text, /^\*.*|(?<!\S)\/\*[\s\S]*?(?:\*\/|$(?![\s\S]))/gm));
  const errors: FlexIndexError[] = [];
  for (const split of [freeFields, fixedFields]) {
    try {
      return readWith(lines, split);
    } catch (error) {
      if (!(error instanceof FlexIndexError)) throw error;
      errors.push(error);
    }
  }
  // The reading that got further is the one that the file was written for.
  const [free, fixed] = errors;
  throw (fixed.issues[0].line ?? 0) > (free.issues[0].line ?? 0) ? fixed : free;
}
