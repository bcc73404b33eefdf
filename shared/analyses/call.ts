// What a row of the table of calls holds.
import type { z } from "zod";
import type { Steps, Work } from "../engine/core/work.ts";
import type { Model } from "../model/schema.ts";
import type { System } from "../model/system.ts";
import type { Outcome } from "./outcome.ts";
import type { Report } from "./report.ts";

export interface Call<Options extends z.ZodObject = z.ZodObject, Result extends z.ZodObject = z.ZodObject> {
  /** The name of its route, its command and its folder. */
  route: string;
  summary: string;
  options: Options;
  result: Result;
  /** @internal The client's types come from the table, and must not lead to those of HiGHS, which need the DOM's. */
  run(system: System, options: z.infer<Options>, work: Work): Steps<Outcome<z.infer<Result>>>;
  /** @internal */
  report(result: z.infer<Result>, model: Model, options: z.infer<Options>): Report;
  /** It also takes nonlinear models. Any other call refuses them. */
  nonlinear?: boolean;
  /** It takes the model's scenarios into account. Any other call says that it does not. */
  meetsScenarios?: boolean;
  /** The request that the OpenAPI document shows. `model` adds to the fields of its small model. */
  example: { options: z.infer<Options>; model?: Partial<Model> };
  command: {
    /** For `--help`: each is the text after `flexindex <route>`. */
    examples: string[];
    /** It looks at the feasible region alone, and so has no flags for the set. */
    withoutSet?: boolean;
    /** None of its answers is a no, and so it has no `--check`. */
    withoutCheck?: boolean;
    /** What its progress bounds, if not the index. */
    bounded?(options: z.infer<Options>): string;
  };
  /** Its controls in the widget, which offers no call without them. */
  form?: Form;
}

export interface Form {
  title: string;
  usesSet: boolean;
  fields: Field[];
}

export interface Field {
  /** The name of the option. */
  key: string;
  label: string;
  /** A `share` may be written as a percentage. A record is a choice, with the label of each value. */
  kind: "number" | "share" | "point" | "relax" | "flag" | Record<string, string>;
  /** What an empty field means. */
  placeholder?: string;
}

/** Checks that the parts of a row fit its schemas. */
export function call<Options extends z.ZodObject, Result extends z.ZodObject>(
  row: Call<Options, Result>,
): Call<Options, Result> {
  return row;
}
