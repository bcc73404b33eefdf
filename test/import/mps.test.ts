import { expect, test } from "vitest";
import { importModel } from "../../shared/formats/import/import-model.ts";
import { linesOf, refusal, sample } from "./support.ts";

const read = (text) => importModel(text, { format: "mps", random: "name,mean,stdDev\nd,10,2" });
/** `rest` starts on line 8. */
const file = (rest, type = "L") =>
  `NAME\nROWS\n N obj\n ${type} c\nCOLUMNS\n d c 1\n x c -1 obj 2\n${rest}\nENDATA\n`;

test("gives the same model as the LP file", () => {
  const [mps, lp] = ["plant.mps", "plant.lp"].map((name) =>
    importModel(sample(name), { random: sample("random.csv") }),
  );
  expect(linesOf(mps.model).slice(3)).toEqual(linesOf(lp.model).slice(3));
  expect(linesOf(mps.model).slice(0, 3)).toEqual([
    "overflow: -pump + inflow <= 3",
    "supply: pump - inflow <= 0",
    "mixing: -0.5 pump + débit == 0",
  ]);
  expect(mps.notes).toEqual(lp.notes);
});

test.each([
  ["L", 3, "2 <= d - x <= 5"],
  ["L", -3, "2 <= d - x <= 5"],
  ["G", 3, "5 <= d - x <= 8"],
  ["G", -3, "5 <= d - x <= 8"],
  ["E", 3, "5 <= d - x <= 8"],
  ["E", -3, "2 <= d - x <= 5"],
  ["L", 0, "d - x == 5"],
])("a row of type %s with a range of %d", (type, range, expr) => {
  expect(linesOf(read(file(`RHS\n rhs c 5\nRANGES\n rng c ${range}`, type)).model)[0]).toBe(`c: ${expr}`);
});

test.each([
  ["", ["x >= 0"]],
  [" UP b x 4", ["x >= 0", "x <= 4"]],
  [" UP b x -4", ["x <= -4"]],
  [" UP b x -4\n LO b x -9", ["x >= -9", "x <= -4"]],
  [" LO x 1.5D+1", ["x >= 15"]],
  [" FX b x 4", ["x == 4"]],
  [" FR b x", []],
  [" FR x", []],
  [" fr b x 0", []],
  [" MI b x", []],
  [" MI b x\n UP b x 4", ["x <= 4"]],
  [" PL b x", ["x >= 0"]],
  [" LO b x -1e30\n UP b x Infinity", []],
])("reads the bounds %j", (bounds, expected) => {
  const { constraints } = read(file(`BOUNDS\n${bounds}`)).model;
  expect(constraints.slice(1).map(({ expr }) => expr)).toEqual(expected);
});

test.each([
  ["no name for the right-hand sides", file("RHS\n c 5")],
  ["no indentation", file("RHS\nRHS c 5").replaceAll("\n ", "\n")],
  ["everything indented", file("RHS\n RHS c 5").replaceAll("\n", "\n  ")],
  ["a constant in the objective", file("RHS\n rhs obj -7 c 5")],
  ["OBJSENSE on two lines", file("RHS\n rhs c 5").replace("ROWS", "OBJSENSE\n    MAX\nROWS")],
  ["OBJSENSE on one line", file("RHS\n rhs c 5").replace("ROWS", "OBJSENSE MAXIMIZE\nROWS")],
  ["a quadratic objective", file("RHS\n rhs c 5\nQUADOBJ\n x x 2\nQSECTION obj\n x x 2")],
  ["markers around nothing", file(" M 'MARKER' 'INTORG'\n M 'MARKER' 'INTEND'\n x obj 0\nRHS\n rhs c 5")],
  ["comments that touch their sign", file("$note\n/* two\nlines */\nRHS\n rhs c 5 $why /* not */")],
  ["comments", file("* note\nRHS\n rhs c 5 $ why")],
])("reads a file with %s", (_, text) => {
  expect(linesOf(read(text).model)).toEqual(["c: d - x <= 5", "x lower bound: x >= 0"]);
});

test("reads fixed MPS with spaces in names, names left blank and comments", () => {
  const text = [
    "NAME          TWO WORDS",
    "ROWS",
    " N  COST",
    " L  MY CAP    $in MW",
    "COLUMNS",
    "    d         MY CAP             1e-10",
    "    PUMP A    COST                 1",
    "              MY CAP          -1e-10",
    "RHS",
    "              MY CAP             3e-10",
    "BOUNDS",
    " FR           PUMP A",
    "ENDATA",
  ].join("\n");
  expect(linesOf(read(text).model)).toEqual(["MY CAP: 1e-10 d - 1e-10 `PUMP A` <= 3e-10"]);
});

test("takes any name", () => {
  const names = ["inflow", "nand", "e1", "__proto__", "RHS", "7", "2x", "x-1", "$x"];
  expect(read(file(names.map((name) => ` ${name} c 2`).join("\n"))).model.recourse).toEqual(["x", ...names]);
});

test.each([
  [" M 'MARKER' 'INTORG'\n n c 1", 9, /`n` is integer/],
  ["BOUNDS\n BV b x", 9, /`x` is integer/],
  ["BOUNDS\n LI b x 1", 9, /`x` is integer/],
  ["BOUNDS\n UI b x 1", 9, /`x` is integer/],
  ["BOUNDS\n SC b x 5", 9, /`x` is semi-continuous/],
  ["SOS\n S1 s\n x 1", 9, /special ordered set/],
  ["QCMATRIX c\n x x 1", 9, /quadratic/],
  ["QSECTION c\n x x 1", 9, /quadratic/],
  ["INDICATORS\n IF c x 1", 9, /indicator/],
  [" y cc 1", 8, /`cc` is not in ROWS/],
  [" y c", 8, /missing or extra/],
  [" y c 1,5", 8, /decimal point/],
  [" y c nan", 8, /not a number/],
  ["RHS\n a c 1\n b obj 2", 10, /two sets/],
  ["RHS\n a c 1\n a c 2", 10, /twice/],
  ["BOUNDS\n UP b y 1", 9, /names no column/],
  ["BOUNDS\n UP b x", 9, /lacks its value/],
  ["BOUNDS\n XX b x 1", 9, /not a bound/],
  ["BONDS\n UP b x 1", 8, /`BONDS` is not a section/],
])("refuses %j", (rest, line, message) => {
  expect(refusal(() => read(file(rest))).issues).toMatchObject([
    { line, message: expect.stringMatching(message) },
  ]);
});

test("refuses a file that is cut short", () => {
  expect(refusal(() => read(file("").replace("ENDATA", ""))).message).toMatch(/no `ENDATA`/);
});
