// The MATLAB expressions with which cases convert their units: arithmetic on numbers, and whole columns
// times or over a number. Nothing is handed to an interpreter, and nothing loops.
import { MAX_NESTING } from "../../../model/size-limits.ts";
import { tidy } from "../nonzero-sum.ts";

/** A cell that is not a number keeps its text, and is a fault only if it is used. */
export type Cell = number | string;
export type Matrix = { cells: Cell[]; line: number }[];

/** Whole columns of a matrix, counted from 0. */
export interface Columns {
  matrix: Matrix;
  positions: number[];
}

/** Gives the value of a name such as `Vbase` or `mpc.bus`, or undefined if nothing has set it. */
export type Lookup = (name: string) => number | Matrix | undefined;

/** A number, or the rows of some columns. */
export type Value = number | Cell[][];

/** Thrown for code that is outside the subset. */
export class Unsupported extends Error {}

const TOKEN = /(?:\d+(?:\.(?![*/^])\d*)?|\.\d+)(?:[ed][+-]?\d+)?|[a-z]\w*(?:\.\w+)?|\.[*/^]|\S/gi;
const CONSTANTS = new Map([
  ["pi", Math.PI],
  ["Inf", Infinity],
  ["inf", Infinity],
]);
const FUNCTIONS = new Map<string, (value: number) => number>(
  (["sqrt", "abs", "exp", "log", "log10", "sin", "cos", "tan", "asin", "acos", "atan"] as const).map(
    (name) => [name, Math[name]],
  ),
);

/** NaN stands where MATLAB would go on with a complex number. */
function scalar(value: Value | undefined): number {
  if (typeof value !== "number" || Number.isNaN(value)) throw new Unsupported();
  return value;
}

function scaled(value: Value, change: (cell: number) => number): Value {
  if (typeof value === "number") return change(value);
  return value.map((row) =>
    row.map((cell) => (typeof cell === "number" ? tidy(scalar(change(cell))) : cell)),
  );
}

class Evaluator {
  private readonly tokens: string[];
  private readonly lookup: Lookup;
  private at = 0;
  private depth = 0;

  constructor(text: string, lookup: Lookup) {
    this.tokens = text.match(TOKEN) ?? [];
    this.lookup = lookup;
  }

  /** What has been read, if that is the whole text. */
  whole<T>(read: T): T {
    if (this.at < this.tokens.length) throw new Unsupported();
    return read;
  }

  sum(): Value {
    if (++this.depth > MAX_NESTING) throw new Unsupported();
    let value = this.product();
    for (let sign = this.take("+", "-"); sign; sign = this.take("+", "-")) {
      value = scalar(value) + (sign === "-" ? -1 : 1) * scalar(this.product());
    }
    this.depth--;
    return value;
  }

  /** `mpc.bus(:, [PD, QD])`, `mpc.bus(:, PD)` or `mpc.bus(:, 3:4)`. */
  columns(): Columns {
    const matrix = this.lookup(this.tokens[this.at++] ?? "");
    if (typeof matrix !== "object") throw new Unsupported();
    for (const token of "(:,") this.need(token);
    const width = matrix[0]?.cells.length ?? 0;
    const positions: number[] = [];
    const listed = this.take("[");
    do {
      // In brackets a space parts two entries, so arithmetic there is left alone.
      const next = (): number => this.position(listed ? this.primary() : this.sum(), width);
      const first = next();
      const last = this.take(":") ? next() : first;
      for (let position = first; position <= last; position++) positions.push(position);
      if (positions.length > width) throw new Unsupported();
    } while (listed && (this.take(",") || !this.take("]")));
    this.need(")");
    return { matrix, positions };
  }

  private take(...wanted: string[]): string | undefined {
    return wanted.includes(this.tokens[this.at]) ? this.tokens[this.at++] : undefined;
  }

  private need(token: string): void {
    if (!this.take(token)) throw new Unsupported();
  }

  private position(value: Value, size: number): number {
    const index = scalar(value);
    if (!Number.isInteger(index) || index < 1 || index > size) throw new Unsupported();
    return index - 1;
  }

  private product(): Value {
    const operator = (): string | undefined => this.take("*", "/", ".*", "./");
    let value = this.signed(() => this.power());
    for (let next = operator(); next; next = operator()) {
      const [left, right] = [value, this.signed(() => this.power())];
      if (next.endsWith("/")) value = scaled(left, (cell) => cell / scalar(right));
      else if (typeof left === "number") value = scaled(right, (cell) => left * cell);
      else value = scaled(left, (cell) => cell * scalar(right));
    }
    return value;
  }

  private signed(read: () => Value): Value {
    let negative = false;
    for (let sign = this.take("+", "-"); sign; sign = this.take("+", "-"))
      negative = negative !== (sign === "-");
    return negative ? scaled(read(), (cell) => -cell) : read();
  }

  /** In MATLAB, powers group from the left. */
  private power(): Value {
    let value = this.primary();
    while (this.take("^", ".^")) value = scalar(value) ** scalar(this.signed(() => this.primary()));
    return value;
  }

  private group(): Value {
    this.need("(");
    const value = this.sum();
    this.need(")");
    return value;
  }

  private primary(): Value {
    const token = this.tokens[this.at] ?? "";
    if (token === "(") return this.group();
    const named = this.lookup(token);
    if (typeof named === "object") return this.part(named);
    this.at++;
    if (/^\.?\d/.test(token)) return Number(token.replace(/d/i, "e"));
    const call = FUNCTIONS.get(token);
    return scalar(named ?? (call ? call(scalar(this.group())) : CONSTANTS.get(token)));
  }

  /** Whole columns of a matrix, or one cell. */
  private part(matrix: Matrix): Value {
    if (this.tokens[this.at + 2] === ":") {
      if (++this.depth > MAX_NESTING) throw new Unsupported();
      const { positions } = this.columns();
      this.depth--;
      return matrix.map(({ cells }) => positions.map((position) => cells[position]));
    }
    this.at++;
    this.need("(");
    const { cells } = matrix[this.position(this.sum(), matrix.length)];
    this.need(",");
    const cell = cells[this.position(this.sum(), cells.length)];
    this.need(")");
    return scalar(typeof cell === "number" ? cell : undefined);
  }
}

export function evaluateNumber(text: string, lookup: Lookup): number {
  const evaluator = new Evaluator(text, lookup);
  return scalar(evaluator.whole(evaluator.sum()));
}

/** Carries out `target = value`, where both are the same number of whole columns. */
export function assignColumns(target: string, value: string, lookup: Lookup): void {
  const [left, right] = [new Evaluator(target, lookup), new Evaluator(value, lookup)];
  const { matrix, positions } = left.whole(left.columns());
  const rows = right.whole(right.sum());
  if (typeof rows === "number" || rows.length !== matrix.length || rows[0].length !== positions.length) {
    throw new Unsupported();
  }
  for (const [row, { cells }] of matrix.entries()) {
    for (const [column, position] of positions.entries()) cells[position] = rows[row][column];
  }
}
