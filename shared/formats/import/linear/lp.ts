// The CPLEX LP format, as CPLEX, Gurobi, GLPK, HiGHS, JuMP, Pyomo and GAMS write it.
import { errorAt } from "../../text/place.ts";
import { type Column, makeBinary, Program, refuseConstraint, refuseSemicontinuous } from "./linear-file.ts";
import { LpStatements } from "./lp-statements.ts";
import { LpTokens, placeOf } from "./lp-tokens.ts";

const HEADINGS = {
  objective: /^(?:minimi[sz]e|maximi[sz]e|minimum|maximum|min|max)(?:\s+multi-objectives)?/i,
  rows: /^(?:subject\s+to|such\s+that|s\.t\.?|st\.?|lazy\s+constraints|user\s+cuts)/i,
  bounds: /^bounds?/i,
  general: /^(?:general\s+constraints?|gencons|g\.c\.)/i,
  integer: /^(?:generals?|gen|integers?|int)/i,
  binary: /^(?:binary|binaries|bin)/i,
  semi: /^(?:semi-?continuous|semi\s+continuous|semis?)/i,
  sos: /^sos[12]?/i,
  piecewise: /^pwlobj/i,
  end: /^end/i,
};

type Section = keyof typeof HEADINGS;
const SECTIONS = Object.keys(HEADINGS) as Section[];
const AFTER_OBJECTIVE = SECTIONS.slice(1);
/** The sections that list columns. */
const LISTS: Section[] = ["integer", "binary", "semi"];

/**
 * Takes the heading that starts the next line, if it is one of `sections`. Headings are not reserved words:
 * `gen <= 5`, `gen free` and `bounds: x <= 1` are statements about things with those names.
 */
function takeHeading(tokens: LpTokens, sections: Section[]): Section | undefined {
  const { lineText, column, line } = tokens.peek();
  if (lineText === undefined) return undefined;
  for (const section of sections) {
    const heading = HEADINGS[section].exec(lineText)?.[0];
    if (!heading) continue;
    const rest = lineText.slice(heading.length);
    const certain = section === "objective" || /\s/.test(heading);
    if (!(certain ? /^(?:$|[\s:])/ : /^(?:$|\s*:$|\s+(?!free$)[^\s+*^<>=≤≥:-])/i).test(rest)) continue;
    // A name alone on its line is a row's name if a colon follows, and a term if a relation does.
    if (
      !certain &&
      (tokens.peek(1).kind === "relation" ||
        (rest.trim() === ":" && section !== "rows" && section !== "bounds"))
    )
      continue;
    while (tokens.peek().line === line && tokens.peek().column < column + heading.length) tokens.take();
    if (tokens.peek().text === ":") tokens.take();
    return section;
  }
  return undefined;
}

/** Passes over the objective, up to `Subject To`. Its variables are columns too. */
function skipObjective(tokens: LpTokens, program: Program): void {
  const hasAttributes = /multi-objectives/i.test(tokens.peek().lineText ?? "");
  const advice = "Start with `Minimize` or `Maximize`, and put `Subject To` on a line above the constraints.";
  if (takeHeading(tokens, ["rows"])) return;
  if (!takeHeading(tokens, ["objective"])) throw tokens.expected("the objective", advice);
  while (!takeHeading(tokens, ["rows"])) {
    const { kind, text, line } = tokens.peek();
    if (text.endsWith(";")) {
      const remedy = "Write the model in the CPLEX LP format, or as MPS.";
      throw errorAt(
        { line },
        `This looks like lp_solve's format, which ends statements with \`;\`. ${remedy}`,
      );
    }
    if (kind === "end" || (kind === "relation" && !hasAttributes))
      throw tokens.expected("`Subject To`", advice);
    if (kind === "name" && !tokens.atLabel && tokens.peek(1).kind !== "relation" && /^[\p{L}_]/u.test(text)) {
      program.column(text, line);
      program.hasObjective = true;
    }
    tokens.take();
  }
}

export function readLp(text: string): Program {
  const tokens = new LpTokens(text);
  const program = new Program();
  const statements = new LpStatements(tokens, program);
  skipObjective(tokens, program);
  const binaries: Column[] = [];
  let section = "rows" as Section;
  while (tokens.peek().kind !== "end") {
    const token = tokens.peek();
    // In a list of integers, `gen` or `bin` may be a column: taking it for a heading would hide it.
    const listed = LISTS.includes(section) && program.columns.has(token.text);
    const heading = listed ? undefined : takeHeading(tokens, AFTER_OBJECTIVE);
    if (section === "end")
      throw errorAt(placeOf(token), "The file goes on after `End`. Move `End` to the bottom.");
    if (heading) section = heading;
    else if (section === "rows") statements.constraint();
    else if (section === "bounds") statements.bound();
    else if (section === "integer") statements.integer();
    else if (section === "binary") binaries.push(statements.integer());
    else if (section === "semi") throw refuseSemicontinuous(token.text, placeOf(token));
    else if (section === "sos") throw refuseConstraint("a special ordered set (SOS)", placeOf(token));
    else if (section === "general") throw refuseConstraint("a general constraint", placeOf(token));
    else tokens.take();
  }
  binaries.forEach(makeBinary);
  statements.refuseDoubtfulConstants();
  if (section !== "end") program.notes.push("The LP file has no `End` line. Check that it is not cut short.");
  return program;
}
