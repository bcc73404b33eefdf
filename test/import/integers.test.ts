import { expect, test } from "vitest";
import { importModel } from "../../shared/formats/import/import-model.ts";
import { SOLUTIONS } from "./solution-files.ts";
import { caseFile, linesOf, refusal } from "./support.ts";

const random = caseFile("demand.csv");
const units = (options) => importModel(caseFile("units.lp"), { random, ...options });
const boundsOf = ({ model }, name) =>
  linesOf(model)
    .filter((line) => line.startsWith(name))
    .map((line) => line.split(": ")[1]);
const lp = (rest) => `Subject To\n c: x - demand >= 0\n${rest}\nEnd`;
const mps = (bounds) =>
  `ROWS\n G c\nCOLUMNS\n M 'MARKER' 'INTORG'\n x c 1\n M 'MARKER' 'INTEND'\n demand c -1\nBOUNDS\n${bounds}\nENDATA`;

test.each(Object.entries(SOLUTIONS))("fixes the integer columns, and no others, from %s", (_, fix) => {
  const imported = units({ fix });
  expect(boundsOf(imported, "use")).toEqual(["useA == 1", "useB == 0"]);
  expect(boundsOf(imported, "a ")).toEqual(["a >= 0"]);
});

test.each([
  [lp("Bounds\n 1.5 <= x <= 2.4\nGeneral\n x"), "x == 2"],
  [lp("Binary\n x\nBounds\n x >= 1"), "x == 1"],
  [lp("Bounds\n x <= 0\nBinary x"), "x == 0"],
  [mps(" FX b x 3"), "x == 3"],
  [mps(" LI b x 3\n UI b x 3"), "x == 3"],
])("accepts a column that its bounds fix: %j", (text, bound) => {
  expect(boundsOf(importModel(text, { random }), "x ")).toEqual([bound]);
});

test.each([
  [lp("Bounds\n x free\nBinary\n x"), ["x >= 0", "x <= 1"]],
  [lp("General\n x"), ["x >= 0"]],
  [mps(""), ["x >= 0", "x <= 1"]],
  [mps(" PL b x"), ["x >= 0"]],
  [mps(" UI b x 7"), ["x >= 0", "x <= 7"]],
  [mps(" BV b x"), ["x >= 0", "x <= 1"]],
])("relaxes %j, and says what that means", (text, bounds) => {
  const imported = importModel(text, { random, relaxIntegers: true });
  expect(boundsOf(imported, "x ")).toEqual(bounds);
  expect(imported.notes.join()).toMatch(/relaxed.*only an upper bound/);
});

test("fixes some and relaxes the rest, and says which values it did not use", () => {
  const imported = units({ fix: "name,value\nuseB,0\na,3", relaxIntegers: true });
  expect(boundsOf(imported, "use")).toEqual(["useA >= 0", "useA <= 1", "useB == 0"]);
  expect(imported.notes).toContain("Not integer, and so not fixed: `a`.");
});

test.each([
  [undefined, /`useA` is integer, like `useB`.*--fix.*--relax-integers/],
  ["useA 1", /`useB` is integer/],
  ["useA 0.625\nuseB 0", /line 1: `useA` is 0.625, but its column is integer/],
  ["useA 2\nuseB 0", /its bounds are 0 and 1/],
  ["useA 1\nuseA 0", /line 2: `useA` is listed twice/],
  ["name,value\nuseC,1", /`useC` is not a column.*Did you mean/],
  ["objective value: 3\nx1 1 (obj:0)", /`x1` is not a column/],
  ["Infeasible - objective value 0\n 2 useA 1 5", /no solution/],
  ["Stopped on time (no integer solution - continuous used) - objective value 1", /no solution/],
  ["solution status: time limit reached\nno solution available", /no solution/],
  ["Model status\nInfeasible\n\n# Primal solution values\nNone", /no solution/],
  [SOLUTIONS["HiGHS, sparse"].split("useA")[0], /cut short/],
  ["useA,1", /not a name and a value.*`name,value`/],
  ["", /no values/],
])("refuses the values %j", (fix, message) => {
  expect(refusal(() => units({ fix })).message).toMatch(message);
});

test("refuses the options for a file that can have no integers", () => {
  expect(refusal(() => importModel(caseFile("grid.m"), { relaxIntegers: true })).message).toMatch(
    /Only an LP/,
  );
});
