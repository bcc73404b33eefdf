// Reads case files and judges results against them. See test/cases/README.md for the format.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";

const CASES = join(import.meta.dirname, "../cases");

/** The cases in a folder: "classic", "edge", or any path. */
export function loadCases(folder) {
  const path = resolve(CASES, folder);
  return readdirSync(path)
    .filter((file) => file.endsWith(".json"))
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
    .map((file) => ({
      name: basename(file, ".json"),
      ...JSON.parse(readFileSync(join(path, file), "utf8")),
    }));
}

/** The model of one case, such as "classic/plane". */
export function loadModel(name) {
  return JSON.parse(readFileSync(join(CASES, `${name}.json`), "utf8")).model;
}

/** Every check of a folder, as `{ title, name, call, model, options, expect }`. */
export function loadChecks(folder) {
  return loadCases(folder).flatMap(({ name, model, checks }) =>
    checks.map(({ call, uncertainty, options, expect }, position) => ({
      title: `${name} ${position + 1}: ${call} ${uncertainty?.type ?? ""}${uncertainty?.p ?? ""}`.trim(),
      name,
      call,
      model: uncertainty ? { ...model, uncertainty } : model,
      options: options ?? {},
      expect,
    })),
  );
}

export function assertClose(actual, expected, what = "value", relative = 1e-6, absolute = 1e-9) {
  const tolerance = expected === 0 ? absolute : relative * Math.abs(expected);
  const close = typeof actual === "number" && Math.abs(actual - expected) <= tolerance;
  assert.ok(close, `${what} is ${actual}, expected ${expected}`);
}

/** The cost at an index on a curve that is linear in the radius. */
function costOnCurve({ points, between }, index, { uncertainty }) {
  assert.equal(between, "linear");
  const radius = (value) => ((uncertainty?.type ?? "ellipsoid") === "ellipsoid" ? Math.sqrt(value) : value);
  const next = points.findIndex((point, at) => at > 0 && point.index >= index);
  const [a, b] = [points[next - 1], points[next]];
  return (
    a.cost + ((b.cost - a.cost) * (radius(index) - radius(a.index))) / (radius(b.index) - radius(a.index))
  );
}

/** Throws unless a result has every expected field of a check. */
export function assertExpected(result, expected, model = undefined) {
  for (const [field, value] of Object.entries(expected)) {
    if (field === "activeConstraintsOneOf") {
      const found = value.some((set) => String(set) === String(result.activeConstraints));
      assert.ok(found, `active constraints [${result.activeConstraints}] are not a minimal limiting set`);
    } else if (field === "indexBetween") {
      const inside = result.index >= value[0] * (1 - 1e-6) && result.index <= value[1] * (1 + 1e-6);
      assert.ok(inside, `index ${result.index} is outside [${value}]`);
    } else if (field === "boundsHold") {
      // The cases give ten digits.
      const { lower, upper } = result.bounds;
      assert.ok(
        lower <= value * (1 + 1e-9) && upper >= value * (1 - 1e-9),
        `[${lower}, ${upper}] misses ${value}`,
      );
    } else if (field === "indexAtLeast") {
      assert.ok(result.index >= value, `index ${result.index} is below ${value}`);
    } else if (field === "costAtLeast") {
      const inside = result.cost >= value * (1 - 1e-6) && result.cost <= 1.05 * value;
      assert.ok(inside, `cost ${result.cost} is not within 5% above ${value}`);
    } else if (field === "costs") {
      for (const [index, cost] of value)
        assertClose(costOnCurve(result, index, model), cost, `the cost at ${index}`);
    } else if (field === "ranks") {
      assert.ok(result.ranks.length >= value.length, `only ${result.ranks.length} ranks`);
      for (const [level, rank] of value.entries()) assertExpected(result.ranks[level], rank);
    } else if (field === "scenarios") {
      assert.equal(result.scenarios.length, value.length);
      for (const [at, scenario] of value.entries()) assertExpected(result.scenarios[at], scenario);
    } else if (field === "value") {
      const error = Math.hypot(expected.standardError, Math.sqrt((value * (1 - value)) / result.samples));
      assert.ok(Math.abs(result.value - value) <= 4 * error, `estimate ${result.value}, expected ${value}`);
    } else if (field === "point") {
      for (const [name, at] of Object.entries(value))
        assert.ok(Math.abs(result.criticalPoint[name] - at) <= 0.05, `${name} is not near ${at}`);
    } else if (field === "center") {
      for (const [name, at] of Object.entries(value)) assertClose(result.center[name], at, name);
    } else if (typeof value === "number") {
      if (field !== "standardError" && field !== "tolerance")
        assertClose(result[field], value, field, expected.tolerance);
    } else assert.equal(result[field], value, field);
  }
}
