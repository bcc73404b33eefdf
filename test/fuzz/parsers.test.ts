// FUZZ_RUNS and FUZZ_SEED make a longer or another run.
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseJson } from "../../shared/formats/text/json.ts";
import { FlexIndexError } from "../../shared/model/errors.ts";
import { compileModel } from "../../shared/model/system.ts";
import { sample } from "../import/support.ts";
import { TARGETS } from "./targets.ts";

const settings = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 400) };

/** Whether `read` gave a model. It may give nothing else but a typed error, in short and finished words. */
function accepts(read) {
  let model: unknown;
  try {
    model = read();
  } catch (error) {
    if (!(error instanceof FlexIndexError)) throw error;
    expect(["unreadable", "invalid", "too-large"]).toContain(error.code);
    expect(error.issues.length).toBeGreaterThan(0);
    for (const { message } of error.issues) expect(message).toMatch(/^[^\n]{10,1000}[.?]$/);
    expect(error.message).not.toMatch(/(?<!which is )undefined|\[object /);
    return false;
  }
  const { rows, mean } = compileModel(model);
  expect([...mean, ...rows.flatMap(({ values, rhs }) => [...values, rhs])].every(Number.isFinite)).toBe(true);
  return true;
}

/** The sample with a few spans replaced by pieces, or by other spans of itself. */
function mutants({ sample, pieces }) {
  const position = fc.noBias(fc.nat(sample.length));
  const copied = fc.tuple(position, fc.nat(40)).map(([at, length]) => sample.slice(at, at + length));
  const inserted = fc.oneof(copied, fc.string({ unit: fc.constantFrom(...pieces), maxLength: 2 }));
  const edits = fc.array(fc.tuple(position, fc.constantFrom(0, 0, 1, 2, 5, 30), inserted), {
    minLength: 1,
    maxLength: 3,
  });
  return edits.map((list) =>
    list.reduce((text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut), sample),
  );
}

describe.each(Object.entries(TARGETS))("%s", (_, target) => {
  test("gives a model or a typed error for a damaged file", async () => {
    const seen = new Set();
    await fc.assert(
      fc.property(mutants(target), (text) => void seen.add(accepts(() => target.read(text)))),
      settings,
    );
    // Damage that always ends at the first check would test little.
    expect(seen).toEqual(new Set([true, false]));
  });

  test("gives a model or a typed error for noise", async () => {
    const noise = fc.oneof(
      fc.string({ unit: fc.constantFrom(...target.pieces), size: "medium" }),
      fc.string({ unit: "binary" }),
    );
    await fc.assert(
      fc.property(noise, (text) => void accepts(() => target.read(text))),
      settings,
    );
  });

  // At this length, work that grows with the square of the input would not end within any test's life.
  test("gets through long runs of one piece", () => {
    const middle = target.sample.indexOf("\n", target.sample.length / 2) + 1;
    for (const piece of [" ", "1", "x", "(", "[", '\\"', "-", "x[", "1,", "2^", "pump*", "exp("]) {
      accepts(() =>
        target.read(
          `${target.sample.slice(0, middle)}${piece.repeat(100_000)}!${target.sample.slice(middle)}`,
        ),
      );
    }
  });
});

test("validation gives a system or a typed error for any value at any place in a model", async () => {
  const { covariance, uncertainty } = TARGETS.text.read(TARGETS.text.sample);
  const model = {
    ...JSON.parse(sample("plant.json")),
    random: [{ name: "inflow", mean: 1 }],
    covariance,
    uncertainty,
  };
  const pathsOf = (value) =>
    typeof value === "object"
      ? [[], ...Object.keys(value).flatMap((key) => pathsOf(value[key]).map((path) => [key, ...path]))]
      : [[]];
  const replaced = (value, [key, ...path], other) =>
    key === undefined
      ? other
      : Object.assign(structuredClone(value), { [key]: replaced(value[key], path, other) });
  const anything = fc.anything({ maxDepth: 2, stringUnit: fc.constantFrom(...TARGETS.JSON.pieces) });
  const property = fc.property(fc.constantFrom(...pathsOf(model)), anything, (path, value) => {
    try {
      compileModel(replaced(model, path, value));
    } catch (error) {
      expect(error).toBeInstanceOf(FlexIndexError);
    }
  });
  await fc.assert(property, settings);
});

test("the JSON reader agrees with JSON.parse", async () => {
  const property = fc.property(fc.json({ stringUnit: "binary" }), (text) => {
    expect(parseJson(text)).toEqual(JSON.parse(text));
  });
  await fc.assert(property, settings);
});
