import type { CALLS, CallName, OptionsOf, ResultOf } from "../../shared/analyses/table.ts";
import type { Model } from "../../shared/model/schema.ts";

type AnalysisCall = Exclude<CallName, "slice">;

/** An analysis that a reader can ask for, by the name of its route. */
export type Analysis = (typeof CALLS)[AnalysisCall]["route"];

/** A result together with what was asked, which its wording and its picture depend on. */
export type Outcome = {
  [Name in AnalysisCall]: {
    analysis: (typeof CALLS)[Name]["route"];
    model: Model;
    options: OptionsOf<Name>;
    result: ResultOf<Name>;
  };
}[AnalysisCall];

/** The outcome of one analysis. */
export type OutcomeOf<Name extends Analysis> = Extract<Outcome, { analysis: Name }>;
