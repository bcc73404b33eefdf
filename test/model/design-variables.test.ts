import { expect, test } from "vitest";
import { formatModelText } from "../../shared/formats/text/format.ts";
import { parseModelText } from "../../shared/formats/text/parse.ts";
import { compileModel } from "../../shared/model/system.ts";

const base = { random: [{ name: "d", mean: 1 }], recourse: ["x"] };
const rowsOf = (design, ...constraints) =>
  compileModel({ ...base, design, constraints }).rows.map(({ values, rhs }) => [...values, rhs]);

test("a design variable is the constant `value`, which is `lower` by default", () => {
  const design = [{ name: "k", value: 4 }, { name: "low", lower: 2 }, { name: "none" }];
  expect(
    rowsOf(design, "x <= 35 + k + low + none", "k x + d/low <= k*k", "(k - low)(x + 1) <= 9", {
      terms: { x: 1, k: -2 },
      sense: "<=",
      rhs: 1,
    }),
  ).toEqual([
    [1, 41],
    [4, 0.5, 16],
    [2, 7],
    [1, 9],
  ]);
  expect(compileModel({ ...base, design, constraints: [] }).names).toEqual(["d", "x"]);
});

test.each([
  [{ name: "x" }, "`x` is declared twice, as recourse and again as design"],
  [{ name: "k", lower: 3, upper: 2 }, "`upper` of 2, below its `lower` of 3"],
  [{ name: "k", lower: 0.2, upper: 0.8, integer: true }, "no whole number"],
  [{ name: "k", integer: true, value: 0.5 }, "its `value` is 0.5"],
  [{ name: "k", upper: 1, value: 2 }, "above its `upper`"],
  [{ name: "k", lower: 1, value: 0 }, "below its `lower`"],
  [{ name: "k", costs: 1 }, "Did you mean `cost`?"],
  [{ name: "K" }, "Did you mean `K`?"],
  [{ name: "k" }, "divides by zero"],
])("%j is refused", (variable, message) => {
  expect(() => rowsOf([variable], "x / k <= 1")).toThrow(message);
});

test("the text form declares design variables", () => {
  const text =
    "random d mean 1\n\ndesign a cost 3 upper 50 integer value 7  # pumps\ndesign b\n\nd <= a + b\n";
  const model = parseModelText(text);
  expect(model.design).toEqual([
    { name: "a", cost: 3, upper: 50, integer: true, value: 7, comment: "pumps" },
    { name: "b" },
  ]);
  expect(formatModelText(model)).toBe(text);
  expect(parseModelText("Design a cost = 2, lower=1").design).toEqual([{ name: "a", cost: 2, lower: 1 }]);
  expect(() => parseModelText("design a, b")).toThrow("Declare each on its own line");
});

test("a variable or a constraint named `design` keeps its meaning", () => {
  const text = `random design mean 1

design <= 4
design - 1 >= 0
design: design <= 5
design limit: design <= 6
design: "design <= 7 "
design case: "design <= 8 "
`;
  const model = parseModelText(text);
  expect(model.design).toBeUndefined();
  expect(compileModel(model).rows.map(({ rhs }) => rhs)).toEqual([4, -1, 5, 6, 7, 8]);
  expect(formatModelText(model)).toBe(text);
});
