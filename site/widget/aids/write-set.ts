// Writes a chosen set into the model's text, so that what is saved or shared is what was solved.
//
// The text also holds all that is known of a hyperbox's widths. Those that a user gave wait, while another set is in
// use, in a comment on their variable. Those that were made up are listed in a comment, and so are never taken for a user's,
// and follow the standard deviations.
import { formatModelText } from "../../../shared/formats/text/format.ts";
import { splitLine } from "../../../shared/formats/text/line.ts";
import { parseDecimal } from "../../../shared/formats/text/number.ts";
import { parseModelText } from "../../../shared/formats/text/parse.ts";
import { type Origins, pathKey, splitLines } from "../../../shared/formats/text/place.ts";
import { readTextForm } from "../../../shared/formats/text/reader.ts";
import type { Model, Uncertainty } from "../../../shared/model/schema.ts";
import { spreads } from "../../../shared/model/spreads.ts";
import { writeField } from "../fields.ts";
import { isJson } from "../model-text.ts";
import type { Session } from "../session.ts";
import { MADE_UP, SETS, type SetChoice, setCode, setIn } from "../sets.ts";
import { same } from "../state.ts";

type Widths = [negative: number, positive: number];

/** How widths end a variable's comment, or its line. */
const WAITING = /(?:^|;\s*|\s*#\s*|\n)hyperbox -(\S+) \+(\S+)\s*$/;

function waitingIn(comment = ""): Widths | undefined {
  const widths = WAITING.exec(comment)?.slice(1).map(parseDecimal);
  return widths?.includes(undefined) ? undefined : (widths as Widths | undefined);
}

/** The widths of each random variable in the model's set, if the set has some and they can be told apart. */
function widthsOf({ uncertainty: set, random }: Model): Widths[] | undefined {
  if (!set || !("negative" in set)) return undefined;
  const fit = [set.negative, set.positive].every((side) => side?.length === random.length);
  return fit ? random.map((_, at) => [set.negative[at], set.positive[at]]) : undefined;
}

/** For each random variable, whether its widths are still those that were made up. */
export function madeUpIn(model: Model): boolean[] {
  const { uncertainty: set, random, description } = model;
  const listed = `,${description?.split(MADE_UP)[1]?.split("\n")[0]},`;
  const values = [...listed.matchAll(/ = (\S+),/g)].map(([, value]) => Number(value));
  // A hyperbox that is all made up stays so, whatever has become of the variables.
  if (set?.type === "hyperbox" && values.length > 0 && same([set.negative, set.positive], [values, values]))
    return random.map(() => true);
  return (widthsOf(model) ?? []).map(
    ([negative, positive], at) =>
      negative === positive && listed.includes(`, ${writeField({ [random[at].name]: negative })},`),
  );
}

interface Change {
  uncertainty: Uncertainty;
  /** What each variable's comment must now end in. */
  waiting: string[];
  /** The comment that lists the widths that were made up, if any were. */
  madeUp: string[];
}

function changeTo({ kind, onlyPositive }: SetChoice, model: Model): Change {
  const [present, madeUp] = [widthsOf(model), madeUpIn(model)];
  const given = model.random.map(({ comment }, at) =>
    present && !madeUp[at] ? present[at] : waitingIn(comment),
  );
  const sign = onlyPositive ? { onlyPositive } : {};
  if (kind !== "hyperbox") {
    const p = kind === "inf" ? kind : kind === "1" ? 1 : 2;
    return {
      uncertainty: kind === "ellipsoid" ? { type: kind, ...sign } : { type: "pnorm", p, ...sign },
      waiting: given.map((widths) => (widths ? `hyperbox -${widths[0]} +${widths[1]}` : "")),
      madeUp: [],
    };
  }
  // A square root is rounded to a length that can be read and edited.
  const fresh = spreads(model).map(
    (spread, at) => model.random[at].stdDev ?? (Number(spread.toPrecision(6)) || 0),
  );
  const [negative, positive] = [0, 1].map((side) => given.map((widths, at) => widths?.[side] ?? fresh[at]));
  const listed = model.random.flatMap(({ name }, at) =>
    given[at] ? [] : [writeField({ [name]: fresh[at] })],
  );
  return {
    uncertainty: { type: kind, negative, positive, ...sign },
    waiting: given.map(() => ""),
    madeUp: listed.length > 0 ? [`${MADE_UP} ${listed.join(", ")}`] : [],
  };
}

/** Whether a set says more than its variables' comments can keep, so that it must stay as a comment itself. */
function wouldBeLost(text: string, model: Model): boolean {
  const { kind } = setIn(text);
  return kind === "hyperbox" ? madeUpIn(model).length === 0 : !SETS.some(([offered]) => offered === kind);
}

/** Whether a choice leaves the set as it is written, but for `onlyPositive`. Made-up widths must be up to date. */
function staysAsWritten(text: string, model: Model, choice: SetChoice): boolean {
  if (choice.kind !== setIn(text).kind) return false;
  if (choice.kind !== "hyperbox" || !madeUpIn(model).includes(true)) return true;
  return changeTo(choice, model).madeUp.every((list) => `${model.description}\n`.includes(`${list}\n`));
}

function inJson(text: string, choice: SetChoice): Model {
  const model = parseModelText(text);
  if (staysAsWritten(text, model, choice)) {
    const { uncertainty = { type: "ellipsoid" } } = model;
    return { ...model, uncertainty: { ...uncertainty, onlyPositive: choice.onlyPositive || undefined } };
  }
  const { uncertainty, waiting, madeUp } = changeTo(choice, model);
  const random = model.random.map((variable, at) => {
    const parts = [variable.comment?.replace(WAITING, ""), waiting[at]];
    return { ...variable, comment: parts.filter(Boolean).join("; ") || undefined };
  });
  const described = model.description?.split("\n").filter((line) => !line.includes(MADE_UP)) ?? [];
  const earlier = wouldBeLost(text, model) ? [JSON.stringify(model.uncertainty)] : [];
  return {
    ...model,
    description: [...described, ...earlier, ...madeUp].join("\n") || undefined,
    random,
    uncertainty,
  };
}

/** The lines of a text whose set stays as it is written, but for `onlyPositive`. */
function withSign(lines: string[], onlyPositive: boolean): string[] {
  return lines.flatMap((source) => {
    const code = setCode(source).trimEnd();
    if (!code) return [source];
    const bare = code.replace(/\s*onlyPositive(\s+(true|false))?/gi, "");
    const line =
      bare + (onlyPositive && /^\s*unc/i.test(code) ? " onlyPositive" : "") + source.slice(code.length);
    return line.trim() ? [line] : [];
  });
}

function inTextForm(text: string, choice: SetChoice): string {
  const origins: Origins = new Map();
  const model = readTextForm(text, origins);
  const lines = splitLines(text);
  if (model.uncertainty && staysAsWritten(text, model, choice))
    return withSign(lines, choice.onlyPositive).join("\n");
  const { uncertainty, waiting, madeUp } = changeTo(choice, model);
  for (const [position, widths] of waiting.entries()) {
    const at = (origins.get(pathKey(["random", position]))?.line ?? 0) - 1;
    const bare = lines[at].replace(WAITING, "");
    const joint = splitLine(bare, at + 1).comment === undefined ? "  # " : "; ";
    lines[at] = widths ? bare.trimEnd() + joint + widths : bare;
  }
  const written = formatModelText({ random: [], constraints: [], uncertainty }).trimEnd();
  let replacement = [[...madeUp.map((comment) => `# ${comment}`), written].join("\n")];
  const keepsOld = wouldBeLost(text, model);
  const rewritten = lines.flatMap((source) => {
    const code = setCode(source);
    if (!code) return /^\s*#/.test(source) && source.includes(MADE_UP) ? [] : [source];
    const kept = [keepsOld ? `# ${source}` : source.slice(code.length), ...replacement].filter(Boolean);
    replacement = [];
    return kept;
  });
  return replacement.length > 0
    ? `${rewritten.join("\n").trimEnd()}\n\n${replacement[0]}\n`
    : rewritten.join("\n");
}

/** The text with another set. It must parse. Every other line, and every comment, stays. */
export function withSet(text: string, choice: SetChoice): string {
  return isJson(text) ? JSON.stringify(inJson(text, choice), null, 2) : inTextForm(text, choice);
}

/** Moves the set that a session's reader chose into its text, and brings made-up widths up to date. */
export function writeSet(session: Session): void {
  const { text, set } = session.state;
  try {
    const choice = set ?? setIn(text);
    if (set || !staysAsWritten(text, parseModelText(text), choice))
      session.edit({ text: withSet(text, choice), set: undefined });
  } catch {
    // The text has a mistake, which solving will name. The choice waits until that is mended.
  }
}
