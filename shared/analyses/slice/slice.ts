import { Halt, type Steps, type Work } from "../../engine/core/work.ts";
import { type Drawing, type IndexFinding, Unproven } from "../../engine/engine.ts";
import { engineFor } from "../../engine/engine-for.ts";
import type { Plane } from "../../engine/sets/frame.ts";
import { sectionOf } from "../../engine/sets/section.ts";
import { setOf } from "../../engine/sets/set.ts";
import { invalid } from "../../model/shape.ts";
import type { System } from "../../model/system.ts";
import { badOption, pointFrom, randomColumn } from "../given-options.ts";
import { withoutInactive } from "../inactive.ts";
import { byName, haltNote, inequalityNumbers, type Outcome, tidy } from "../outcome.ts";
import type { SliceOptions, SliceResult } from "./slice-schema.ts";

type Point = [number, number];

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

/** The limiting radius or, while that is not found, its lower bound. Null if there is none to draw. */
function radiusOf({ status, halt, lower, nearest }: IndexFinding): number | null {
  if (status === "optimal") return nearest;
  return status === "limit" && !(halt instanceof Unproven && halt.kind === "endless") ? lower : null;
}

function setNotes(size: IndexFinding | undefined, options: SliceOptions): string[] {
  if (!size) return [];
  const notes = size.halt ? [haltNote(size.halt)] : [];
  if (options.at === "critical" && !size.critical)
    notes.push("There is no critical point, so the others are held at their mean.");
  if (options.scale !== undefined || size.status === "optimal") return notes;
  if (size.status === "infeasible-mean")
    return [...notes, "The mean is infeasible, so there is no set to draw."];
  if (size.status === "unbounded")
    return [...notes, "Nothing limits the set, so it has no size to draw. Give a `scale` to see it."];
  const drawn = radiusOf(size) !== null;
  return [
    ...notes,
    drawn
      ? "The index has only bounds, so the set is drawn at the lower one."
      : "Give a `scale` to see the set.",
  ];
}

function undrawn([left, right]: Point, [bottom, top]: Point, halt: Halt): Drawing {
  const corners: Point[] = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
  return { outlines: [corners.map((at) => ({ at, label: null }))], encloses: true, doubts: null, halt };
}

function regionNotes({ halt, encloses, doubts }: Drawing): string[] {
  if (doubts)
    return [
      `In ${doubts.count} places, a part or a hole narrower than 1/${doubts.cells} of the window is not ruled out.`,
    ];
  const fault = encloses
    ? "The region may be smaller than its outline."
    : "The outline is rough, and may miss parts of the region or holes in it.";
  return halt ? [fault, haltNote(halt)] : [];
}

export function* slice(model: System, options: SliceOptions, work: Work): Steps<Outcome<SliceResult>> {
  const system = withoutInactive(model, options.inactive);
  const { mean } = system;
  const axes = axesOf(system, options);
  const given = typeof options.at === "object" ? pointFrom(system, options.at, "at") : mean;
  const set = setOf(system, work);
  const solved = options.scale === undefined || options.at === "critical";
  const engine = engineFor(system);
  const attempt = solved
    ? yield* work.attempt(engine.findIndex(system, { gap: engine.gap }, work), 0.7 * work.remaining)
    : undefined;
  const size = attempt instanceof Halt ? undefined : attempt;
  const critical = size?.critical ?? null;
  const through = options.at === "critical" && critical ? critical : given;
  const plane = { axes, held: mean.map((value, j) => (axes.includes(j) ? 0 : through[j] - value)) };

  const radius =
    options.scale === undefined ? (size ? radiusOf(size) : null) : options.scale ** (1 / set.exponent);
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

  // If the host has no memory to serve the mean, it has none for the corners, and the outline is the window.
  const drawing = size?.halt?.early
    ? undrawn(x, y, size.halt)
    : yield* engine.draw(system, plane, [x, y], work);
  const { outlines } = drawing;
  const valueOn = (axis: number, deviation: number): number => {
    const value = mean[axes[axis]] + deviation;
    return Math.abs(value) < 1e-12 * Math.abs(deviation) ? 0 : tidy(value);
  };
  const place = ([first, second]: Point): Point => [valueOn(0, first), valueOn(1, second)];
  const rings = outlines.map((corners) => corners.map(({ at }) => place(at)));
  const names = axes.map((j) => system.names[j]) as [string, string];
  return {
    status: drawing.halt || size?.halt ? "limit" : "complete",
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
        label
          ? [{ from: ring[i], to: ring[(i + 1) % ring.length], constraints: inequalityNumbers(label) }]
          : [],
      ),
    ),
    set: section.map(place),
    scale: radius === null ? null : tidy(radius ** set.exponent),
    mean: place([0, 0]),
    criticalPoint: inPlane ? [tidy(critical[axes[0]]), tidy(critical[axes[1]])] : null,
    notes: [...new Set([...setNotes(size, options), ...regionNotes(drawing)])],
  };
}
