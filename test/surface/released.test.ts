// What is released stays: removing or changing any of it fails here, and adding to it does not.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { formatModelText, parseModelText, solve } from "../../shared/index.ts";
import { readFragment } from "../../site/widget/share.ts";
import { surface } from "./facts.ts";
import stored from "./stored-v1.json" with { type: "json" };

test("the exports and their types, the flags, and the routes' fields are all there", () => {
  const released = readFileSync(new URL("released.txt", import.meta.url), "utf8")
    .trim()
    .split(/\r?\n/);
  const now = surface();
  expect(released.length).toBeGreaterThan(1000);
  expect(released.filter((fact) => !now.has(fact))).toEqual([]);
});

test.each(stored.files)(
  "$name opens whole, with the same meaning",
  async ({ text, json, index, activeConstraints }) => {
    expect(parseModelText(text)).toEqual(json);
    expect(parseModelText(formatModelText(json))).toEqual(json);
    for (const model of [text, json]) {
      const result = await solve(model);
      expect(result.index / index).toBeCloseTo(1, 6);
      expect(result.activeConstraints).toEqual(activeConstraints);
    }
  },
);

test.each(stored.links)("a share link of $state.analysis opens", async ({ fragment, state }) => {
  expect(await readFragment(fragment)).toEqual(state);
});
