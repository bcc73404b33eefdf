// The parts of the widget and the playground that need no browser.

import { deflateSync } from "node:zlib";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FORMS } from "../../shared/analyses/menu.data.ts";
import { formatBound, formatNumber, formatPercent } from "../../shared/analyses/numbers.ts";
import solveReport from "../../shared/analyses/solve/solve-report.ts";
import { parseModelText } from "../../shared/formats/text/parse.ts";
import { h, toHtml } from "../../shared/output/markup.ts";
import { axisTicks } from "../../shared/output/plots/canvas.ts";
import { embedCode } from "../../site/playground/embed-code.ts";
import { tokenize } from "../../site/widget/editor/colours.ts";
import { readField, writeField } from "../../site/widget/fields.ts";
import { editableText, scriptText } from "../../site/widget/model-text.ts";
import { MAX_SHARED_BYTES, readFragment, shareFragment } from "../../site/widget/share.ts";
import { MARKUP, PLANE } from "./models.ts";
import link from "./share-link-v1.json" with { type: "json" };

const pieces = fc.constantFrom(
  ...'\n\r\t\0"`#:{\\ 1é😀',
  "\ud800",
  "random x",
  " <= ",
  "</script>",
  "</SCRIPT ",
  "<!--",
  "<script>",
);
const anyText = fc.string({ unit: pieces });
const SEEDED = { seed: 5, numRuns: 200 };

describe("a share link", () => {
  const packed = (json: string) => `#v1=${deflateSync(json).toString("base64url")}`;

  test("restores any text", () =>
    fc.assert(
      fc.asyncProperty(anyText, async (text) => {
        expect(await readFragment(await shareFragment({ text }))).toEqual({ text });
      }),
      SEEDED,
    ));

  test("of the first version opens, even with a sentence's full stop after it", async () => {
    expect(await readFragment(link.fragment)).toEqual(link.state);
    expect(await readFragment(`${link.fragment}).`)).toEqual(link.state);
  });

  test("that is cut anywhere, or has a wrong letter, is called damaged", async () => {
    const cuts = Array.from({ length: link.fragment.length - 4 }, (_, length) =>
      link.fragment.slice(0, length + 4),
    );
    const changed = `${link.fragment.slice(0, 60)}${link.fragment[60] === "A" ? "B" : "A"}${link.fragment.slice(61)}`;
    for (const fragment of [...cuts, changed, "#v1=%%", packed("null"), packed('{"text":1}')]) {
      await expect(readFragment(fragment)).rejects.toThrow("damaged");
    }
  });

  test("is bounded, both ways", async () => {
    const text = " ".repeat(MAX_SHARED_BYTES);
    await expect(readFragment(packed(JSON.stringify({ text })))).rejects.toThrow("more than 4 MiB");
    await expect(shareFragment({ text })).rejects.toThrow("too large for a link");
  });

  test("of a later version says so, and other fragments are left alone", async () => {
    await expect(readFragment("#v2=abc")).rejects.toThrow("newer FlexIndex");
    expect(await readFragment("#_top")).toBeUndefined();
  });
});

test("embed code holds any text, and nothing in it can end the script", () =>
  fc.assert(
    fc.property(anyText, (text) => {
      const content =
        /<script type="(?:text|application)[^>]*>(.*)<\/script>/s.exec(embedCode("", { text }))?.[1] ?? "";
      expect(content).not.toMatch(/<\/?script|<!--|[\r\0]/i);
      expect(scriptText(content).trimEnd()).toBe(text.trimEnd());
    }),
    SEEDED,
  ));

test("markup escapes text and attributes", () => {
  expect(toHtml(h("p", { title: '"><', hidden: false }, "<b>&"))).toBe(
    '<p title="&quot;&gt;&lt;">&lt;b&gt;&amp;</p>',
  );
});

test("JSON becomes the text form only if nothing is lost", () => {
  expect(parseModelText(editableText(PLANE))).toEqual(PLANE);
  expect(editableText(PLANE)).toMatch(/^random x mean 4/);
  for (const wrong of [
    { ...PLANE, covarience: [] },
    { ...PLANE, random: [{ name: "x", mean: "4" }] },
    { random: 1 },
  ]) {
    expect(editableText(JSON.stringify(wrong))).toBe(JSON.stringify(wrong));
  }
});

test("the colours of any line are in order and within it", () =>
  fc.assert(
    fc.property(anyText, (text) => {
      const ends = [0, ...tokenize(text).flatMap(({ from, to }) => [from, to]), text.length];
      expect(ends).toEqual(ends.toSorted((a, b) => a - b));
    }),
    SEEDED,
  ));

test("a point is read back as written, and a decimal comma is refused", () => {
  const [field] = FORMS.feasibility.fields;
  for (const point of [
    [4, -5e-7],
    Object.fromEntries([
      ["y[1,2]", 1],
      [MARKUP, 2],
      ["__proto__", 3],
    ]),
  ]) {
    expect(readField(field, writeField(point))).toEqual(point);
  }
  for (const text of ["4,5", "x = 4,5", "x = ", "4 five"])
    expect(() => readField(field, text)).toThrow("cannot be read");
});

test.each([
  [{ lower: 1.5, upper: 2 }, "1.5 to 2"],
  [{ lower: 1.5, upper: null }, "At least 1.5"],
  [{ lower: 0, upper: null }, "Undecided"],
])("an index with only the bounds %j reads as %s", (bounds, value) => {
  const result = {
    status: "limit" as const,
    index: null,
    bounds,
    criticalPoint: null,
    activeConstraints: [],
    sensitivities: [],
    confidenceLevel: null,
    notes: [],
    work: 1,
    solutionTime: null,
  };
  expect(solveReport(result, PLANE, {})).toMatchObject({
    value,
    lines: [expect.stringContaining("budget ran out")],
  });
});

test("rounding never claims more than is known", () => {
  expect([
    formatBound(1.2345678, "lower"),
    formatBound(1.2345612, "upper"),
    formatBound(-1.2345612, "lower"),
  ]).toEqual(["1.23456", "1.23457", "-1.23457"]);
  expect([0, 0.00001, 0.53722, 0.99996, 1 - 1e-12, 1].map(formatPercent)).toEqual([
    "0%",
    "0.001%",
    "53.72%",
    "99.996%",
    "over 99.999999%",
    "100%",
  ]);
  expect([3.600360036, -0, 9.9e-8, 1234567].map((value) => formatNumber(value))).toEqual([
    "3.60036",
    "0",
    "9.9e-8",
    "1234567",
  ]);
});

test.each([
  [[0, 1], 5, "0 0.2 0.4 0.6 0.8 1"],
  [[-0.31, 0.3], 6, "-0.3 -0.2 -0.1 0 0.1 0.2 0.3"],
  [[619.99, 620.01], 2, "619.99 620 620.01"],
  [[-9e9, -1e9], 1, "-5e+9"],
  [[3, 3], 5, ""],
])("the axis %j, with room for %d ticks, has %s", (range, count, labels) => {
  expect(
    axisTicks(range, count)
      .map(({ label }) => label)
      .join(" "),
  ).toBe(labels);
});
