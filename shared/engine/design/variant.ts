import { canonicalName } from "../../model/names.ts";
import { type Row, readRows } from "../../model/rows.ts";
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

  /**
   * The system with a design put in. Its constraints are read again, so that what is proven is, to the last digit, what
   * any other call sees once the model has these values. The design's columns stay, with no row that uses them.
   */
  at(design: Vector): System {
    const { system, count } = this;
    const first = system.mean.length;
    const constants = new Map(system.constants);
    for (const [j, value] of design.entries()) constants.set(canonicalName(system.names[first + j]), value);
    const rows = system.rows.map((row) => {
      if (!row.columns.some((column) => column >= first && column < first + count)) return row;
      const { constraint, side } = row;
      const sides = readRows([system.model.constraints[constraint - 1]], system.columns, Infinity, constants);
      return { ...sides[side === "upper" ? 1 : 0], constraint };
    });
    return { ...system, rows };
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
