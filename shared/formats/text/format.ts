import { doubleQuoted, isPrintable } from "../../model/quoted.ts";
import type {
  Constraint,
  DesignVariable,
  Model,
  RandomVariable,
  Scenario,
  Uncertainty,
} from "../../model/schema.ts";
import { hasSides } from "../../model/set-traits.ts";
import { keywordOf, RELATION } from "./line.ts";

const WIDTH = 100;
const BARE_NAME = /^[\p{L}_][\p{L}\p{M}\p{N}_]*(?:\[[\p{L}\p{N}_,]+\])?$/u;
const BARE_LABEL =
  /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_ .,'()/-]*(?:\[[\p{L}\p{N}_,]+\][\p{L}\p{N}_ .]*)?(?<! )$/u;

function number(value: number): string {
  return Object.is(value, -0) ? "-0" : String(value);
}

function name(text: string, bare: boolean = BARE_NAME.test(text)): string {
  if (bare) return text;
  return isPrintable(text) && !text.includes("`") ? `\`${text}\`` : doubleQuoted(text);
}

function constraintName(text: string): string {
  return name(text, BARE_LABEL.test(text) && !keywordOf({ code: text, colon: text.length, relation: false }));
}

/** An expression as it is, unless some part of it would be read as the line's own structure. */
function expression(text: string): string {
  const code = text.replace(/`[^`]*`/g, "x");
  const plain =
    isPrintable(text) &&
    text === text.trim() &&
    RELATION.test(code) &&
    !/["`#:{]/.test(code) &&
    !keywordOf({ code, colon: -1, relation: true });
  return plain ? text : doubleQuoted(text);
}

function commentLine(text: string): string {
  return isPrintable(text) && text === text.trimEnd() ? `# ${text}`.trimEnd() : `#${doubleQuoted(text)}`;
}

/** A comment's last line goes beside the statement, and any others above it. */
function commented(statement: string, comment: string | undefined): string {
  if (comment === undefined) return statement;
  const above = comment.split("\n");
  const beside = above.pop() ?? "";
  const last = beside || above.length === 0 ? `${statement}  ${commentLine(beside)}` : statement;
  return [...above.map(commentLine), last].join("\n");
}

/** A keyword and its list, over as many lines as it takes. */
function wrapped(keyword: string, items: string[], separator: string): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + separator.length + item.length <= WIDTH)
      lines[last] += separator + item;
    else lines.push(`${keyword} ${item}`);
  }
  return lines.length > 0 ? lines : [keyword];
}

function randomLine(variable: RandomVariable): string {
  const spread = variable.stdDev === undefined ? "" : ` stdDev ${number(variable.stdDev)}`;
  return commented(`random ${name(variable.name)} mean ${number(variable.mean)}${spread}`, variable.comment);
}

/** A word that is there if the flag is, with `false` after it if the flag is off. */
function flag(word: string, value: boolean | undefined): string {
  return value === undefined ? "" : ` ${word}${value ? "" : " false"}`;
}

/** A design variable's line, with its comment. */
export function designLine(variable: DesignVariable): string {
  const [cost, lower, upper, value] = (["cost", "lower", "upper", "value"] as const).map((field) =>
    variable[field] === undefined ? "" : ` ${field} ${number(variable[field])}`,
  );
  const fields = cost + lower + upper + flag("integer", variable.integer) + value;
  return commented(`design ${name(variable.name)}${fields}`, variable.comment);
}

function covarianceLines(rows: number[][]): string[] {
  const cells = rows.map((row) => row.map(number));
  const widths: number[] = [];
  for (const row of cells)
    for (const [j, cell] of row.entries()) widths[j] = Math.max(widths[j] ?? 0, cell.length);
  return ["covariance", ...cells.map((row) => row.map((cell, j) => cell.padStart(widths[j] + 2)).join(""))];
}

function uncertaintyLines(set: Uncertainty): string[] {
  const size = "p" in set ? ` ${set.p}` : "gamma" in set ? ` gamma ${number(set.gamma)}` : "";
  const head = `uncertainty ${set.type}${size}${flag("onlyPositive", set.onlyPositive)}`;
  if (!hasSides(set)) return [head];
  const sides = ["negative", "positive"] as const;
  return [head, ...sides.flatMap((side) => wrapped(`  ${side}`, set[side].map(number), " "))];
}

function constraintLine(constraint: Constraint, start = ""): string {
  if (typeof constraint === "string") return start + expression(constraint);
  const label = constraint.name === undefined ? "" : `${constraintName(constraint.name)}: `;
  if ("expr" in constraint) {
    // A bare colon keeps `{ "expr": ... }` apart from a string, where no name or comment does.
    const mark = label || (constraint.comment === undefined ? ": " : "");
    return commented(start + mark + expression(constraint.expr), constraint.comment);
  }
  const terms = Object.entries(constraint.terms).map(([key, value]) => `${name(key)}: ${number(value)}`);
  const relation = `{ ${terms.join(", ")} } ${constraint.sense} ${number(constraint.rhs)}`;
  return commented(start + label + relation, constraint.comment);
}

function scenarioLines(scenario: Scenario): string[] {
  const { probability, remove, add, mean, note } = scenario;
  const weight = probability === undefined ? "" : ` probability ${number(probability)}`;
  const keys = remove?.map((key) => (typeof key === "number" ? number(key) : key ? name(key) : '""'));
  const means = mean && Object.entries(mean).map(([key, value]) => `${name(key)} ${number(value)}`);
  return [
    commented(`scenario ${name(scenario.name)}${weight}`, scenario.comment),
    ...(keys ? wrapped("  remove", keys, ", ") : []),
    ...(add?.length === 0
      ? ["  add"]
      : (add?.map((constraint) => constraintLine(constraint, "  add ")) ?? [])),
    ...(means ? wrapped("  mean", means, ", ") : []),
    ...(note === undefined ? [] : [`  note ${doubleQuoted(note)}`]),
  ];
}

/**
 * Writes a model in the text form. `parseModelText` reads it back as an equal object.
 *
 * @example
 * formatModelText({ random: [{ name: "d", mean: 80, stdDev: 5 }], constraints: ["d <= 100"] });
 * // "random d mean 80 stdDev 5\n\nd <= 100\n"
 */
export function formatModelText(model: Model): string {
  const others = (["recourse", "state"] as const).flatMap((kind) => {
    const names = model[kind]?.map((one) => name(one));
    return names ? wrapped(kind, names, ", ") : [];
  });
  const blocks = [
    model.description?.split("\n").map(commentLine) ?? [],
    model.version === undefined ? [] : [`version ${model.version}`],
    [...model.random.map(randomLine), ...others],
    model.design?.length === 0 ? ["design"] : (model.design?.map(designLine) ?? []),
    model.covariance ? covarianceLines(model.covariance) : [],
    model.uncertainty ? uncertaintyLines(model.uncertainty) : [],
    model.constraints.map((constraint) => constraintLine(constraint)),
    ...(model.scenarios?.length === 0 ? [["scenario"]] : (model.scenarios?.map(scenarioLines) ?? [])),
  ];
  return blocks.flatMap((lines) => (lines.length > 0 ? [`${lines.join("\n")}\n`] : [])).join("\n");
}
