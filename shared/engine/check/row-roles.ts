import { addToGroup } from "../../model/groups.ts";
import type { Work } from "../core/work.ts";
import { scaled, type Vector, vector } from "../numerics/dense.ts";
import { rhsOf } from "../reduce/problem.ts";
import type { RecourseProgram } from "../reduce/recourse.ts";
import type { Frame } from "../sets/frame.ts";
import type { Premise } from "./kept-rules.ts";

/** The share of its terms by which the recourse may move a row that counts as fixed, and by which a premise may break one. */
const FIXED = 1e-12;
const BROKEN = 1e-10;

/** What each of the user's rows is to a proof in parts. Directions without a pattern tell. */
export class RowRoles {
  /** Whether it is an inequality that no recourse moves. Parts say nothing of it, so it has to hold on the whole set. */
  readonly fixed: boolean[];
  /** The reduction's rows of which it is a positive multiple. No proof rests on these: they only choose among valid bounds. */
  readonly parallels: { row: number; factor: number }[][];
  private readonly program: RecourseProgram;
  private readonly frame: Frame;
  private readonly work: Work;
  private readonly origin: { values: Vector; sizes: Vector };

  constructor(program: RecourseProgram, frame: Frame, work: Work) {
    this.program = program;
    this.frame = frame;
    this.work = work;
    const { reduction } = program;
    const generic = (length: number, seed: number): Vector => vector(length, (j) => Math.sin(seed + j * j));
    const mean = new Float64Array(reduction.n);
    this.origin = this.rowsAt(mean, new Float64Array(reduction.k), 1);
    const { values, sizes } = this.rowsAt(mean, generic(reduction.k, 1), 0);
    this.fixed = Array.from(
      values,
      (value, i) => !reduction.problem.rows[i].equality && Math.abs(value) <= FIXED * sizes[i],
    );
    const [u, z] = [frame.deviationOf(generic(frame.dimension, 2)), generic(reduction.k, 3)];
    const [first, second] = [reduction.loadAt(mean, generic(reduction.k, 1)), reduction.loadAt(u, z)];
    const byRatio = new Map<number, number[]>();
    for (const [row, value] of first.entries()) addToGroup(byRatio, Math.fround(second[row] / value), row);
    this.parallels = Array.from(this.rowsAt(u, z, 0).values, (value, i) =>
      (byRatio.get(Math.fround(value / values[i])) ?? [])
        .map((row) => ({ row, factor: values[i] / first[row] }))
        .filter(({ factor }) => factor > 0 && factor < Infinity),
    );
  }

  /** Each row's excess at a point, or with `constant` 0 its move along a direction; and the size of the terms. */
  private rowsAt(deviation: Vector, z: Vector, constant: 0 | 1): { values: Vector; sizes: Vector } {
    const { reduction } = this.program;
    const { problem, columnScale, n } = reduction;
    this.work.arithmetic(12 * reduction.cost);
    const point = reduction.pointAt(deviation, z, constant);
    const values = vector(problem.rows.length, (i) => -constant * rhsOf(problem, problem.rows[i]));
    const sizes = values.map(Math.abs);
    for (const [i, row] of problem.rows.entries()) {
      for (const [p, j] of row.columns.entries()) {
        values[i] += row.values[p] * point[j];
        sizes[i] += Math.abs(row.values[p]) * (Math.abs(point[j]) + (j < n ? 0 : columnScale[j]));
      }
    }
    return { values, sizes };
  }

  /** The margins of a part with those of its center, and with the whole set's for the fixed rows. */
  combine(margins: Vector, center: Vector, whole: Vector): Vector {
    const { problem, k } = this.program.reduction;
    const { values } = this.rowsAt(this.frame.deviationOf(center), new Float64Array(k), 0);
    return values.map((shift, i) =>
      this.fixed[i] ? whole[i] : margins[i] + (problem.rows[i].equality ? Math.abs(shift) : shift),
    );
  }

  /** Whether the rows that have recourse bear a premise out, for a way as long as the `radius`. */
  confirms({ way, share, z }: Premise, radius: number): boolean {
    const { program, fixed, origin } = this;
    const { reduction } = program;
    const { problem, inequalities, tieRows, k } = reduction;
    const deviation = this.frame.deviationOf(scaled(way, radius));
    const weight = share * radius;
    const serves = (recourse: Vector): boolean => {
      const { values, sizes } = this.rowsAt(deviation, recourse, 0);
      return problem.rows.every(({ equality }, i) => {
        const excess = values[i] + weight * origin.values[i];
        return (
          fixed[i] || (equality ? Math.abs(excess) : excess) <= BROKEN * (sizes[i] + weight * origin.sizes[i])
        );
      });
    };
    if (z) return serves(scaled(z, radius));
    const load = reduction
      .loadAt(deviation, new Float64Array(k))
      .map((value, i) => (i < tieRows || fixed[inequalities[i - tieRows].sources[0].row] ? 0 : value));
    const service = program.solve(load);
    return serves(service.z) || serves(program.refine(load, service).z);
  }
}
