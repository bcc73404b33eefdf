// The flags that choose the uncertainty set, in place of the model's.
import { Option } from "commander";
import type { Deviations } from "../formats/import/apply-tables.ts";
import type { Source } from "../formats/import/source.ts";
import { counted } from "../formats/import/wording.ts";
import type { Model, Uncertainty } from "../model/schema.ts";
import { hasSides } from "../model/set-traits.ts";
import { compileModel } from "../model/system.ts";
import { Stop } from "./exit.ts";
import { deviations, number } from "./values.ts";

const FIXED_SETS = {
  ellipsoid: { type: "ellipsoid" },
  "1-norm": { type: "pnorm", p: 1 },
  "2-norm": { type: "pnorm", p: 2 },
  "inf-norm": { type: "pnorm", p: "inf" },
} as const;

export interface SetFlags extends Partial<Deviations> {
  set?: keyof typeof FIXED_SETS | "hyperbox" | "budget";
  gamma?: number;
  deviation?: number[];
  onlyPositive?: boolean;
}

export function setFlags(): Option[] {
  const list = (flag: string, help: string): Option =>
    new Option(`${flag} <list>`, help).argParser(deviations);
  const [first, ...norms] = Object.keys(FIXED_SETS);
  return [
    new Option("--set <name>", "The set. Default: the model's, or else the ellipsoid.").choices([
      first,
      "hyperbox",
      ...norms,
      "budget",
    ]),
    list(
      "--deviation",
      "A hyperbox with these deviations each way: one number for all, or one per random variable.",
    ),
    list("--negative", "The same, for how far each may fall."),
    list("--positive", "The same, for how far each may rise."),
    new Option(
      "--gamma <number>",
      "A budget set, in which so many of those deviations can happen at once.",
    ).argParser(number),
  ];
}

/** For the calls that have no `onlyPositive` of their own. */
export function signFlags(): Option[] {
  return [
    new Option("--only-positive", "Keep only the part of the set where no random variable is negative."),
    new Option("--no-only-positive", "Keep the whole set, whatever the model says."),
  ];
}

/** Each side comes from the flags, the random table, the model's own set or the standard deviations. */
function sidesOf(
  { model, deviations: table, notes }: Source,
  flags: SetFlags,
  what: string,
  stdDev?: Float64Array,
): Deviations {
  const size = model.random.length;
  const own = hasSides(model.uncertainty) ? model.uncertainty : undefined;
  const assumed: string[] = [];
  const [negative, positive] = (["negative", "positive"] as const).map((side) => {
    const given = flags[side] ?? flags.deviation;
    if (given?.length === 1) return new Array<number>(size).fill(given[0]);
    if (given && given.length !== size) {
      const cause = `--${flags[side] ? side : "deviation"} has ${given.length} numbers for ${counted(size, "random variable")}.`;
      throw new Stop("usage", `${cause} Give one for all, or one for each.`);
    }
    const known = given ?? table?.[side] ?? own?.[side];
    if (known) return known;
    if (!stdDev)
      throw new Stop("usage", `The ${what} has no ${side} deviations. Give --${side} or --deviation.`);
    assumed.push(side);
    return [...stdDev];
  });
  if (assumed.length > 0)
    notes.push(`The ${assumed.join(" and ")} deviations of the ${what} are one standard deviation.`);
  return { negative, positive };
}

/** The source's model, with the set that the flags ask for. */
export function withSet(source: Source, flags: SetFlags): Model {
  const { model, notes } = source;
  const sized = flags.deviation ?? flags.negative ?? flags.positive;
  const gamma =
    flags.gamma ?? (model.uncertainty && "gamma" in model.uncertainty ? model.uncertainty.gamma : undefined);
  const name =
    flags.set ??
    (gamma !== undefined && (sized || flags.gamma !== undefined) ? "budget" : sized && "hyperbox");
  if (sized && name && name in FIXED_SETS) {
    throw new Stop("usage", `Deviations size a hyperbox, not the ${name}. Leave out either them or --set.`);
  }
  if (name === "budget" ? gamma === undefined : flags.gamma !== undefined)
    throw new Stop(
      "usage",
      "--set budget and --gamma go together: it says how many deviations can happen at once. Give both, or neither.",
    );
  if (!name && source.deviations && !hasSides(model.uncertainty)) {
    notes.push("The `negative` and `positive` columns are for a hyperbox, which --set hyperbox chooses.");
  }
  if (!name && flags.onlyPositive === undefined) return model;
  // The set is built from the model's fields, so they must be sound. Its own set may be about to go.
  const { covariance } = compileModel({ ...model, uncertainty: undefined });
  const sides = (what: string): Deviations => sidesOf(source, flags, what, covariance?.stdDev);
  const sets = {
    hyperbox: (): Uncertainty => ({ type: "hyperbox", ...sides("hyperbox") }),
    budget: (): Uncertainty => ({ type: "budget", ...sides("budget set"), gamma: gamma as number }),
  };
  const chosen = name && { ...FIXED_SETS, ...sets }[name];
  const set = (typeof chosen === "function" ? chosen() : chosen) ?? model.uncertainty;
  const onlyPositive = flags.onlyPositive ?? model.uncertainty?.onlyPositive;
  const uncertainty = {
    ...(set ?? FIXED_SETS.ellipsoid),
    ...(onlyPositive === undefined ? {} : { onlyPositive }),
  };
  return { ...model, uncertainty };
}
