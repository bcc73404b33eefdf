// Reading and writing the files that a command names.
import { readFile, writeFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { Option } from "commander";
import { IMPORT_FORMATS, type ImportOptions, OUTAGES } from "../formats/import/options.ts";
import { readSource, type Source } from "../formats/import/source.ts";
import { Stop } from "./exit.ts";
import { share } from "./values.ts";

export interface InputFlags
  extends Pick<ImportOptions, "format" | "spread" | "encoding" | "decimal" | "relaxIntegers" | "outages"> {
  random?: string;
  data?: string;
  fix?: string;
}

const STANDARD_INPUT = "-";
const FILE_FAULTS: Record<string, string> = {
  ENOENT: "there is no such file or folder. Check the path",
  EISDIR: "it is a folder. Name a file",
  EACCES: "permission is denied. Check who may use it",
};

export function inputFlags(): Option[] {
  return [
    new Option(
      "--random <csv>",
      "The random columns, rows, loads or generators: name, mean, stdDev, and optionally negative and positive.",
    ),
    new Option(
      "--data <csv>",
      "Observations, one column per random variable. They give the mean and the covariance.",
    ),
    new Option(
      "--spread <share>",
      "For MATPOWER: each positive load deviates by this share of its mean.",
    ).argParser(share),
    new Option("--outages <which>", "For MATPOWER: a scenario for the outage of each of these.").choices(
      OUTAGES,
    ),
    new Option(
      "--fix <file>",
      "Values for integer columns: a name,value table, or a solution file of HiGHS, Gurobi, CBC or SCIP.",
    ),
    new Option("--relax-integers", "Make integer columns continuous. The index is then only an upper bound."),
    new Option("--format <name>", "The file's format. Default: by its extension or content.").choices(
      IMPORT_FORMATS,
    ),
    new Option("--encoding <name>", "For files that are neither UTF-8 nor UTF-16, such as windows-1250."),
    new Option(
      "--decimal <mark>",
      "The decimal mark of the tables, if their numbers do not show it.",
    ).choices(["point", "comma"]),
  ];
}

function fileFault(verb: "read" | "write", path: string, error: unknown): Stop {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new Stop("input", `Cannot ${verb} ${path}: ${FILE_FAULTS[code] ?? message}.`);
}

async function read(path: string): Promise<Uint8Array> {
  try {
    return await (path === STANDARD_INPUT ? buffer(process.stdin) : readFile(path));
  } catch (error) {
    throw fileFault("read", path, error);
  }
}

/** Writes a file, or to standard output for `-`. */
export async function write(path: string, text: string): Promise<void> {
  if (path === "-") process.stdout.write(text);
  else {
    await writeFile(path, text).catch((error: unknown) => {
      throw fileFault("write", path, error);
    });
  }
}

export async function readInput(file: string | undefined, flags: InputFlags): Promise<Source> {
  if (file === undefined && process.stdin.isTTY) {
    throw new Stop("usage", "No file is given. Name one, or pipe it to standard input. See --help.");
  }
  const path = file ?? STANDARD_INPUT;
  if ([path, flags.random, flags.data, flags.fix].filter((one) => one === STANDARD_INPUT).length > 1) {
    throw new Stop("usage", "Only one file can come from standard input. Name the others.");
  }
  const { format, spread, encoding, decimal, relaxIntegers, outages } = flags;
  const content = await read(path);
  const random = flags.random === undefined ? undefined : await read(flags.random);
  const data = flags.data === undefined ? undefined : await read(flags.data);
  const fix = flags.fix === undefined ? undefined : await read(flags.fix);
  return readSource(content, {
    fileName: file,
    format,
    spread,
    encoding,
    decimal,
    relaxIntegers,
    outages,
    random,
    data,
    fix,
  });
}
