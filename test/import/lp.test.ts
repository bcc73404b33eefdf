import { describe, expect, test } from "vitest";
import { importModel } from "../../shared/formats/import/import-model.ts";
import { linesOf, refusal, sample } from "./support.ts";

const random = "name,mean,stdDev\nd,10,2";
const read = (text, table = random) => importModel(text, { format: "lp", random: table });
/** The rows start on line 4. */
const file = (rows, rest = "") => `Minimize\n obj: d\nSubject To\n${rows}\n${rest}\nEnd\n`;
const rowsOf = (rows) => linesOf(read(file(rows)).model).filter((line) => !line.includes(" bound:"));
const boundsOf = (bounds) => linesOf(read(file("x + d <= 20", `Bounds\n${bounds}`)).model).slice(1);

test("rows come first, bounds become named constraints, and the notes say what was dropped", () => {
  const { model, notes } = importModel(sample("plant.lp"), { random: sample("random.csv") });
  expect(model.random).toEqual([{ name: "inflow", mean: 10, stdDev: 2 }]);
  expect(model.recourse).toEqual(["pump", "débit"]);
  expect(linesOf(model)).toEqual([
    "overflow: inflow - pump <= 3",
    "supply: pump - inflow <= 0",
    "mixing: débit - 0.5 pump == 0",
    "pump lower bound: pump >= 0",
    "pump upper bound: pump <= 12",
    "débit lower bound: débit >= -1.5",
    "débit upper bound: débit <= 20",
  ]);
  expect(notes).toEqual([
    expect.stringMatching(/objective is ignored/),
    expect.stringMatching(/Bounds on random columns are dropped.*`inflow`/),
    expect.stringMatching(/default lower bound of 0 applies to 1 column: `pump`/),
  ]);
});

test.each([
  ["c: d - 1 >= 2", ["c: d >= 3"]],
  ["c: 3 + d - 2x <= x + 4", ["c: d - 3 x <= 1"]],
  ["c: 2 * x + x + - d =< -4", ["c: 3 x - d <= -4"]],
  ["c: x < 4 e: x > 1", ["c: x <= 4", "e: x >= 1"]],
  ["c: 5 >= x + 1", ["c: x <= 4"]],
  ["c: -5 <= x + 1\n + d <= 8", ["c: -6 <= x + d <= 7"]],
  ["c: 8 ≥ x ≥ 2", ["c: 2 <= x <= 8"]],
  ["c: -inf <= x <= 8", ["c: x <= 8"]],
  ["x + d <= 2\n- x >= -3\n2 x\n+ d\n=\n1", ["x + d <= 2", "-x >= -3", "2 x + d == 1"]],
  ["c: x <= 2\nd >= 1", ["c: x <= 2", "d >= 1"]],
  ["c: 1e-10 d - 1e-10 x <= 3e-10", ["c: 1e-10 d - 1e-10 x <= 3e-10"]],
  ["c: 2 e1 + 2e1 x + e2 <= 1e+1", ["c: 2 e1 + 20 x + e2 <= 10"]],
  ["c: nand + inflow + infinity_1 + __proto__ <= 1", ["c: nand + inflow + infinity_1 + __proto__ <= 1"]],
  ["c[a-b]: f[a-b,1] - g(1_2) <= 1", ["c[a-b]: f[a-b,1] - `g(1_2)` <= 1"]],
  [
    "gen + x >= 1\nbounds: end <= 2\nmax:\n bin\n <= 3",
    ["gen + x >= 1", "bounds: end <= 2", "max: bin <= 3"],
  ],
  [
    "c: x + Inf >= 1\ne: INF - x <= 2\nf: -infinity <= 3",
    ["c: x + Inf >= 1", "e: INF - x <= 2", "f: -infinity <= 3"],
  ],
  ["c: 1 <= Inf <= 4\ne: -Inf <= x <= Inf\nf: x <= inf", ["c: 1 <= Inf <= 4"]],
  ["c: x /* one\n two */ + d <= 2 \\ not /* this", ["c: x + d <= 2"]],
  ["1: 2x <= 1\n2b: x >= 0", ["1: 2 x <= 1", "2b: x >= 0"]],
  ["c: + 3 1CA - 2CA + 1e3 CA <= 1", ["c: 3 `1CA` - `2CA` + 1000 CA <= 1"]],
  ["a: 0 x >= -1\nb: >= 0\nc: 0 <= 5\n-x <= 1\ne: x <= 1e30", ["-x <= 1"]],
])("reads the rows %j", (rows, expected) => {
  expect(rowsOf(rows)).toEqual(expected);
});

test.each([
  ["", ["x lower bound: x >= 0"]],
  ["x free", []],
  ["-Infinity <= x <= +INF", []],
  ["x >= -1e30\nx <= 1e+20", []],
  ["x = 4", ["x fixed: x == 4"]],
  ["-inf <= x <= 4", ["x upper bound: x <= 4"]],
  ["inf >= x >= 1", ["x lower bound: x >= 1"]],
  ["-2 <= x\n-inf <= d <= 3", ["x lower bound: x >= -2"]],
  ["x <= -4", ["x upper bound: x <= -4"]],
  ["x free\ngen free\nend <= 0\nbin >= 1", ["end fixed: end == 0", "bin lower bound: bin >= 1"]],
])("reads the bounds %j", (bounds, expected) => {
  expect(boundsOf(bounds)).toEqual(expected);
});

describe("as other tools write it", () => {
  test("Pyomo: a term a line, and constants as a pinned column", () => {
    const rows = "c_u_cap(1)_:\n+1 d(1_2)\n-1 x\n+3 ONE_VAR_CONSTANT\n<= 5\n\n";
    const head = `\\* Source Pyomo model name=unknown *\\\n\nmin \nobj:\n+1 ONE_VAR_CONSTANT\n\ns.t.\n\n${rows}`;
    const free = "   -inf <= x <= +inf\nend\n";
    const pins = [
      "c_e_ONE_VAR_CONSTANT: \nONE_VAR_CONSTANT = 1.0\n\nbounds\n",
      "bounds\n 1 <= ONE_VAR_CONSTANT <= 1\n",
    ];
    for (const pin of pins) {
      const { model, notes } = importModel(head + pin + free, { random: 'name,mean\n"d[1,2]",1' });
      expect(model.recourse).toEqual(["x"]);
      expect(linesOf(model)).toEqual(["c_u_cap(1)_: `d(1_2)` - x <= 2"]);
      expect(notes).toContain("The table's `d[1,2]` is taken for `d(1_2)`.");
    }
  });

  test("JuMP: an empty objective, ranges, and brackets as underscores", () => {
    const text = "minimize\nobj: \nsubject to\nc1: -1 <= 1 d_1_ - 2 x <= 4\nBounds\nd_1_ free\nx free\nEnd\n";
    const { model, notes } = importModel(text, { random: "name,mean\nd[1],1" });
    expect(linesOf(model)).toEqual(["c1: -1 <= d_1_ - 2 x <= 4"]);
    expect(notes).toHaveLength(1);
  });

  test("Gurobi: a quadratic objective, one that is a keyword, and lazy constraints", () => {
    const text =
      "\\ Model m\nMaximize\n  gen\n + [ 2 x[0] ^2 + 4 x[0] * gen ] / 2\nSubject To\n R0: x[0] + gen\n   <= 4\n" +
      "Lazy Constraints\n R1: - d + gen >= 0\nBounds\n x[0] free\n gen free\nEnd\n";
    expect(linesOf(read(text).model)).toEqual(["R0: x[0] + gen <= 4", "R1: -d + gen >= 0"]);
  });

  test("CPLEX and GAMS: a range as a column, and the objective as a variable", () => {
    const text =
      "\\ENCODING=ISO-8859-1\nMinimize\n obj: objvar\nSubject To\n e1#0:  d - Rge1  = 2\n e2: objvar - d = 0\n" +
      "Bounds\n 0 <= Rge1 <= 9\n objvar Free\nEnd\n";
    expect(linesOf(read(text).model)).toEqual([
      "e1#0: d - Rge1 == 2",
      "e2: objvar - d == 0",
      "Rge1 lower bound: Rge1 >= 0",
      "Rge1 upper bound: Rge1 <= 9",
    ]);
  });

  test("HiGHS: empty sections for integers", () => {
    const text = "min\n obj: \nst\n r0: +1 d <= +12\nbounds\nbin\ngen\nsemi\nend\n";
    expect(linesOf(read(text).model)).toEqual(["r0: d <= 12"]);
  });
});

test("a colon after a heading does not turn the bounds into rows", () => {
  const { model } = read("Minimize:\n d\nSubject To:\n x + d <= 20\nBounds:\n x >= -5\nEnd");
  expect(linesOf(model)).toEqual(["x + d <= 20", "x lower bound: x >= -5"]);
});

test.each([
  "min obj: 0 s.t. a: x - d >= -1 b: gen + x <= 9 bounds -5 <= x <= 4 gen free end",
  "/* plant */ Maximize gen + x st a: x - d >= -1 b: gen + x <= 9 Bounds: gen >= -inf -5 <= x x <= 4 End",
  "Minimize x Subject To\n a: x - d >= -1\n b: gen + x <= 9\nBounds\n -5 <= x <= 4\n gen free\nEnd",
])("finds the statements of %j, and its format", (text) => {
  expect(linesOf(importModel(text, { random }).model)).toEqual([
    "a: x - d >= -1",
    "b: gen + x <= 9",
    "x lower bound: x >= -5",
    "x upper bound: x <= 4",
  ]);
});

test("on one line, a limit is not the coefficient of the next row's first word", () => {
  expect(linesOf(read("min x st x - d >= -1 2x <= 9 end").model).slice(0, 2)).toEqual([
    "x - d >= -1",
    "2 x <= 9",
  ]);
});

test("a file that may be cut short gets a note", () => {
  expect(read("Subject To\nd <= 12\n").notes).toContainEqual(expect.stringMatching(/no `End` line/));
});

test.each([
  [file("x <= 1", "General\n x"), 6, /`x` is integer/],
  [file("x <= 1", "Binaries x"), 5, /`x` is integer/],
  [file("gen <= 1", "Generals\n gen"), 6, /`gen` is integer/],
  [file("x <= 1", "Semi-Continuous\n x"), 6, /`x` is semi-continuous/],
  [file("x <= 1", "SOS\n s: S1:: x:1 d:2"), 6, /special ordered set/],
  [file("x <= 1", "General Constraints\n g: x = MAX ( d , 1 )"), 6, /general constraint/],
  [file("s: S2:: x:1 d:2"), 4, /special ordered set/],
  [file("c: x <= Inf\ne: x + Inf >= 1"), 4, /`Inf` is ambiguous/],
  [file("c: x <= 1 /* why"), 4, /never closed/],
  [file("q: x + [ x ^ 2 ] <= 1"), 4, /quadratic/],
  [file("q: x * d <= 1"), 4, /quadratic/],
  [file("i: b = 1 -> x <= 1"), 4, /indicator/],
  [file("c: 2 (x + d) <= 1"), 4, /no parentheses/],
  [file("c: x/2 <= 1"), 4, /no division/],
  [file("c: 1,5x <= 1"), 4, /decimal point/],
  [file("c: x <= 1,5"), 4, /decimal point/],
  [file("c: x <= 1 000"), 4, /end of the constraint/],
  [file("5 >= x\n- d >= 2"), 5, /ambiguous whether/],
  [file("c: x d <= 1"), 4, /found `d`/],
  [file("c: x + d\ne: x <= 1"), 5, /found `e`/],
  [file("c: x <= 2 d <= 1"), 4, /second relation/],
  [file("c: 2e1 + x <= 1\ne1 <= 2"), 4, /`2e1` is ambiguous/],
  [file("c: 1e999 x <= 1"), 4, /too large/],
  [file("c: 0 x >= 1"), 4, /can never hold/],
  [file("x <= 1", "Bounds\n x <= d"), 6, /Expected a number/],
  [file("x <= 1", "Bounds\n 1 <= x >= 2"), 6, /disagree/],
  [file("x <= 1", "Bounds\n x >= inf"), 6, /No value meets/],
  [file("x <= 1", "End\nx >= 0"), 6, /goes on after `End`/],
  ["Minimize\n obj: d\n c: d <= 1\nEnd", 3, /`Subject To`/],
  ["max: 3 d;\nc: d <= 1;", 1, /lp_solve/],
  ["Minimize\n d\nSubject To\n c: d +", 4, /the file ends/],
])("refuses %j", (text, line, message) => {
  const { issues } = refusal(() => read(text));
  expect(issues).toMatchObject([{ line, message: expect.stringMatching(message) }]);
});

test("asks what is random", () => {
  expect(refusal(() => importModel(sample("plant.lp"))).message).toMatch(/--random.*--data/);
});
