import type { Work } from "../../engine/core/work.ts";
import { type Design, Designer } from "../../engine/design/designer.ts";
import { type Cut, Variant } from "../../engine/design/variant.ts";
import { withLoosenings } from "../../model/apply-design.ts";
import { type Choice, withDefaults } from "../../model/design-variables.ts";
import { quote } from "../../model/errors.ts";
import { isNonlinear, nonlinearPlace, requireLinear } from "../../model/linearity.ts";
import { type Change, inScenario } from "../../model/scenario.ts";
import type { Model } from "../../model/schema.ts";
import { invalid, placeOf } from "../../model/shape.ts";
import { NO_LIMITS } from "../../model/size-limits.ts";
import { compileModel, type System } from "../../model/system.ts";
import { DEFAULTS } from "../common-schema.ts";
import { describeRows, finiteOrNull, labelOf, tidy } from "../outcome.ts";
import type { DesignOptions, DesignResult } from "./design-schema.ts";
import { freeStem, looseningsOf } from "./relax.ts";

/** A design as a result shows it. */
export interface Shown {
  index: number | null;
  cost: number;
  design: Record<string, number>;
}

/** Throws unless exactly one of some options is given. */
export function requireOne(options: Record<string, unknown>, keys: string[], advice: string): void {
  const given = keys.filter((key) => options[key] !== undefined);
  if (given.length === 1) return;
  const fault =
    given.length === 0
      ? "There is no target"
      : `${given.map(quote).join(" and ")} are targets, and only one can hold`;
  throw invalid(["options", ...given.slice(-1)], `${fault}. ${advice}`);
}

/** The model with its design variables as the first recourse variables. One with no room to move stays a constant. */
function lifted(model: Model, choices: Choice[], stem: string, budget: number): System {
  const isFixed = ({ lower, upper }: Choice): boolean => lower === upper;
  const names = choices.map((choice, j) => (isFixed(choice) ? `${stem}[${j}]` : choice.name));
  const system = compileModel(
    {
      ...model,
      design: choices.filter(isFixed),
      recourse: [...names, ...(model.recourse ?? [])],
    },
    NO_LIMITS,
    budget,
  );
  // The model is linear with numbers in their place, so only a design variable can be at fault.
  const path = nonlinearPlace(system);
  if (!path) return system;
  const cause =
    "has a design variable as a factor of another variable, as a divisor, or in a power or a function. A design may only move constants: otherwise each design would have other limits, and no cost could be proven least.";
  throw invalid(
    path,
    `${placeOf(path)} ${cause} Give that variable equal \`lower\` and \`upper\`, or write its number in its place.`,
  );
}

/** The systems that a design must serve: each scenario or, if there is none, the model. */
function variantsOf(base: System, choices: Choice[], work: Work): Variant[] {
  if (base.scenarios.length === 0) return [new Variant(() => base, choices, work)];
  let latest: [Change, System] | undefined;
  const load = (change: Change): System => {
    if (latest?.[0] !== change) latest = [change, inScenario(base, change)];
    return latest[1];
  };
  return base.scenarios.map((change) => new Variant(() => load(change), choices, work, change.scenario.name));
}

/** What `design` and `tradeoff` share: the model as the engine needs it, and the way back to the user's names. */
export class Study {
  readonly relaxed: DesignResult["relaxed"];
  readonly gap: number;
  readonly designer: Designer;
  private readonly system: System;
  private readonly choices: Choice[];

  /** Throws if the model cannot be designed. */
  constructor(
    system: System,
    { relax, gap = DEFAULTS.gap }: Pick<DesignOptions, "relax" | "gap">,
    work: Work,
  ) {
    for (const change of system.scenarios)
      if (isNonlinear({ rows: change.added })) requireLinear(inScenario(system, change), "a design");
    this.relaxed = looseningsOf(system, relax);
    const model = withLoosenings(system.model, this.relaxed);
    this.choices = (model.design ?? []).map(withDefaults);
    if (this.choices.length === 0) {
      const remedy =
        "Declare one, as in `design extra cost 3` with `flow <= 35 + extra`, or name constraints to loosen in `relax`.";
      throw invalid(["model", "design"], `The model has no design variable. ${remedy}`);
    }
    const base = lifted(model, this.choices, freeStem(system, "fixed"), work.remaining);
    work.unbudgeted(() => work.charge(base.cost));
    this.designer = new Designer(this.choices, variantsOf(base, this.choices, work), work);
    this.system = system;
    this.gap = gap;
  }

  radiusOf(index: number): number {
    return this.designer.exponent === 2 ? Math.sqrt(index) : index;
  }

  indexOf(radius: number): number | null {
    return finiteOrNull(radius ** this.designer.exponent);
  }

  /** Where the proof left more open than the default gap, the index is what is proven. Values keep all their digits. */
  show({ design, cost, radius, proven }: Design): Shown {
    const isClose = proven ** this.designer.exponent >= radius ** this.designer.exponent * (1 - DEFAULTS.gap);
    return {
      index: this.indexOf(isClose ? radius : proven),
      cost: tidy(cost),
      design: Object.fromEntries(this.choices.map(({ name }, j) => [name, design[j] + 0])),
    };
  }

  /** The system that has a cut's constraints as the user wrote them. */
  private sourceOf({ variant }: Cut): System {
    const written = this.system.model.constraints;
    const constraints = [...written, ...variant.system.model.constraints.slice(written.length)];
    return { ...variant.system, model: { ...this.system.model, constraints } };
  }

  limitsOf(cuts: Cut[]): DesignResult["limits"] {
    const limits = cuts.map((cut) => {
      const source = this.sourceOf(cut);
      const constraints = cut.rows.filter((row) => !row.equality).map((row) => labelOf(source, row));
      return { scenario: cut.variant.scenario ?? null, constraints };
    });
    return [...new Map(limits.map((limit) => [JSON.stringify(limit), limit])).values()];
  }

  /** "constraints 1 (`x <= 4`) and 3 (`cooler`), in the scenario `base`", for the cuts of the first one's scenario. */
  describe(cuts: Cut[]): string {
    const [{ variant }] = cuts;
    const all = [...new Set(cuts.flatMap((cut) => (cut.variant === variant ? cut.rows : [])))];
    const rows = all.some((row) => !row.equality) ? all.filter((row) => !row.equality) : all;
    const where = variant.scenario === undefined ? "" : `, in the scenario ${quote(variant.scenario)}`;
    return (
      describeRows(
        this.sourceOf(cuts[0]),
        rows.sort((a, b) => a.constraint - b.constraint),
      ) + where
    );
  }
}
