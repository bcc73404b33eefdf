// How the controls of the set read and rewrite a text.
import { describe, expect, test } from "vitest";
import { formatModelText, parseModelText, solve } from "../../shared/index.ts";
import { madeUpIn, withSet } from "../../site/widget/aids/write-set.ts";
import { setIn } from "../../site/widget/sets.ts";
import { demand, MARKUP, PLANE } from "./models.ts";

const choose = (text: string, ...kinds: string[]) =>
  kinds.reduce((before, kind) => withSet(before, { kind, onlyPositive: false }), text);
const widths = (text: string) => {
  const { negative, positive } = parseModelText(text).uncertainty;
  return [negative, positive];
};
const asJson = (text: string) => JSON.stringify(parseModelText(text));

const FLOW = "random flow mean 0.5 stdDev 0.01\n";
const TEMP = "random temp mean 600 stdDev 30  # K\n";
const ROWS = "flow <= 0.55\ntemp <= 690\n";
const BOX = "uncertainty hyperbox\n  negative 1 2\n  positive 3 4\n";

test.each([
  ["", "ellipsoid", false],
  ["Uncertainty: PNORM Inf onlyPositive", "inf", true],
  ["uncertainty pnorm 1 onlyPositive false # onlyPositive", "1", false],
  ["uncertainty hyperbox\n negative 1\n onlyPositive\nhalf `typed", "hyperbox", true],
  ["uncertainty limit: x <= 1\n# uncertainty hyperbox", "ellipsoid", false],
  ["uncertainty budget negative 1 positive 2 gamma 3", "budget", false],
  ['{"uncertainty": {"onlyPositive": true, "p": 2, "type": "pnorm"}}', "2", true],
  ['{"uncertainty": {"negative": [1], "type": "hyperbox", "onlyPositive": false}}', "hyperbox", false],
])("the set of %j is read without parsing it", (text, kind, onlyPositive) => {
  expect(setIn(text)).toEqual({ kind, onlyPositive });
});

test("changing the set keeps every other line and every comment", () => {
  const rest = "capacity: demand <= 90\npositive side: demand >= 0";
  const text = `uncertainty hyperbox # old\n  negative 1\n# why\n  positive 2  # high\nrandom demand mean 80\n${rest}`;
  expect(choose(text, "1")).toBe(
    `# old\nuncertainty pnorm 1\n# why\n# high\nrandom demand mean 80  # hyperbox -1 +2\n${rest}`,
  );
  expect(JSON.parse(choose(JSON.stringify(PLANE), "2"))).toEqual({
    ...PLANE,
    uncertainty: { type: "pnorm", p: 2 },
  });
});

test("Non-negative changes one word", () => {
  const text = `${demand(90)}uncertainty hyperbox negative 1.0 positive 2e1  # mine\n`;
  const on = withSet(text, { kind: "hyperbox", onlyPositive: true });
  expect(on).toBe(text.replace("2e1", "2e1 onlyPositive"));
  expect(choose(on, "hyperbox")).toBe(text);
  expect(setIn(withSet(demand(90), { kind: "ellipsoid", onlyPositive: true })).onlyPositive).toBe(true);
});

describe("widths that a user gave", () => {
  const text = FLOW + TEMP + ROWS + BOX;

  test("come back with the text as it was, also by way of JSON", () => {
    const away = choose(text, "ellipsoid", "inf");
    expect(choose(away, "hyperbox")).toBe(text);
    expect(choose(formatModelText(parseModelText(away)), "hyperbox")).toContain(BOX);
    expect(JSON.parse(choose(asJson(text), "1", "hyperbox"))).toEqual(parseModelText(text));
  });

  test("follow their variables when those are moved, renamed, removed or added", () => {
    const [flow, temp, ...rest] = choose(text, "ellipsoid").split("\n");
    const back = (...lines: string[]) => choose([...lines, ...rest].join("\n"), "hyperbox");
    expect(widths(back(temp, flow.replace("flow", "feed")))).toEqual([
      [2, 1],
      [4, 3],
    ]);
    const mixed = back("random new mean 0 stdDev 7", temp);
    expect(widths(mixed)).toEqual([
      [7, 2],
      [7, 4],
    ]);
    expect(madeUpIn(parseModelText(mixed))).toEqual([true, false]);
  });

  test("stay as comments if they do not fit the variables", () => {
    const away = choose(FLOW + ROWS + BOX, "ellipsoid");
    expect(away).toMatch(/# +negative 1 2\n# +positive 3 4/);
    expect(widths(choose(away, "hyperbox"))).toEqual([[0.01], [0.01]]);
  });
});

describe.each([
  ["a text", (text: string) => text],
  ["JSON", asJson],
])("widths that were made up for %s", (_, write) => {
  const box = choose(write(FLOW + TEMP + ROWS), "hyperbox");

  test("are the standard deviations, and leave no trace", async () => {
    expect((await solve(box)).index).toBeCloseTo(3);
    expect(madeUpIn(parseModelText(box))).toEqual([true, true]);
    expect(asJson(choose(box, "ellipsoid"))).toBe(asJson(`${FLOW + TEMP + ROWS}uncertainty ellipsoid`));
  });

  test("are made afresh, but for those that the user has changed", () => {
    const edited = box.replace(/(stdDev\W+)30/, "$120").replace(/(positive\W+)0.01/, "$10.04");
    expect(widths(choose(edited, "ellipsoid", "hyperbox"))).toEqual([
      [0.01, 20],
      [0.04, 20],
    ]);
  });

  test("follow the variables while the hyperbox is in use", () => {
    expect(widths(choose(box.replace(/(stdDev\W+)30/, "$120"), "hyperbox"))[0]).toEqual([0.01, 20]);
    const model = parseModelText(box);
    const other = write(formatModelText({ ...model, random: [{ name: "z", mean: 0, stdDev: 4 }] }));
    expect(widths(choose(other, "hyperbox"))).toEqual([[4], [4]]);
    expect(choose(other, "ellipsoid")).not.toMatch(/negative|hyperbox/);
  });

  test("are known under any name", () => {
    const random = [MARKUP, "a, b = 1", "x[1,2]", "\n"].map((name) => ({ name, mean: 0, stdDev: 2 }));
    const text = choose(write(formatModelText({ random, constraints: [] })), "hyperbox");
    expect(madeUpIn(parseModelText(text))).toEqual([true, true, true, true]);
  });
});

test("a set that is not on offer is kept whole", () => {
  const uncertainty = { type: "budget", negative: [1, 2], positive: [3, 4], gamma: 1.5 };
  const text = JSON.stringify({ ...PLANE, uncertainty });
  const positive = JSON.parse(withSet(text, { kind: "budget", onlyPositive: true }));
  expect(positive.uncertainty).toEqual({ ...uncertainty, onlyPositive: true });
  const box = choose(text, "hyperbox");
  expect(widths(box)).toEqual([
    [1, 2],
    [3, 4],
  ]);
  expect(JSON.parse(box).description).toContain('"gamma":1.5');
});
