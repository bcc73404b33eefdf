// The outlines of the feasible region on a plane, by marching squares. Each corner is then moved onto the boundary, and
// more are added where the boundary bends.
import type { Row } from "../../../model/rows.ts";
import type { System } from "../../../model/system.ts";
import { Halt, type Steps, type Work } from "../../core/work.ts";
import type { Drawing } from "../../engine.ts";
import type { Corner, Point } from "../../numerics/polygon.ts";
import type { Plane } from "../../sets/frame.ts";
import { holds } from "../local/solver.ts";
import { crossing } from "../search/boundary.ts";
import { CELLS, Survey } from "./survey.ts";

/** A closed outline in the unit square, with the region on its left. Each side has the rows that make it, or null. */
type Ring = Corner<Row[] | null>[];

/** A point of the boundary. On the window's edge it has no normal and no rows. */
interface Mark {
  at: Point;
  normal: Point | null;
  rows: Row[] | null;
}

/** A side is halved while it is at more than this angle to the boundary at an end, up to so many times. */
const BEND = 0.04;
const HALVINGS = 7;
/** The cells a side of the first outline, which is kept if the budget does not pay for the second. */
const ROUGH = 8;

/** Twice the area that a ring goes around; negative for a hole. */
function areaOf(ring: Ring): number {
  return ring.reduce((sum, { at }, p) => {
    const next = ring[(p + 1) % ring.length].at;
    return sum + at[0] * next[1] - at[1] * next[0];
  }, 0);
}

const sameRows = (a: Row[] | null, b: Row[] | null): boolean =>
  a === b || (!!a && !!b && a.length === b.length && a.every((row, p) => row === b[p]));

function* markBetween(survey: Survey, feasible: Point, infeasible: Point): Steps<Mark> {
  const { prover, geometry } = survey;
  const { u, trial } = crossing(
    prover,
    geometry,
    [yield* survey.at(feasible), yield* survey.at(infeasible)],
    1e-6,
  );
  const [x, y] = geometry.normalOf(trial.normal);
  return { at: [u[0], u[1]], normal: [x, y], rows: prover.rowsOf(trial) };
}

/** The marks that go between two of the boundary. */
function* refine(survey: Survey, from: Mark, to: Mark, halvings: number): Steps<Mark[]> {
  const [dx, dy] = [to.at[0] - from.at[0], to.at[1] - from.at[1]];
  const bent = ({ normal }: Mark): boolean =>
    !!normal && Math.abs(normal[0] * dx + normal[1] * dy) > BEND * Math.hypot(...normal) * Math.hypot(dx, dy);
  if (halvings === 0 || !from.rows || !to.rows || Math.hypot(dx, dy) < 1e-7 || !(bent(from) || bent(to)))
    return [];
  const middle: Point = [from.at[0] + dx / 2, from.at[1] + dy / 2];
  const inside = holds((yield* survey.at(middle)).trial);
  for (const reach of [0.15, 0.6]) {
    const side = inside ? reach : -reach;
    const other = [middle[0] + side * dy, middle[1] - side * dx].map((value) =>
      Math.min(Math.max(value, 0), 1),
    ) as Point;
    if (holds((yield* survey.at(other)).trial) === inside) continue;
    const mark = yield* markBetween(survey, inside ? middle : other, inside ? other : middle);
    return [
      ...(yield* refine(survey, from, mark, halvings - 1)),
      mark,
      ...(yield* refine(survey, mark, to, halvings - 1)),
    ];
  }
  return [];
}

/** The ring through some marks, without those at which it runs straight on. */
function ringOf(marks: Mark[]): Ring {
  const corners = marks.map(({ at, rows }, p) => ({ at, label: marks[(p + 1) % marks.length].rows && rows }));
  const ring: Ring = [];
  for (const [p, corner] of corners.entries()) {
    const before = ring.at(-1) ?? corners[corners.length - 1];
    const [[x0, y0], [x1, y1], [x2, y2]] = [before.at, corner.at, corners[(p + 1) % corners.length].at];
    const straight =
      Math.abs((x1 - x0) * (y2 - y0) - (y1 - y0) * (x2 - x0)) <= 1e-8 * Math.hypot(x2 - x0, y2 - y0);
    const repeated = x1 === x2 && y1 === y2;
    if (!repeated && !(straight && sameRows(before.label, corner.label))) ring.push(corner);
  }
  return ring;
}

/** The outlines on a grid of so many cells a side, with a further line each way through each speck. */
function* contours(survey: Survey, cells: number): Steps<Ring[]> {
  const even = Array.from({ length: cells + 1 }, (_, i) => i / cells);
  const lines = [0, 1].map((s) =>
    [...new Set([...even, ...survey.specks.map((speck) => speck[s])])].sort((a, b) => a - b),
  );
  // Vertices are numbered with a border of infeasible ones around the window, which closes every outline.
  const height = lines[1].length + 2;
  const count = (lines[0].length + 2) * height;
  const pointOf = (v: number): Point => [lines[0][Math.floor(v / height) - 1], lines[1][(v % height) - 1]];
  const isBorder = (v: number): boolean => pointOf(v).some((value) => value === undefined);
  const feasible = new Uint8Array(count);
  survey.prover.work.charge(count);
  for (let v = 0; v < count; v++)
    feasible[v] = Number(!isBorder(v) && (yield* survey.isFeasible(pointOf(v))));

  // An edge from a feasible vertex to an infeasible one is the pair of them, as one number.
  const next = new Map<number, number>();
  for (let v = 0; v + height + 1 < count; v++) {
    const around = [v, v + height, v + height + 1, v + 1];
    const vertex = (p: number): number => around[p % 4];
    const exits = [0, 1, 2, 3].filter((p) => feasible[vertex(p)] > feasible[vertex(p + 1)]);
    const middle =
      exits.length === 2 && ([0, 1].map((s) => (pointOf(v)[s] + pointOf(around[2])[s]) / 2) as Point);
    const turn = middle && !(yield* survey.isFeasible(middle)) ? 3 : 1;
    for (const p of exits) {
      let q = p + turn;
      while (feasible[vertex(q)] >= feasible[vertex(q + 1)]) q += turn;
      next.set(vertex(p) * count + vertex(p + 1), vertex(q + 1) * count + vertex(q));
    }
  }

  const rings: Ring[] = [];
  for (const [first] of next) {
    const marks: Mark[] = [];
    for (let edge = first; next.has(edge); ) {
      const [inner, outer] = [Math.floor(edge / count), edge % count];
      marks.push(
        isBorder(outer)
          ? { at: pointOf(inner), normal: null, rows: null }
          : yield* markBetween(survey, pointOf(inner), pointOf(outer)),
      );
      const following = next.get(edge) as number;
      next.delete(edge);
      edge = following;
    }
    const refined: Mark[] = [];
    for (const [p, mark] of marks.entries())
      refined.push(mark, ...(yield* refine(survey, mark, marks[(p + 1) % marks.length], HALVINGS)));
    rings.push(ringOf(refined));
  }
  return rings.filter((ring) => ring.length > 2);
}

export function* drawRings(
  system: System,
  { axes, held }: Plane,
  window: [Point, Point],
  work: Work,
): Steps<Drawing> {
  const corner = system.mean.map((value, j) => value + (window[axes.indexOf(j)]?.[0] ?? held[j]));
  const sides = window.map(([low, high]) => high - low) as Point;
  let rings: Ring[] = [];
  function* trace(): Steps<number> {
    const survey = new Survey(system, corner, axes, sides, work);
    rings = yield* contours(survey, ROUGH);
    yield* survey.chart();
    rings = yield* contours(survey, CELLS);
    return survey.doubts;
  }
  const count = yield* work.attempt(trace());
  const place = (at: Point): Point =>
    at.map((share, s) => (1 - share) * window[s][0] + share * window[s][1]) as Point;
  const outlines = rings
    .sort((a, b) => areaOf(b) - areaOf(a))
    .map((ring) => ring.map(({ at, label }) => ({ at: place(at), label })));
  return count instanceof Halt
    ? { outlines, encloses: false, doubts: null, halt: count }
    : { outlines, encloses: false, doubts: count > 0 ? { count, cells: CELLS } : null, halt: null };
}
