// The `scenarios` call in pieces, for hosts that solve its parts side by side or over several runs.
import type { Highs } from "highs";
import type { Control } from "../../engine/core/control.ts";
import { Work } from "../../engine/core/work.ts";
import { type Limits, NO_LIMITS } from "../../model/size-limits.ts";
import type { System } from "../../model/system.ts";
import { drive } from "../drive.ts";
import { type Prepared, prepareCall, withCallNotes } from "../run.ts";
import { type Part, type PartResult, solvePart } from "./one-scenario.ts";
import { assemble, baseOf, partsOf } from "./scenarios.ts";
import type { ScenariosResult } from "./scenarios-schema.ts";

/**
 * Each host opens the study for itself, from the same JSON model, options and limits. Parts and their results
 * are plain JSON, and however they are shared out, `assemble` gives what the call itself does.
 */
export class ScenarioStudy {
  readonly parts: Part[];
  private readonly call: Prepared<"scenarios">;
  private readonly base: System;

  /** Throws what the call would for a wrong request. */
  constructor(model: unknown, options: unknown, limits: Limits = NO_LIMITS) {
    this.call = prepareCall("scenarios", model, options, limits);
    this.base = baseOf(this.call.system, this.call.options);
    this.parts = partsOf(this.base, this.call.budget - this.call.spent);
  }

  solve(part: Part, highs: Highs, control: Control = {}): Promise<PartResult> {
    const work = new Work(highs, Infinity, this.call.limits.matrixEntries);
    return drive(solvePart(this.base, this.call.options, part, work), work, control);
  }

  /** `results` are those of all the `parts`, in their order. */
  assemble(results: PartResult[], solutionTime: number | null): ScenariosResult {
    const spent = results.reduce((sum, { work }) => sum + work, this.call.spent);
    const outcome = assemble(this.base, this.call.options, results);
    return withCallNotes(this.call, { ...outcome, work: Math.floor(spent), solutionTime });
  }
}
