// `--csv` and `--svg`: a result's table and its picture, as files.
import { Option } from "commander";
import type { Report } from "../analyses/report.ts";
import type { SliceResult } from "../analyses/slice/slice-schema.ts";
import type { CallName, ResultOf } from "../analyses/table.ts";
import { quote } from "../model/errors.ts";
import { didYouMean } from "../model/names.ts";
import type { Model } from "../model/schema.ts";
import { chartExhibit, type Exhibit, sliceExhibit } from "../output/exhibit.ts";
import { pictureFile } from "../output/picture-file.ts";
import { tablesOf } from "../output/result-tables.ts";
import { bestPair, type FetchSlice, type Pair, sliceOf, subjectOf } from "../output/slices.ts";
import { toCsv } from "../output/to-csv.ts";
import { Stop } from "./exit.ts";
import { write } from "./input.ts";
import { names } from "./values.ts";

export interface FileFlags {
  csv?: string;
  table?: string;
  svg?: string;
  axes?: string[];
}

interface Answer {
  name: CallName;
  model: Model;
  result: ResultOf<CallName>;
  report: Report;
}

/** The calls whose picture is the region around a point. */
const WITH_AXES: CallName[] = ["solve", "feasibility", "center", "flexibilityTest"];

export function fileFlags(name: CallName): Option[] {
  const tables = Object.keys(tablesOf(name));
  const instead = "`-` prints it in place of the report.";
  const axes =
    "The picture's two random variables. Default: those on which its point is furthest from the mean.";
  return [
    new Option("--csv <file>", `Also write a table, with every row and digit. ${instead}`),
    tables.length > 1 &&
      new Option("--table <name>", "The table for --csv. Default: the first.").choices(tables),
    name !== "design" && new Option("--svg <file>", `Also write the picture, with its key. ${instead}`),
    WITH_AXES.includes(name) && new Option("--axes <x,y>", axes).argParser(names),
  ].filter((option) => option !== false);
}

/** Refuses flags that do not fit together, before any work is spent. */
export function checkFileFlags({ csv, table, svg, axes }: FileFlags, { random }: Model): void {
  const refuse = (message: string): never => {
    throw new Stop("usage", message);
  };
  if (table && csv === undefined) refuse("--table chooses what --csv writes. Add --csv FILE.");
  if (axes && svg === undefined) refuse("--axes chooses what --svg draws. Add --svg FILE.");
  if (csv !== undefined && csv === svg)
    refuse("--csv and --svg cannot write to the same place. Give each a file.");
  if (!axes) return;
  if (axes.length !== 2 || axes[0] === axes[1])
    refuse("--axes takes two different random variables, as x,y.");
  const known = random.map(({ name }) => name);
  for (const axis of axes.filter((one) => !known.includes(one))) {
    const remedy = didYouMean(axis, known) || " Name two of the model's.";
    refuse(`--axes has ${quote(axis)}, which is not a random variable.${remedy}`);
  }
}

async function exhibitOf(
  { name, model, result, report }: Answer,
  flags: FileFlags,
  fetchSlice: FetchSlice,
): Promise<Exhibit> {
  if (name === "slice") return sliceExhibit(result as SliceResult, {}, model);
  const { picture } = report;
  if (!picture) throw new Stop("input", `Cannot write ${flags.svg}: this result has nothing to draw.`);
  if (picture.kind !== "slice") return chartExhibit(picture, model);
  const subject = subjectOf(picture, model);
  return sliceExhibit(
    ...(await sliceOf(subject, (flags.axes as Pair) ?? bestPair(subject), fetchSlice)),
    model,
  );
}

export async function writeFiles(answer: Answer, flags: FileFlags, fetchSlice: FetchSlice): Promise<void> {
  const { name, model, result, report } = answer;
  if (flags.csv !== undefined) {
    const tables = tablesOf(name);
    await write(flags.csv, toCsv(tables[flags.table ?? Object.keys(tables)[0]].cells(result, model)));
  }
  if (flags.svg !== undefined)
    await write(flags.svg, pictureFile(report, await exhibitOf(answer, flags, fetchSlice)).svg);
}
