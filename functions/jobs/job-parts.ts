// What a job computes: the parts that its call is cut into, each of them, and the result that they make.
import type { Highs } from "highs";
import { runCall } from "../../shared/analyses/run.ts";
import type { PartResult } from "../../shared/analyses/scenarios/one-scenario.ts";
import { ScenarioStudy } from "../../shared/analyses/scenarios/scenario-study.ts";
import type { Control } from "../../shared/engine/control.ts";
import { parseModelSource } from "../../shared/formats/text/parse.ts";
import type { Model } from "../../shared/model/schema.ts";
import type { Limits } from "../../shared/model/size-limits.ts";
import { compute, withOwnSolver } from "../compute.ts";
import { JOB_CALL_LIMITS, JOB_LIMITS, STUDY_LIMITS } from "../limits.ts";
import type { JobRequest } from "../request.ts";
import type { Plan } from "./job-store.ts";

/** What came of a part, as JSON, and what that adds to the job's progress. */
interface Computed {
  output: unknown;
  done: number;
}

/** How one call is cut up. The same request is always cut in the same way. */
interface Parts extends Plan {
  compute(part: number, highs: Highs, control: Control): Promise<Computed>;
  merge(outputs: unknown[]): { notes: string[] };
}

/** Each step reads the model again and is billed, but a step that is cut off is lost whole. */
const MOST_SCENARIOS_IN_A_PART = 20;

function whole({ call, model, options }: JobRequest): Parts {
  return {
    parts: 1,
    total: 1,
    async compute(_, highs, control): Promise<Computed> {
      const host = { highs: async () => highs, limits: JOB_CALL_LIMITS };
      return { output: await runCall(call, model, { ...(options as object), ...control }, host), done: 1 };
    },
    merge: ([result]) => result as { notes: string[] },
  };
}

/** Runs of scenarios, each of which fits the budget of one step. */
function byScenario({ model: given, options }: JobRequest): Parts {
  const model = (typeof given === "string" ? parseModelSource(given).model : given) as Model;
  const total = model.scenarios?.length ?? 0;
  const budget = Math.min(STUDY_LIMITS.budget, total * JOB_CALL_LIMITS.budget);
  const study = new ScenarioStudy(model, options ?? {}, { ...STUDY_LIMITS, budget });
  const affordable = Math.floor(JOB_CALL_LIMITS.budget / (study.parts[0].budget ?? Infinity));
  const size = Math.min(MOST_SCENARIOS_IN_A_PART, affordable, Math.ceil(total / (2 * JOB_LIMITS.lanes)));
  return {
    parts: Math.ceil(total / size),
    total,
    async compute(part, highs, { signal, onProgress }): Promise<Computed> {
      const output: PartResult[] = [];
      for (const scenario of study.parts.slice(part * size, (part + 1) * size)) {
        const before = output.reduce((sum, { work }) => sum + work, 0);
        const control: Control = { signal, onProgress: ({ work }) => onProgress?.({ work: before + work }) };
        output.push(await study.solve(scenario, highs, control));
      }
      return { output, done: output.length };
    },
    // Parts run side by side, on machines whose clocks stand still.
    merge: (outputs) => study.assemble(outputs.flat() as PartResult[], null),
  };
}

function partsOf(request: JobRequest): Parts {
  return request.call === "scenarios" ? byScenario(request) : whole(request);
}

/** Refuses a request as its call would, and otherwise says how it is cut up. */
export async function planJob(request: JobRequest): Promise<Plan> {
  const { call, model, options } = request;
  const limits: Limits = call === "scenarios" ? STUDY_LIMITS : JOB_CALL_LIMITS;
  // A call checks what it is given before it spends any work.
  await compute(call, model, options, { ...limits, budget: 0 });
  const { parts, total } = partsOf(request);
  return { parts, total };
}

export function computePart(request: JobRequest, part: number, control: Control): Promise<Computed> {
  return withOwnSolver(async (highs) => partsOf(request).compute(part, await highs(), control));
}

/** What the call itself would have given. */
export function mergeParts(request: JobRequest, outputs: unknown[]): object {
  const result = partsOf(request).merge(outputs);
  return { ...result, notes: [...request.notes, ...result.notes] };
}
