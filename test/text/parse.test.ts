import { describe, expect, test } from "vitest";
import { parseJson } from "../../shared/formats/text/json.ts";
import { parseModelSource, parseModelText } from "../../shared/formats/text/parse.ts";
import { compileModel } from "../../shared/model/system.ts";
import { refusal } from "../import/support.ts";

describe("the text form", () => {
  test("takes keywords in any case and order, with optional signs", () => {
    const text = `
      cap: x ≤ 4
      RECOURSE: x y[1, 2], \`a\`\`b\`
      Random d stddev = 2, mean = −1.5e1
      Uncertainty Hyperbox negative 1 positive 2 onlyPositive`;
    expect(parseModelText(text)).toEqual({
      random: [{ name: "d", mean: -15, stdDev: 2 }],
      recourse: ["x", "y[1,2]", "a`b"],
      constraints: [{ name: "cap", expr: "x ≤ 4" }],
      uncertainty: { type: "hyperbox", negative: [1], positive: [2], onlyPositive: true },
    });
  });

  test("reserves no word", () => {
    const { state, constraints } = parseModelText(
      "state state\nstate <= 1\nstate limit: state - random >= 0",
    );
    expect(state).toEqual(["state"]);
    expect(constraints).toEqual(["state <= 1", { name: "state limit", expr: "state - random >= 0" }]);
  });

  test("keeps every comment, in the description if it has no other place", () => {
    const model = parseModelText(
      "# Title\n\n# Load\nrandom d mean 1 # MW\nrecourse g # output\ng == d\n# g <= 3",
    );
    expect(model.random[0].comment).toBe("Load\nMW");
    expect(model.description).toBe("Title\nrecourse g: output\ng <= 3");
  });

  test.each([
    ["random d", 9, /Expected `mean`, but the line ends/],
    ["random d mean 1,5", 15, /`1,5`. Write a decimal point/],
    ["random d mean 1 000", 17, /found `000`/],
    ["random d mean 1e999", 15, /too large/],
    ["random d mean 1 mean 2", 17, /twice/],
    ["randon d mean 1", 1, /neither a declaration nor a constraint/],
    ["version 2", 9, /newer FlexIndex/],
    ["uncertainty box", 13, /name of a set/],
    ["uncertainty pnorm 3", 19, /1, 2 or inf/],
    ["negative 1 2", 1, /below `uncertainty`/],
    ["covariance 1,5 0", 12, /decimal point/],
    ["c: `x <= 1", 4, /never closed/],
    ["c: { x: 1, x: 2 } <= 1", 12, /two coefficients/],
    ["c: { x: 1 } < 1", 13, /Expected `<=`/],
  ])("refuses %j", (line, column, message) => {
    const { code, issues } = refusal(() => parseModelText(`# Title\r\n${line}`));
    expect(code).toBe("unreadable");
    expect(issues).toEqual([{ line: 2, column, message: expect.stringMatching(message) }]);
  });

  test("reports each faulty line, up to a limit", () => {
    expect(refusal(() => parseModelText("a\nx <= 1\nb")).issues.map(({ line }) => line)).toEqual([1, 3]);
    expect(refusal(() => parseModelText("a\n".repeat(1000))).issues).toHaveLength(20);
    expect(refusal(() => parseModelText(" \n")).message).toMatch(/empty/);
  });
});

test.each([
  ["random d mean 1\n\n  cap: d + Qx <= 1", 3, 12],
  ["random d mean 1\nrecourse x, d", 2, 13],
  ["random d mean 1\ncovariance\n  1 2", 3, 3],
  ["random d mean 1\nuncertainty hyperbox positive 1\n  negative 1 2", 3, 3],
  ['{ "random": [{ "name": "d", "mean": 1 }],\n  "constraints": [{ "expr": "d + Qx <= 1" }] }', 2, 34],
  ['{ "constraints": [],\n  "random": [{ "name": "d" }] }', 2, 14],
])("places the fault that validation finds in %j", (text, line, column) => {
  const { model, locate } = parseModelSource(text);
  const [issue] = refusal(() => compileModel(model)).issues;
  expect(locate(issue)).toMatchObject({ line, column, message: `Line ${line}: ${issue.message}` });
});

describe("JSON", () => {
  test("names a comment above it as the fault", () => {
    expect(refusal(() => parseModelText("\n// My plant\n{}")).message).toMatch(/^Line 2: .*comment/);
  });

  test("keeps a field named __proto__ as a field", () => {
    expect(Object.entries(parseJson('{"__proto__": {"a": 1}}'))).toEqual([["__proto__", { a: 1 }]]);
  });

  test.each([
    ['{"a": 1,\n}', /Line 2, column 1: .*Remove the comma/],
    ['{"a": 1 "b": 2}', /column 9: .*a comma/],
    ['{"a": 1, "a": 2}', /`a` is given twice/],
    ['{"mean": 1,5}', /decimal point/],
    ["[1,000]", /`000`.*thousands separator/],
    ["{“a”: 1}", /straight quotes/],
    ['{"a": NaN}', /`NaN`/],
    ['{"a": 1e999}', /too large/],
    ['{"a": "b\n"}', /string is not valid/],
    ['{"a": [1', /ends/],
    ["{} {}", /end of the text/],
    ["[".repeat(100_000), /limit of 64 levels/],
  ])("refusal %#", (text, message) => {
    expect(refusal(() => parseJson(text)).message).toMatch(message);
  });
});
