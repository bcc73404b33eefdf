// Where a plane through the random variables is feasible. Blocks of a grid are proven feasible or infeasible as wholes,
// and points are decided only in the cells that are left, so that a hole smaller than a cell does not go unseen.
import type { System } from "../../../model/system.ts";
import type { Steps, Work } from "../../core/work.ts";
import type { Vector } from "../../numerics/dense.ts";
import type { Point } from "../../numerics/polygon.ts";
import type { Cell } from "../../sets/body.ts";
import { boxLayout } from "../../sets/set.ts";
import { holds } from "../local/solver.ts";
import type { Certifier } from "../proof/certifier.ts";
import type { Refuter } from "../proof/refuter.ts";
import { Prover, QUICK } from "../prover.ts";
import { type Probe, probe } from "../search/boundary.ts";
import { Geometry } from "../search/geometry.ts";
import { rangesOver } from "../setting.ts";

/** The grid has this many cells along each side of the window. */
export const CELLS = 64;
/** The boxes that the search for a speck may take in one cell, and the most specks to look for. */
const DIG = 60;
const MOST_SPECKS = 60;

const middleOf = ({ lo, hi }: Cell): Point => [(lo[0] + hi[0]) / 2, (lo[1] + hi[1]) / 2];

function quarters(box: Cell): Cell[] {
  const middle = middleOf(box);
  return [0, 1, 2, 3].map((corner) => ({
    lo: box.lo.map((end, s) => ((corner >> s) & 1 ? middle[s] : end)),
    hi: box.hi.map((end, s) => ((corner >> s) & 1 ? end : middle[s])),
  }));
}

/** Points are given in the unit square, which stands for the window. */
export class Survey {
  readonly prover: Prover;
  readonly geometry: Geometry;
  /** Points that differ from all four corners of their cell. */
  readonly specks: Point[] = [];
  /** How many cells may hide a speck, and how many points were not decided. These count as infeasible. */
  doubts = 0;
  private readonly certifier: Certifier;
  private readonly refuter: Refuter;
  /** By cell: 1 if it is proven feasible, −1 if infeasible. */
  private readonly cells = new Int8Array(CELLS * CELLS);
  private readonly points = new Map<string, Probe>();
  private recent: Vector;

  /** `corner` holds the random values at the window's lower left, and `sides` the window's extent along the two `axes`. */
  constructor(system: System, corner: Vector, axes: readonly number[], sides: Point, work: Work) {
    this.geometry = new Geometry(boxLayout(corner, axes, sides), work);
    const origin = this.geometry.place(Float64Array.of(0.5, 0.5), corner.slice());
    const spread = corner.map((_, j) => (sides[axes.indexOf(j)] ?? 0) / 4);
    this.prover = Prover.of(
      system,
      { origin, spread, unrelaxed: rangesOver(this.geometry, this.geometry.whole(1)) },
      work,
    );
    this.certifier = this.prover.certifier(this.geometry);
    this.refuter = this.prover.refuterOver(axes);
    this.recent = this.prover.solver.solve(this.prover.start, 0, true).x;
  }

  *at(point: Point): Steps<Probe> {
    const known = this.points.get(`${point}`);
    if (known) return known;
    const found = probe(this.prover, this.geometry, Float64Array.from(point), this.recent);
    if (!holds(found.trial)) {
      const outcome = yield* this.prover.refute(this.geometry.around(found.u), 0, QUICK, found.trial);
      if (typeof outcome !== "string") found.trial = outcome;
      else if (outcome !== "infeasible") this.doubts++;
    }
    if (holds(found.trial)) this.recent = found.trial.x;
    this.prover.work.allow(this.points.size * 100);
    this.points.set(`${point}`, found);
    return found;
  }

  *isFeasible(point: Point): Steps<boolean> {
    const [i, j] = point.map((value) => Math.min(Math.floor(value * CELLS), CELLS - 1));
    const proven = this.cells[i * CELLS + j];
    return proven === 0 ? holds((yield* this.at(point)).trial) : proven > 0;
  }

  /** Whether the whole box is proven to be as its middle is. */
  private *isUniform(box: Cell, { trial }: Probe): Steps<boolean> {
    if (holds(trial)) return !this.certifier.certify(box, 1, 0, { x: trial.x }, false);
    return (yield* this.refuter.refute(rangesOver(this.geometry, box), 0, 6, trial.active)) === "infeasible";
  }

  /** Looks for a point of a cell that is unlike its corners. */
  private *dig(cell: Cell, feasible: boolean): Steps<void> {
    const boxes = [cell];
    for (const box of boxes) {
      const middle = yield* this.at(middleOf(box));
      if (holds(middle.trial) !== feasible && this.specks.length < MOST_SPECKS)
        this.specks.push(middleOf(box));
      else if (holds(middle.trial) !== feasible || boxes.length > DIG) this.doubts++;
      else {
        if (box === cell || !(yield* this.isUniform(box, middle))) boxes.push(...quarters(box));
        continue;
      }
      return;
    }
  }

  /** Proves what it can of a block of cells. */
  *chart(box: Cell = { lo: Float64Array.of(0, 0), hi: Float64Array.of(1, 1) }): Steps<void> {
    const { lo, hi } = box;
    const kinds = new Set<boolean>();
    for (const x of [lo[0], hi[0]]) for (const y of [lo[1], hi[1]]) kinds.add(yield* this.isFeasible([x, y]));
    const [feasible] = kinds;
    const middle = kinds.size === 1 ? yield* this.at(middleOf(box)) : null;
    yield;
    if (middle && holds(middle.trial) === feasible && (yield* this.isUniform(box, middle))) {
      for (let i = lo[0] * CELLS; i < hi[0] * CELLS; i++)
        this.cells.fill(feasible ? 1 : -1, i * CELLS + lo[1] * CELLS, i * CELLS + hi[1] * CELLS);
    } else if (hi[0] - lo[0] > 1 / CELLS) for (const quarter of quarters(box)) yield* this.chart(quarter);
    else if (middle) yield* this.dig(box, feasible);
  }
}
