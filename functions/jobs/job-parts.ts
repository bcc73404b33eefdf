// What a job computes: the parts that its call is cut into, each of them, and the result that they make.
import type { Highs } from "highs";
import { causeIn } from "../../shared/analyses/report.ts";
import { runCall } from "../../shared/analyses/run.ts";
import type { PartResult } from "../../shared/analyses/scenarios/one-scenario.ts";
import { ScenarioStudy } from "../../shared/analyses/scenarios/scenario-study.ts";
import type { Control } from "../../shared/engine/core/control.ts";
import { parseModelSource } from "../../shared/formats/text/parse.ts";
import type { Model } from "../../shared/model/schema.ts";
import type { Limits } from "../../shared/model/size-limits.ts";
import { type Compute, lendingSolver } from "../compute.ts";
import { JOB_CALL_LIMITS, JOB_LIMITS, STUDY_LIMITS } from "../limits.ts";
import type { JobRequest } from "../request.ts";
import type { Plan } from "./job-store.ts";
import { jsonAround } from "./pieces.ts";

/** Stores a passage of the result's JSON. The passages are put together in the order of their positions. */
export type Keep = (position: number, passage: string) => Promise<void>;

interface Computed {
  /** What the part adds to the job's progress. */
  done: number;
  /** What the merge needs of it, as JSON. It is empty if the part's passages are the whole result. */
  summary: string;
}

/** How one call is cut up. The same request is always cut in the same way. */
interface Parts extends Plan {
  compute(part: number, highs: Highs, control: Control, keep: Keep): Promise<Computed>;
}

/** Each step reads the model again and is billed, but a step that is cut off is lost whole. */
const MOST_SCENARIOS_IN_A_PART = 20;

/** The result, with the notes on the request's body. */
function withNotes<Result extends { notes: string[] }>({ notes }: JobRequest, result: Result): Result {
  return { ...result, notes: [...notes, ...result.notes] };
}

function whole(request: JobRequest): Parts {
  const { call, model, options } = request;
  return {
    parts: 1,
    total: 1,
    async compute(_, highs, control, keep): Promise<Computed> {
      const host = { highs: async () => highs, limits: JOB_CALL_LIMITS };
      const result = await runCall(call, model, { ...(options as object), ...control }, host);
      await keep(0, JSON.stringify(withNotes(request, result)));
      return { done: 1, summary: "" };
    },
  };
}

function studyOf({ model: given, options }: JobRequest): ScenarioStudy {
  const model = (typeof given === "string" ? parseModelSource(given).model : given) as Model;
  const budget = Math.min(STUDY_LIMITS.budget, (model.scenarios?.length ?? 0) * JOB_CALL_LIMITS.budget);
  return new ScenarioStudy(model, options ?? {}, { ...STUDY_LIMITS, budget });
}

/** What a study's assembly reads of a scenario. Its lists, which can be long, are left out. */
function summaryOf({ scenario, ...rest }: PartResult): object {
  const figures = Object.entries(scenario).filter(([, value]) => value === null || typeof value !== "object");
  const notes = scenario.notes.filter((note) => causeIn([note]));
  return { ...rest, scenario: { ...Object.fromEntries(figures), bounds: scenario.bounds, notes } };
}

/** Runs of scenarios, each of which fits the budget of one call. A scenario is one passage, and the merge adds the rest. */
function byScenario(request: JobRequest): Parts {
  const study = studyOf(request);
  const total = study.parts.length;
  const affordable = Math.floor(JOB_CALL_LIMITS.budget / (study.parts[0].budget ?? Infinity));
  const size = Math.min(MOST_SCENARIOS_IN_A_PART, affordable, Math.ceil(total / (2 * JOB_LIMITS.lanes)));
  return {
    parts: Math.ceil(total / size),
    total,
    async compute(part, highs, { signal, onProgress }, keep): Promise<Computed> {
      const summaries: object[] = [];
      let before = 0;
      const control: Control = { signal, onProgress: ({ work }) => onProgress?.({ work: before + work }) };
      for (const one of study.parts.slice(part * size, (part + 1) * size)) {
        const result = await study.solve(one, highs, control);
        await keep(1 + one.position, `${one.position > 0 ? "," : ""}${JSON.stringify(result.scenario)}`);
        summaries.push(summaryOf(result));
        before += result.work;
      }
      return { done: summaries.length, summary: JSON.stringify(summaries) };
    },
  };
}

function partsOf(request: JobRequest): Parts {
  return request.call === "scenarios" ? byScenario(request) : whole(request);
}

/** Refuses a request as its call would, and otherwise says how it is cut up. */
export async function planJob(request: JobRequest, compute: Compute): Promise<Plan> {
  const { call, model, options } = request;
  const limits: Limits = call === "scenarios" ? STUDY_LIMITS : JOB_CALL_LIMITS;
  // A call checks what it is given before it spends any work.
  await compute(call, model, options, { ...limits, budget: 0 });
  const { parts, total } = partsOf(request);
  return { parts, total };
}

export function computePart(
  request: JobRequest,
  part: number,
  control: Control,
  keep: Keep,
): Promise<Computed> {
  return lendingSolver(async (highs) => partsOf(request).compute(part, await highs(), control, keep));
}

/** Adds the passages before and after a study's scenarios, which makes it what the call itself would have given. */
export async function mergeStudy(request: JobRequest, summaries: string[], keep: Keep): Promise<void> {
  const results: PartResult[] = summaries.flatMap((summary) => JSON.parse(summary));
  // Parts run side by side, on machines whose clocks stand still.
  const result = withNotes(request, studyOf(request).assemble(results, null));
  const [before, after] = jsonAround(result, "scenarios");
  await keep(0, `${before}[`);
  await keep(1 + results.length, `]${after}`);
}
