import { type Finding, findLimit } from "../../engine/limit/find-limit.ts";
import { Violation } from "../../engine/limit/violation.ts";
import { absDot, dot, type Vector } from "../../engine/math/dense.ts";
import { type Corner, clip, type Point, rectangle } from "../../engine/math/polygon.ts";
import { problemOf } from "../../engine/reduce/problem.ts";
import { type Plane, sectionOf } from "../../engine/sets/section.ts";
import { setOf } from "../../engine/sets/set.ts";
import { Halt, type Steps, type Work } from "../../engine/work.ts";
import { invalid } from "../../model/shape.ts";
import type { System } from "../../model/system.ts";
import { DEFAULTS } from "../common-schema.ts";
import { withoutInactive } from "../inactive.ts";
import {
  byName,
  haltNote,
  inequalityNumbers,
  type Outcome,
  pointFrom,
  randomColumn,
  rowsOf,
  tidy,
} from "../outcome.ts";
import type { SliceOptions, SliceResult } from "./slice-schema.ts";

/** The region's outline so far, in deviations from the mean. Sides of the window have no constraints. */
interface Outline {
  corners: Corner<number[] | null>[];
}

function axesOf(system: System, { variables, window }: SliceOptions): Plane["axes"] {
  if (system.mean.length < 2) {
    throw invalid(
      ["model", "random"],
      "A slice needs two random variables, and the model has one. Use `solve` for its limit.",
    );
  }
  for (const axis of ["x", "y"] as const) {
    if (!window || window[axis][0] < window[axis][1]) continue;
    throw invalid(
      ["options", "window", axis],
      `\`options.window.${axis}\` is empty. Give the lower end first, then a higher one.`,
    );
  }
  const [x, y] = variables?.map((name) => randomColumn(system, name, "variables")) ?? [0, 1];
  if (x === y)
    throw invalid(
      ["options", "variables"],
      "`options.variables` names one variable twice. Give two different ones.",
    );
  return [x, y];
}

/** A range around the mean and the set, with as much again on each side, for the region to show in. */
function surroundings(values: number[], fallback: number): Point {
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  const margin = high - low > 1e-6 * fallback ? 0.8 * (high - low) : fallback;
  return [low - margin, high + margin];
}

/** Cuts the outline by the half-space that each corner breaks, until none breaks any. */
function* cutToRegion(system: System, { axes, held }: Plane, outline: Outline, work: Work): Steps<void> {
  const violation = new Violation(problemOf(system), work);
  const { reduction } = violation;
  const deviationAt = ([x, y]: Point): Vector => held.with(axes[0], x).with(axes[1], y);
  const extent = deviationAt(
    [0, 1].map((axis) => Math.max(...outline.corners.map(({ at }) => Math.abs(at[axis])))) as Point,
  );
  const settled = new Set<Point>();
  for (;;) {
    const corner = outline.corners.find(({ at }) => !settled.has(at));
    if (!corner) return;
    settled.add(corner.at);
    const { circuit } = violation.serve(deviationAt(corner.at));
    yield;
    if (!circuit) continue;
    work.arithmetic(
      3000 +
        (outline.corners.length + circuit.rows.length) * (300 + 4 * held.length) +
        30 * system.rows.length,
    );
    const { normal, slack } = reduction.halfSpaceOf(circuit);
    const excess = (at: Point): number => {
      const value = dot(normal, deviationAt(at)) - slack;
      return Math.abs(value) <= 1e-10 * (Math.abs(slack) + absDot(normal, extent)) ? 0 : value;
    };
    outline.corners = clip(
      outline.corners,
      excess,
      inequalityNumbers(rowsOf(system, reduction.multipliersOf(circuit))),
    );
  }
}

function setNotes(finding: Finding | undefined, options: SliceOptions): string[] {
  if (!finding) return [];
  const { limit, halt, critical } = finding;
  const notes =
    options.at === "critical" && !critical
      ? ["There is no critical point, so the others are held at their mean."]
      : [];
  if (options.scale !== undefined) return notes;
  if (limit && limit.radius < 0) return [...notes, "The mean is infeasible, so there is no set to draw."];
  if (halt)
    return [...notes, "The index has only bounds, so the set is drawn at the lower one.", haltNote(halt)];
  return limit
    ? notes
    : [...notes, "Nothing limits the set, so it has no size to draw. Give a `scale` to see it."];
}

export function* slice(model: System, options: SliceOptions, work: Work): Steps<Outcome<SliceResult>> {
  const system = withoutInactive(model, options.inactive);
  const { mean } = system;
  const axes = axesOf(system, options);
  const given = typeof options.at === "object" ? pointFrom(system, options.at, "at") : mean;
  const set = setOf(system, work);
  const solved = options.scale === undefined || options.at === "critical";
  const attempt = solved
    ? yield* work.attempt(findLimit(system, DEFAULTS.gap, work), 0.7 * work.remaining)
    : undefined;
  const finding = attempt instanceof Halt ? undefined : attempt;
  const critical = finding?.critical?.point ?? null;
  const through = options.at === "critical" && critical ? critical : given;
  const plane = { axes, held: mean.map((value, j) => (axes.includes(j) ? 0 : through[j] - value)) };

  const limit = finding?.limit && finding.limit.radius >= 0 ? finding.limit : null;
  const found = finding?.halt ? finding.lower : (limit?.radius ?? null);
  const radius = options.scale === undefined ? found : options.scale ** (1 / set.exponent);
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

  const outline: Outline = { corners: rectangle(x, y).map((at) => ({ at, label: null })) };
  const halt = yield* work.attempt(cutToRegion(system, plane, outline, work));
  const notes = setNotes(finding, options);
  if (halt) notes.push("The region may be smaller than its outline.", haltNote(halt));
  const valueOn = (axis: number, deviation: number): number => {
    const value = mean[axes[axis]] + deviation;
    return Math.abs(value) < 1e-12 * Math.abs(deviation) ? 0 : tidy(value);
  };
  const place = ([first, second]: Point): Point => [valueOn(0, first), valueOn(1, second)];
  const region = outline.corners.map(({ at }) => place(at));
  const names = axes.map((j) => system.names[j]) as [string, string];
  return {
    status: halt || finding?.halt ? "limit" : "complete",
    variables: names,
    held: Object.fromEntries(
      Object.entries(byName(system, through.subarray(0, mean.length))).filter(
        ([name]) => !names.includes(name),
      ),
    ),
    window: { x: [valueOn(0, x[0]), valueOn(0, x[1])], y: [valueOn(1, y[0]), valueOn(1, y[1])] },
    region,
    edges: outline.corners.flatMap(({ label }, i) =>
      label ? [{ from: region[i], to: region[(i + 1) % region.length], constraints: label }] : [],
    ),
    set: section.map(place),
    scale: radius === null ? null : tidy(radius ** set.exponent),
    mean: place([0, 0]),
    criticalPoint: inPlane ? [tidy(critical[axes[0]]), tidy(critical[axes[1]])] : null,
    notes: [...new Set(notes)],
  };
}
