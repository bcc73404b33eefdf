import { expect, test } from "vitest";
import { parseRelation } from "../../shared/model/expression.ts";
import { formatName } from "../../shared/model/names.ts";

const NAMES = [
  "x",
  "y",
  "y[1,2]",
  "θ₁",
  "inflow",
  "nand",
  "e1",
  "débit",
  "__proto__",
  "unit.flow",
  "a `b` (c)",
];
const parse = (text) =>
  parseRelation(text, (name) => NAMES.includes(name)).map(({ terms, sense, rhs, side }) =>
    [[...terms].flat().join(" "), sense, rhs, side].join(" ").trim(),
  );

test.each([
  ["2x <= 4", "x 2 <= 4"],
  ["2 x + 2*y ≥ 4", "x 2 y 2 >= 4"],
  ["x/4 = 1.5e3", "x 0.25 == 1500"],
  ["3(x - y) == -(x + 1)*2", "x 5 y -3 == -2"],
  ["1/2 x - -y ≤ .5", "x 0.5 y 1 <= 0.5"],
  ["inflow - nand - 1 <= 2", "inflow 1 nand -1 <= 3"],
  ["y[1, 2] + θ₁ >= unit.flow", "y[1,2] 1 θ₁ 1 unit.flow -1 >= 0"],
  ["2 e1 + 3e1 x + 1e+1 <= 1e-1", "e1 2 x 30 <= -9.9"],
  ["de\u0301bit + __proto__ <= 0", "débit 1 __proto__ 1 <= 0"],
  ["−2\u00a0×\u202fx – y ⩽ 1e−3", "x -2 y -1 <= 0.001"],
  ["x(1) + 2(y + 1) <= 0", "x 1 y 2 <= -2"],
  ["2^3 x + -2^2 + 2**-1 y^1 <= 2^3^2", "x 8 y 0.5 <= 516"],
  ["sqrt(16) x / exp(0) <= logmean(3,3) + abs(-1)", "x 4 <= 4"],
  ["0.1x + 0.2x - 0.3x + y <= 1", "y 1 <= 1"],
  [`2 ${formatName("a `b` (c)")} <= 1`, "a `b` (c) 2 <= 1"],
])("reads %s", (text, expected) => {
  expect(parse(text)).toEqual([expected]);
});

test.each(["0 <= x + 1 <= 100", "100 >= x + 1 >= 0"])("reads the range %s as two sides", (text) => {
  expect(parse(text)).toEqual(["x 1 >= -1 lower", "x 1 <= 99 upper"]);
});

test.each([
  ["x < 4", 2, "has a strict `<`. Write `<=` instead."],
  ["x/(1 - 1) <= 1", 2, "divides by zero"],
  ["ln(x) <= 1", 0, "It is no function either: those are `exp`, `log`,"],
  ["exp x <= 1", 0, "needs parentheses"],
  ["`exp`(x) <= 1", 0, "which is not declared"],
  ["logmean(x) <= 1", 7, "too few arguments"],
  ["log(x, y) <= 1", 5, "has `,`, which has no meaning here"],
  ["x <= log(0)", 5, "has `log(0)`, which is undefined"],
  ["x <= (-8)^0.5", 9, "which is undefined"],
  ["x <= 9^9^9", 6, "out of range"],
  ["(-2)^x <= 1", 4, "needs a positive base"],
  ["exp(1e300*1e300*x) <= 1", 0, "overflows"],
  [`${"x^".repeat(70)}x <= 1`, 129, "stacks powers past the limit of 64"],
  [`${"exp(".repeat(70)}x`, 259, "past the limit of 64"],
  [`${"x*".repeat(2000)}x <= 1`, 2002, "more than 1000 products"],
  ["x + q <= 1", 4, "uses `q`, which is not declared."],
  ["1,5x <= 1", 1, "has a comma in a number"],
  ["x <= 1 000", 7, "has no operator before `000`"],
  ["2e1 <= x", 0, "Write `2*e1` for the variable, or `2e+1` for the number."],
  ["x <= 1e999", 5, "out of range"],
  ["1e300 * 1e300 x <= 1", 0, "overflows"],
  ["(x <= 1", 0, "never closes"],
  ["x) <= 1", 1, "nothing opened"],
  ["x + <= 1", 4, "where a number or a variable should be"],
  ["x + y", 5, "compares nothing"],
  ["0 <= x >= 1", 7, "not a range"],
  [" ", 0, "is empty"],
  [`${"(".repeat(65)}x${")".repeat(65)} <= 1`, 64, "past the limit of 64"],
])("refuses %s at offset %i", (text, at, message) => {
  expect(() => parse(text)).toThrow(
    expect.objectContaining({ at, message: expect.stringContaining(message) }),
  );
});

test("a variable with the name of a function is that variable", () => {
  const [{ terms, operations }] = parseRelation("exp(2) + 3 log (1) - sin <= 0", (name) =>
    /^(exp|log|sin)$/.test(name),
  );
  expect([Object.fromEntries(terms), operations]).toEqual([{ exp: 2, log: 3, sin: -1 }, undefined]);
});

test.each([
  ["d*x + y/d + x^(d - 1) + exp(d) <= 1", true],
  ["(d - 2) x y <= 1", true],
  ["(d - 2) log(x) <= 1", false],
  ["x^d <= 1", false],
])("with the design value d = 2, whether %s is linear is %s", (text, linear) => {
  const [{ operations }] = parseRelation(text, (name) => /^[dxy]$/.test(name), new Map([["d", 2]]));
  expect(operations === undefined).toBe(linear);
});
