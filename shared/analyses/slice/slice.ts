import type { Point } from "../../engine/math/polygon.ts";
import { type Plane, sectionOf } from "../../engine/sets/section.ts";
import { setOf } from "../../engine/sets/set.ts";
import { Halt, type Steps, type Work } from "../../engine/work.ts";
import { isNonlinear } from "../../model/linearity.ts";
import { invalid } from "../../model/shape.ts";
import type { System } from "../../model/system.ts";
import { badOption, pointFrom, randomColumn } from "../given-options.ts";
import { withoutInactive } from "../inactive.ts";
import { byName, type Outcome, tidy } from "../outcome.ts";
import { LINEAR } from "./linear-slice.ts";
import type { Size } from "./method.ts";
import { NONLINEAR } from "./nonlinear-slice.ts";
import type { SliceOptions, SliceResult } from "./slice-schema.ts";

function axesOf(system: System, { variables, window }: SliceOptions): Plane["axes"] {
  if (system.mean.length < 2) {
    throw invalid(
      ["model", "random"],
      "A slice needs two random variables, and the model has one. Use `solve` for its limit.",
    );
  }
  for (const axis of ["x", "y"] as const) {
    if (window && !(window[axis][0] < window[axis][1]))
      throw badOption(`window.${axis}`, "is empty. Give the lower end first, then a higher one.");
  }
  const [x, y] = variables?.map((name) => randomColumn(system, name, "variables")) ?? [0, 1];
  if (x === y) throw badOption("variables", "names one variable twice. Give two different ones.");
  return [x, y];
}

/** A range around the mean and the set, with as much again on each side, for the region to show in. */
function surroundings(values: number[], fallback: number): Point {
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  const margin = high - low > 1e-6 * fallback ? 0.8 * (high - low) : fallback;
  return [low - margin, high + margin];
}

function setNotes(size: Size | undefined, options: SliceOptions): string[] {
  if (!size) return [];
  const notes =
    options.at === "critical" && !size.critical
      ? ["There is no critical point, so the others are held at their mean."]
      : [];
  if (options.scale !== undefined) return size.unfinished ? [...notes, size.unfinished] : notes;
  if (size.infeasibleMean) return [...notes, "The mean is infeasible, so there is no set to draw."];
  if (size.unfinished && size.radius === null)
    return [...notes, size.unfinished, "Give a `scale` to see the set."];
  if (size.unfinished)
    return [...notes, "The index has only bounds, so the set is drawn at the lower one.", size.unfinished];
  return size.radius === null
    ? [...notes, "Nothing limits the set, so it has no size to draw. Give a `scale` to see it."]
    : notes;
}

export function* slice(model: System, options: SliceOptions, work: Work): Steps<Outcome<SliceResult>> {
  const system = withoutInactive(model, options.inactive);
  const { mean } = system;
  const axes = axesOf(system, options);
  const given = typeof options.at === "object" ? pointFrom(system, options.at, "at") : mean;
  const set = setOf(system, work);
  const solved = options.scale === undefined || options.at === "critical";
  const method = isNonlinear(system) ? NONLINEAR : LINEAR;
  const attempt = solved ? yield* work.attempt(method.size(system, work), 0.7 * work.remaining) : undefined;
  const size = attempt instanceof Halt ? undefined : attempt;
  const critical = size?.critical ?? null;
  const through = options.at === "critical" && critical ? critical : given;
  const plane = { axes, held: mean.map((value, j) => (axes.includes(j) ? 0 : through[j] - value)) };

  const radius = options.scale === undefined ? (size?.radius ?? null) : options.scale ** (1 / set.exponent);
  const toward = axes.map((j) => (critical ? critical[j] - mean[j] : 0)) as Point;
  const section = radius === null ? [] : sectionOf(system, set, plane, radius, toward);
  const inPlane =
    critical &&
    mean.every(
      (_, j) => axes.includes(j) || Math.abs(critical[j] - through[j]) <= 1e-9 * Math.abs(through[j]),
    );
  const shown = inPlane ? [...section, toward] : section;
  const [x, y] = axes.map((j, axis): Point => {
    const asked = options.window?.[axis === 0 ? "x" : "y"];
    const fallback =
      (radius ? 2 * radius * set.frame.spread[j] : 0) ||
      Math.max(4 * set.frame.spread[j], Math.abs(mean[j])) ||
      1;
    return asked
      ? [asked[0] - mean[j], asked[1] - mean[j]]
      : surroundings(
          shown.map((at) => at[axis]),
          fallback,
        );
  });

  const { outlines, complete, notes } = yield* method.draw(system, plane, [x, y], work);
  const valueOn = (axis: number, deviation: number): number => {
    const value = mean[axes[axis]] + deviation;
    return Math.abs(value) < 1e-12 * Math.abs(deviation) ? 0 : tidy(value);
  };
  const place = ([first, second]: Point): Point => [valueOn(0, first), valueOn(1, second)];
  const rings = outlines.map((corners) => corners.map(({ at }) => place(at)));
  const names = axes.map((j) => system.names[j]) as [string, string];
  return {
    status: complete && !size?.unfinished ? "complete" : "limit",
    variables: names,
    held: Object.fromEntries(
      Object.entries(byName(system, through.subarray(0, mean.length))).filter(
        ([name]) => !names.includes(name),
      ),
    ),
    window: { x: [valueOn(0, x[0]), valueOn(0, x[1])], y: [valueOn(1, y[0]), valueOn(1, y[1])] },
    region: rings[0] ?? [],
    rings,
    edges: rings.flatMap((ring, r) =>
      outlines[r].flatMap(({ label }, i) =>
        label ? [{ from: ring[i], to: ring[(i + 1) % ring.length], constraints: label }] : [],
      ),
    ),
    set: section.map(place),
    scale: radius === null ? null : tidy(radius ** set.exponent),
    mean: place([0, 0]),
    criticalPoint: inPlane ? [tidy(critical[axes[0]]), tidy(critical[axes[1]])] : null,
    notes: [...new Set([...setNotes(size, options), ...notes])],
  };
}
