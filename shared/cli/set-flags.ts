// The flags that choose the uncertainty set, in place of the model's.
import { Option } from "commander";
import type { Deviations } from "../formats/import/apply-tables.ts";
import type { Source } from "../formats/import/source.ts";
import { counted } from "../formats/import/wording.ts";
import type { Model, Uncertainty } from "../model/schema.ts";
import { compileModel } from "../model/system.ts";
import { Stop } from "./exit.ts";
import { deviations } from "./values.ts";

const FIXED_SETS = {
  ellipsoid: { type: "ellipsoid" },
  "1-norm": { type: "pnorm", p: 1 },
  "2-norm": { type: "pnorm", p: 2 },
  "inf-norm": { type: "pnorm", p: "inf" },
} as const;

export interface SetFlags extends Partial<Deviations> {
  set?: keyof typeof FIXED_SETS | "hyperbox";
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
    ]),
    list(
      "--deviation",
      "A hyperbox with these deviations each way: one number for all, or one per random variable.",
    ),
    list("--negative", "The same, for how far each may fall."),
    list("--positive", "The same, for how far each may rise."),
  ];
}

/** For the calls that have no `onlyPositive` of their own. */
export function signFlags(): Option[] {
  return [
    new Option("--only-positive", "Keep only the part of the set where no random variable is negative."),
    new Option("--no-only-positive", "Keep the whole set, whatever the model says."),
  ];
}

/** Each side comes from the flags, the random table, the model's own hyperbox or the standard deviations. */
function hyperbox(
  { model, deviations: table, notes }: Source,
  flags: SetFlags,
  stdDev?: Float64Array,
): Uncertainty {
  const size = model.random.length;
  const own = model.uncertainty?.type === "hyperbox" ? model.uncertainty : undefined;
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
      throw new Stop("usage", `The hyperbox has no ${side} deviations. Give --${side} or --deviation.`);
    assumed.push(side);
    return [...stdDev];
  });
  if (assumed.length > 0)
    notes.push(`The ${assumed.join(" and ")} deviations of the hyperbox are one standard deviation.`);
  return { type: "hyperbox", negative, positive };
}

/** The source's model, with the set that the flags ask for. */
export function withSet(source: Source, flags: SetFlags): Model {
  const { model, notes } = source;
  const sized = flags.deviation ?? flags.negative ?? flags.positive;
  const name = flags.set ?? (sized && "hyperbox");
  if (sized && name !== "hyperbox") {
    throw new Stop("usage", `Deviations size a hyperbox, not the ${name}. Leave out either them or --set.`);
  }
  if (!name && source.deviations && model.uncertainty?.type !== "hyperbox") {
    notes.push("The `negative` and `positive` columns are for a hyperbox, which --set hyperbox chooses.");
  }
  if (!name && flags.onlyPositive === undefined) return model;
  // The set is built from the model's fields, so they must be sound. Its own set may be about to go.
  const { covariance } = compileModel({ ...model, uncertainty: undefined });
  const set =
    name === "hyperbox"
      ? hyperbox(source, flags, covariance?.stdDev)
      : name
        ? FIXED_SETS[name]
        : model.uncertainty;
  const onlyPositive = flags.onlyPositive ?? model.uncertainty?.onlyPositive;
  const uncertainty = {
    ...(set ?? FIXED_SETS.ellipsoid),
    ...(onlyPositive === undefined ? {} : { onlyPositive }),
  };
  return { ...model, uncertainty };
}
