import type { Choice } from "../../model/design-variables.ts";
import { canonicalName } from "../../model/names.ts";
import { type Row, readRows } from "../../model/rows.ts";
import type { System } from "../../model/system.ts";
import type { Work } from "../core/work.ts";
import { cleaned, maxAbs, type Vector } from "../numerics/dense.ts";
import { scaleRows } from "../reduce/scale.ts";
import type { Body } from "../sets/body.ts";
import { setOf, type UncertaintySet } from "../sets/set.ts";
import { type Gate, type GatedRow, gatedRows } from "./gates.ts";

/**
 * What one circuit asks of a design d at radius r: slack + gain·(d − anchor) ≥ support(normal, r). Design variables
 * move only the constants of the rows, so a sum of rows that cancels the recourse does so for every design.
 */
export interface Cut {
  variant: Variant;
  /** The rows in the sum. */
  rows: Row[];
  /** The pairs among them of which one limits at a time. */
  gates: Gate[];
  /** Equal for two sums of the same rows, taken the same way round. */
  key: string;
  body: Body;
  /** In the set's coordinates. */
  normal: Vector;
  slack: number;
  gain: Vector;
  /** Whole units at which any big M drops out, so that it takes no digits from the slack; 0 for the other variables. */
  anchor: Vector;
  /** The size of the terms behind the slack. */
  size: number;
  /** Slack that is asked for on top, once rounding has let a design break the cut. */
  pad: number;
}

/** A cut with only the rows that limit under a design. */
export function under(cut: Cut, design: Vector): Cut {
  const idle = cut.gates.map(({ variable, shutAt, shut, open }) =>
    design[variable] === shutAt ? open : shut,
  );
  return { ...cut, rows: cut.rows.filter((row) => !idle.includes(row)), gates: [] };
}

/** Kept for as long as the system is, since a scenario's is made anew when it is needed. */
const GATED = new WeakMap<System, Map<Row, GatedRow>>();

/** One of the systems that a design has to serve: the model, or one of its scenarios. */
export class Variant {
  readonly scenario: string | undefined;
  private readonly load: () => System;
  private readonly choices: readonly Choice[];
  private readonly work: Work;
  private lazySet: UncertaintySet | undefined;
  private units: Vector | undefined;
  private distantBody: Body | undefined;

  /** `load` gives the system when it is needed, since thousands of them would not fit in memory together. */
  constructor(load: () => System, choices: readonly Choice[], work: Work, scenario?: string) {
    this.load = load;
    this.choices = choices;
    this.work = work;
    this.scenario = scenario;
  }

  /** Its first columns after the random ones are the design variables. */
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
    return { ...this.system, rows: this.reread(this.system.rows, design) };
  }

  /**
   * What is left of the system infinitely far along a direction of the design, where no constant and no mean counts. The
   * set can grow with the design for ever just if this system has room for it.
   */
  along(direction: Vector): System {
    const { system } = this;
    const first = system.mean.length;
    const rows = system.rows.map((row) => {
      const isKept = (_: number, p: number): boolean => direction[row.columns[p] - first] === undefined;
      const moves = row.values.map((value, p) => -value * (direction[row.columns[p] - first] ?? 0));
      const [rhs, size] = [moves, moves.map(Math.abs)].map((terms) => terms.reduce((a, b) => a + b, 0));
      return {
        ...row,
        columns: row.columns.filter(isKept),
        values: row.values.filter(isKept),
        rhs: cleaned(rhs, size),
      };
    });
    return { ...system, rows, mean: new Float64Array(first) };
  }

  /** A cut of this variant, as it is in that system. */
  distant(cut: Cut): Cut {
    const { system, work } = this;
    this.distantBody ??= setOf({ ...system, mean: system.mean.map(() => 0) }, work).body;
    return { ...cut, body: this.distantBody, slack: 0, anchor: cut.anchor.map(() => 0), size: 0, pad: 0 };
  }

  private reread(rows: readonly Row[], design: Vector): Row[] {
    const { system } = this;
    const first = system.mean.length;
    const constants = new Map(system.constants);
    for (const [j, value] of design.entries()) constants.set(canonicalName(system.names[first + j]), value);
    return rows.map((row) => {
      if (!row.columns.some((column) => column >= first && column < first + design.length)) return row;
      const { constraint, side } = row;
      const sides = readRows([system.model.constraints[constraint - 1]], system.columns, Infinity, constants);
      return { ...sides[side === "upper" ? 1 : 0], constraint };
    });
  }

  private get gated(): Map<Row, GatedRow> | undefined {
    const { system, choices } = this;
    if (!GATED.has(system) && choices.some(({ integer }) => integer)) {
      this.work.charge(system.rows.reduce((sum, { columns }) => sum + 1 + columns.length, 0));
      const rhsAt = (row: Row, variable: number, value: number): number =>
        this.reread([row], new Float64Array(choices.length).with(variable, value))[0].rhs;
      GATED.set(system, gatedRows(system, choices, rhsAt));
    }
    return GATED.get(system);
  }

  /**
   * Whether the recourse that a sum leaves is only rounding, once the columns are balanced. No constant has a say in that
   * balance: a variable that one design holds near 0 may be large under the next.
   */
  private isNoise(terms: Vector, sizes: Vector, firstRecourse: number): boolean {
    const { system, choices, work } = this;
    this.units ??= scaleRows(
      {
        rows: this.along(new Float64Array(choices.length)).rows,
        mean: new Float64Array(0),
        width: terms.length,
      },
      work,
    ).columnScale;
    const { units } = this;
    const largest = maxAbs(
      sizes.map((size, j) => size * units[j]).fill(0, system.mean.length, firstRecourse),
    );
    return terms.every((term, j) => j < firstRecourse || cleaned(term * units[j], largest) === 0);
  }

  /** The whole units at which a sum's constants are smallest: those of a design, or the worst for it, where any M is off. */
  private anchored(
    sum: [Row, number][],
    gain: Vector,
    design: Vector,
  ): Pick<Cut, "anchor" | "slack" | "size"> {
    const { choices } = this;
    const own = design.map((value, j) => (choices[j].integer ? value : 0));
    const worst = own.map((value, j) => {
      const end = gain[j] > 0 ? Math.ceil(choices[j].lower) : Math.floor(choices[j].upper);
      return choices[j].integer && gain[j] !== 0 && end < Infinity ? end : value;
    });
    const at = (anchor: Vector): Pick<Cut, "anchor" | "slack" | "size"> => {
      const rows = sum.map(([row]) => row);
      const read = anchor.some((value) => value !== 0) ? this.reread(rows, anchor) : rows;
      let [slack, size] = [0, 0];
      for (const [k, [row, weight]] of sum.entries()) {
        const { gate, gain = 0, rhs = read[k].rhs } = this.gated?.get(row) ?? {};
        const opened = gate ? gain * (anchor[gate.variable] - gate.shutAt) : 0;
        slack += weight * (rhs + opened);
        size += Math.abs(weight) * (Math.abs(rhs) + opened);
      }
      return { anchor, slack, size };
    };
    const here = at(own);
    const there = worst.some((value, j) => value !== own[j]) ? at(worst) : here;
    return there.size < here.size ? there : here;
  }

  /** The cut that a sum of rows proves for every design, which was found under one. Null if it proves none. */
  cutOf(multipliers: Vector, design: Vector): Cut | null {
    const { mean, rows, names } = this.system;
    const used = [...rows.keys()].filter((i) => multipliers[i] !== 0);
    const sum = used.map((i): [Row, number] => [rows[i], multipliers[i]]);
    if (sum.some(([row, weight]) => weight < 0 && !row.equality)) return null;
    const sums = new Float64Array(names.length);
    const sizes = sums.slice();
    const gates: Gate[] = [];
    for (const [row, weight] of sum) {
      const { gate, gain = 0 } = this.gated?.get(row) ?? {};
      const terms = new Map(row.columns.map((column, p) => [column, row.values[p]]));
      if (gate) {
        terms.set(mean.length + gate.variable, -gain);
        gates.push(gate);
      }
      for (const [column, value] of terms) {
        sums[column] += weight * value;
        sizes[column] += Math.abs(weight * value);
      }
    }
    const terms = sums.map((total, j) => cleaned(total, sizes[j]));
    const firstRecourse = mean.length + design.length;
    if (terms.subarray(firstRecourse).some(Boolean) && !this.isNoise(terms, sizes, firstRecourse))
      return null;
    const gain = terms.slice(mean.length, firstRecourse).map((value) => 0 - value);
    let { anchor, slack, size } = this.anchored(sum, gain, design);
    for (const [j, value] of mean.entries()) {
      slack -= terms[j] * value;
      size += sizes[j] * Math.abs(value);
    }
    const involved = new Set([
      ...sum.map(([row]) => row),
      ...gates.flatMap(({ shut, open }) => [shut, open]),
    ]);
    return {
      variant: this,
      rows: [...involved].sort((a, b) => a.constraint - b.constraint),
      gates,
      key: used.map((i) => (multipliers[i] > 0 ? i : ~i)).join(),
      body: this.set.body,
      normal: this.set.frame.normalOf(terms.subarray(0, mean.length)),
      slack: Math.abs(slack) <= 1e-14 * size ? 0 : slack,
      gain,
      anchor,
      size,
      pad: 0,
    };
  }
}
