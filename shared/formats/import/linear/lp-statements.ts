// One constraint or one bound of an LP file.
import { quote } from "../../../model/errors.ts";
import { numberAdvice, parseDecimal } from "../../text/number.ts";
import { errorAt } from "../../text/place.ts";
import {
  addTerm,
  type Column,
  type Program,
  parseExtended,
  type Row,
  refuseConstraint,
} from "./linear-file.ts";
import { type LpTokens, placeOf, type Token } from "./lp-tokens.ts";

interface Side {
  terms: Map<string, number>;
  constant: number;
}

const ROW_ADVICE = "Write a constraint as in `cap: 2 x - y <= 10`.";
const BOUND_ADVICE = "Write a bound as in `0 <= x <= 10`, `x >= -5` or `x free`.";
const MIRRORED: Record<string, string> = { "<=": ">=", ">=": "<=", "=": "=" };

function takeSign(tokens: LpTokens): number {
  let sign = 1;
  while (tokens.peek().kind === "sign") if (tokens.take().text === "-") sign = -sign;
  return sign;
}

function takeNumber(tokens: LpTokens): number {
  const token = tokens.take();
  const value = parseDecimal(token.text);
  if (value === undefined) throw errorAt(placeOf(token), `${quote(token.text)}: ${numberAdvice(token.text)}`);
  return value;
}

/** The format allows nearly any name, so arithmetic that it lacks would pass as a new variable unless caught. */
function takeName(tokens: LpTokens, advice: string): string {
  const { kind, text } = tokens.peek();
  if (kind !== "name" || /^[,;.]|;$/.test(text)) throw tokens.expected("a variable", advice);
  if (/^[(/]|\/[\d.]+$/.test(text) || text.includes("(") !== text.includes(")")) {
    throw tokens.expected(
      "a variable",
      "The LP format has no parentheses and no division. Multiply them out.",
    );
  }
  return tokens.take().text;
}

function refuseNonlinear(token: Token): void {
  if (/^[[^*]$/.test(token.text)) throw refuseConstraint("a quadratic constraint", placeOf(token));
  if (token.kind === "arrow") throw refuseConstraint("an indicator constraint", placeOf(token));
}

/** Some writers put a set among the constraints, as in `s: S1:: x:1 y:2`. */
function refuseSos(tokens: LpTokens): void {
  if (!/^s[12]$/i.test(tokens.peek().text) || !tokens.atLabel || tokens.peek(2).text !== ":") return;
  throw refuseConstraint("a special ordered set (SOS)", placeOf(tokens.peek()));
}

function applyBound(bounds: { lower?: number; upper?: number }, relation: string, value: number): void {
  if (relation !== "<=") bounds.lower = value;
  if (relation !== ">=") bounds.upper = value;
}

/** Reads constraints and bounds into a program. */
export class LpStatements {
  /** Constants such as `2e1` and `Inf`, which could also be twice the variable `e1`, and a variable. */
  private readonly doubtful: Token[] = [];
  private readonly tokens: LpTokens;
  private readonly program: Program;

  constructor(tokens: LpTokens, program: Program) {
    this.tokens = tokens;
    this.program = program;
  }

  /** Beyond the format's own `terms <= number`, this takes constants and variables on either side, and ranges. */
  constraint(): void {
    const { tokens } = this;
    const first = tokens.peek();
    refuseSos(tokens);
    const name = tokens.atLabel ? tokens.take().text : undefined;
    if (name !== undefined) tokens.take();
    refuseSos(tokens);
    // A writer leaves the left side of a named row empty when all its coefficients are zero.
    const empty = name !== undefined && tokens.peek().kind === "relation";
    const left: Side = empty
      ? { terms: new Map(), constant: 0 }
      : (this.infinity("left") ?? this.side("anywhere"));
    if (tokens.peek().kind !== "relation") throw tokens.expected("`+`, `-`, `<=`, `>=` or `=`", ROW_ADVICE);
    const relation = tokens.take().text;
    const startsWithConstant = left.terms.size === 0 && !empty;
    const mayBeRange = startsWithConstant && !this.atLoneNumber();
    const right =
      this.infinity("right") ?? this.side(mayBeRange && name !== undefined ? "at signs" : "never");
    if (mayBeRange && tokens.peek().kind === "sign") {
      const cause = "It is ambiguous whether this line goes on with the constraint above or starts another.";
      throw errorAt(placeOf(tokens.peek()), `${cause} Give each constraint a name, as in \`cap: ...\`.`);
    }
    const row: Row = { name, terms: left.terms, lower: -Infinity, upper: Infinity, line: first.line };
    if (tokens.peek().kind === "relation") {
      const second = tokens.take();
      const last = this.infinity("last") ?? this.side("never");
      if (!startsWithConstant || last.terms.size > 0 || second.text !== relation || relation === "=") {
        throw errorAt(placeOf(second), "This is a second relation. Write a range as in `1 <= x + y <= 5`.");
      }
      applyBound(row, relation, last.constant - right.constant);
    } else row.rhs = (startsWithConstant && right.terms.size > 0 ? left : right).constant;
    if (startsWithConstant) {
      row.terms = right.terms;
      applyBound(row, MIRRORED[relation], left.constant - right.constant);
    } else {
      for (const [variable, value] of right.terms) addTerm(row.terms, variable, -value);
      applyBound(row, relation, right.constant - left.constant);
    }
    if (tokens.sameLine && !tokens.atLabel) throw tokens.expected("the end of the constraint", ROW_ADVICE);
    this.program.rows.push(row);
  }

  bound(): void {
    const { tokens } = this;
    const { line } = tokens.peek();
    const sides: [relation: string, value: number][] = [];
    const namedInf = tokens.peek(1).text.toLowerCase() === "free" || tokens.peek(2).kind !== "name";
    if (tokens.peek().kind !== "name" || (parseExtended(tokens.peek().text) !== undefined && !namedInf)) {
      const value = this.limit();
      if (tokens.peek().kind !== "relation") throw tokens.expected("`<=`, `>=` or `=`", BOUND_ADVICE);
      sides.push([MIRRORED[tokens.take().text], value]);
    }
    const column = this.program.column(takeName(tokens, BOUND_ADVICE), line);
    if (tokens.peek().kind === "relation") sides.push([tokens.take().text, this.limit()]);
    else if (tokens.sameLine && tokens.peek().text.toLowerCase() === "free") {
      tokens.take();
      sides.push([">=", -Infinity], ["<=", Infinity]);
    }
    if (sides.length === 0) throw tokens.expected("`<=`, `>=`, `=` or `free`", BOUND_ADVICE);
    if (tokens.sameLine) throw tokens.expected("the end of the bound", BOUND_ADVICE);
    if (sides.length === 2 && (sides[0][0] === "=" || sides[0][0] !== MIRRORED[sides[1][0]])) {
      throw errorAt({ line }, `The two relations of this bound disagree. ${BOUND_ADVICE}`);
    }
    for (const [relation, value] of sides) applyBound(column, relation, value);
    column.line = line;
  }

  /** One name in a list of integer columns. */
  integer(): Column {
    const { line } = this.tokens.peek();
    const column = this.program.column(
      takeName(this.tokens, "List the columns' names, with spaces between them."),
      line,
    );
    column.integer ??= line;
    return column;
  }

  /** To be called once every column is known. */
  refuseDoubtfulConstants(): void {
    for (const token of this.doubtful) {
      const at = token.kind === "name" ? 0 : token.text.search(/e/i);
      const name = token.text.slice(at);
      if (!this.program.columns.has(name)) continue;
      const readings =
        at === 0
          ? `\`1 ${name}\` or \`1e30\``
          : `\`${token.text.slice(0, at)} ${name}\` or \`${Number(token.text)}\``;
      throw errorAt(
        placeOf(token),
        `${quote(token.text)} is ambiguous, since ${quote(name)} is a variable. Write ${readings}.`,
      );
    }
  }

  private limit(): number {
    const { tokens } = this;
    const sign = takeSign(tokens);
    if (tokens.peek().kind === "number") return sign * takeNumber(tokens);
    if (parseExtended(tokens.peek().text) === undefined) throw tokens.expected("a number", BOUND_ADVICE);
    tokens.take();
    return sign * Infinity;
  }

  /** Whether the rest of the line, after `skip` tokens, is one number, as in the empty row `0 <= 5`. */
  private atLoneNumber(skip = 0): boolean {
    const at = skip + Number(this.tokens.peek(skip).kind === "sign");
    const next = this.tokens.peek(at + 1);
    const ends = next.lineText !== undefined || next.kind === "end" || this.tokens.peek(at + 2).text === ":";
    return this.tokens.peek(at).kind === "number" && ends && next.kind !== "relation";
  }

  /**
   * Takes a side that is infinite. `Inf` is so only where it is a whole side and a limit: in `x + Inf >= 1`,
   * `Inf <= 4` and `0 <= Inf <= 4` it is a column.
   */
  private infinity(place: "left" | "right" | "last"): Side | undefined {
    const { tokens } = this;
    const at = Number(tokens.peek().kind === "sign");
    const [token, next] = [tokens.peek(at), tokens.peek(at + 1)];
    if (token.kind !== "name" || parseExtended(token.text) === undefined) return undefined;
    const goesOn = next.kind === "relation" || (next.kind === "sign" && next.lineText === undefined);
    if (place === "left" ? next.kind !== "relation" || this.atLoneNumber(at + 2) : goesOn) return undefined;
    if (place === "right") this.doubtful.push(token);
    return { terms: new Map(), constant: this.limit() };
  }

  /** A sum. One that could end its row must not wrap freely: the next line may start a row with no name. */
  private side(wraps: "anywhere" | "at signs" | "never"): Side {
    const { tokens } = this;
    const side: Side = { terms: new Map(), constant: 0 };
    const goesOn = (): boolean => (wraps === "anywhere" || tokens.sameLine) && !tokens.atLabel;
    do {
      const sign = takeSign(tokens);
      const token = tokens.peek();
      refuseNonlinear(token);
      const value = sign * (token.kind === "number" ? takeNumber(tokens) : 1);
      const times = token.kind === "number" && tokens.peek().text === "*" && tokens.take();
      if (token.kind !== "number" || times || (tokens.peek().kind === "name" && goesOn())) {
        const name = takeName(tokens, ROW_ADVICE);
        this.program.column(name, token.line);
        addTerm(side.terms, name, value);
      } else {
        side.constant += value;
        if (/e\d/i.test(token.text)) this.doubtful.push(token);
      }
    } while (tokens.peek().kind === "sign" && (wraps !== "never" || tokens.sameLine));
    if (tokens.sameLine) refuseNonlinear(tokens.peek());
    return side;
  }
}
