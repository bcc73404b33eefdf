import type { Row } from "../../model/rows.ts";
import type { System } from "../../model/system.ts";
import { cleaned, type Vector } from "../math/dense.ts";
import type { Body } from "../sets/body.ts";
import { setOf, type UncertaintySet } from "../sets/set.ts";
import type { Work } from "../work.ts";

/**
 * What one circuit asks of a design d at radius r: slack + gain·d ≥ support(normal, r). Design variables move only the
 * constants of the rows, so a sum of rows that cancels the recourse does so for every design.
 */
export interface Cut {
  variant: Variant;
  /** The rows in the sum. */
  rows: Row[];
  /** Equal for two sums of the same rows, taken the same way round. */
  key: string;
  body: Body;
  /** In the set's coordinates. */
  normal: Vector;
  slack: number;
  gain: Vector;
  /** The size of the terms behind the slack. */
  size: number;
  /** Slack that is asked for on top, once rounding has let a design break the cut. */
  pad: number;
}

/** A right-hand side that cancels to this share of its terms is 0, as it is when the parser puts the values in. */
const ROUNDING = 4 * Number.EPSILON;

/** One of the systems that a design has to serve: the model, or one of its scenarios. */
export class Variant {
  readonly scenario: string | undefined;
  private readonly load: () => System;
  private readonly count: number;
  private readonly work: Work;
  private lazySet: UncertaintySet | undefined;

  /** `load` gives the system when it is needed, since thousands of them would not fit in memory together. */
  constructor(load: () => System, count: number, work: Work, scenario?: string) {
    this.load = load;
    this.count = count;
    this.work = work;
    this.scenario = scenario;
  }

  /** Its first `count` columns after the random ones are the design variables. */
  get system(): System {
    return this.load();
  }

  get set(): UncertaintySet {
    this.lazySet ??= setOf(this.system, this.work);
    return this.lazySet;
  }

  /** The system with a design put in. The design's columns stay, with no row that uses them. */
  at(design: Vector): System {
    const first = this.system.mean.length;
    const isDesign = (column: number): boolean => column >= first && column < first + this.count;
    const rows = this.system.rows.map((row) => {
      if (!row.columns.some(isDesign)) return row;
      const fixed: Row = { ...row, columns: [], values: [] };
      for (const [p, column] of row.columns.entries()) {
        if (isDesign(column)) {
          const term = row.values[p] * design[column - first];
          fixed.rhs = Math.abs(fixed.rhs - term) < ROUNDING * Math.abs(term) ? 0 : fixed.rhs - term;
        } else {
          fixed.columns.push(column);
          fixed.values.push(row.values[p]);
        }
      }
      return fixed;
    });
    return { ...this.system, rows };
  }

  /** The cut of some multipliers, which have been checked to cancel the recourse. */
  cutOf(multipliers: Vector): Cut {
    const { mean, rows } = this.system;
    const sums = new Float64Array(mean.length + this.count);
    const sizes = sums.slice();
    const used = [...rows.keys()].filter((i) => multipliers[i] !== 0);
    let [slack, size] = [0, 0];
    for (const i of used) {
      const { columns, values, rhs } = rows[i];
      slack += multipliers[i] * rhs;
      size += Math.abs(multipliers[i] * rhs);
      for (const [p, column] of columns.entries()) {
        if (column >= sums.length) continue;
        sums[column] += multipliers[i] * values[p];
        sizes[column] += Math.abs(multipliers[i] * values[p]);
      }
    }
    const terms = sums.map((sum, j) => cleaned(sum, sizes[j]));
    for (const [j, value] of mean.entries()) {
      slack -= terms[j] * value;
      size += sizes[j] * Math.abs(value);
    }
    return {
      variant: this,
      rows: used.map((i) => rows[i]),
      key: used.map((i) => (multipliers[i] > 0 ? i : ~i)).join(),
      body: this.set.body,
      normal: this.set.frame.normalOf(terms.subarray(0, mean.length)),
      slack: Math.abs(slack) <= 1e-14 * size ? 0 : slack,
      gain: terms.slice(mean.length).map((value) => 0 - value),
      size,
      pad: 0,
    };
  }
}
