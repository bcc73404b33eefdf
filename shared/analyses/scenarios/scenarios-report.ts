import type { Model } from "../../model/schema.ts";
import { boundsText, formatBound, formatCount, formatNumber, formatPercent } from "../numbers.ts";
import { type Bars, type Block, outcomeOf, type Report, setName } from "../report.ts";
import solveReport, { indexText } from "../solve/solve-report.ts";
import { type Limit, limitsAmong, summaryOf, telling } from "./limited-by.ts";
import type { ScenarioResult, ScenariosOptions, ScenariosResult } from "./scenarios-schema.ts";
import { worstFirst } from "./worst-first.ts";

/** A scenario, with its limits in the order for reading. */
type Entry = ScenarioResult & { limits: Limit[] };

const undecided = ({ bounds }: ScenarioResult): boolean => bounds?.lower === 0 && bounds.upper === null;

function indexOf(one: ScenarioResult): string {
  return one.status === "infeasible-mean" ? "infeasible mean" : undecided(one) ? "undecided" : indexText(one);
}

function limitedBy({ status, limits, activeConstraints, bounds }: Entry): string {
  if (status === "unbounded") return "nothing";
  if (bounds?.upper === null) return "not found yet";
  const names = summaryOf(limits) || activeConstraints.join(", ") || "the equalities";
  return status === "limit" ? `so far: ${names}` : names;
}

function sampledText({ stochasticIndex, samples }: ScenarioResult, asked = 0): string {
  if (stochasticIndex === null) return "not sampled";
  return (
    formatPercent(stochasticIndex) +
    (samples !== null && samples < asked ? ` of only ${formatCount(samples)}` : "")
  );
}

/** All that is known of one scenario, as `solve` would say it. */
function reportOf({ limits, ...one }: Entry, model: Model, options: ScenariosOptions): Report {
  const failed = one.status === "infeasible-mean";
  const lists = {
    conflict: failed ? limits : [],
    sensitivities: failed ? [] : (limits as typeof one.sensitivities),
  };
  const report = solveReport({ ...one, ...lists, work: 0, solutionTime: null }, model, {});
  return {
    ...report,
    figures: options.samples ? [`Stochastic index: ${sampledText(one, options.samples)}`] : [],
    blocks: [...(report.blocks ?? []), { kind: "notes", notes: one.notes }],
  };
}

function tableOf(ordered: Entry[], model: Model, options: ScenariosOptions): Block {
  const { samples } = options;
  return {
    kind: "table",
    title: "Scenarios, the worst first",
    columns: ["Scenario", "Index", ...(samples ? ["Stochastic"] : []), "Limited by"],
    rows: ordered.map((one) => [
      one.name,
      one.index ?? indexOf(one),
      ...(samples ? [sampledText(one, samples)] : []),
      limitedBy(one),
    ]),
    opens: ordered.map((one) => reportOf(one, model, options)),
  };
}

/** The worst scenario's notes, and the model's own `note` on the others, such as that the grid splits. */
function notesOf([worst, ...others]: ScenarioResult[], { scenarios = [] }: Model): Block {
  const written = new Map(scenarios.map(({ name, note }) => [name, note]));
  const noted = others.filter(({ name }) => written.get(name));
  const notes = [
    ...worst.notes.map((note) => `${worst.name}: ${note}`),
    ...noted.map(({ name }) => `${name}: ${written.get(name)}`),
  ];
  return { kind: "notes", notes };
}

type Bar = Bars["bars"][number];

/** More scenarios than this without a length share one bar, so that they do not crowd out the others. */
const MOST_EMPTY_BARS = 3;

function barOf({ name, status, index, bounds }: ScenarioResult): Bar {
  const unknown = bounds?.lower ? `≥ ${formatBound(bounds.lower, "lower")}` : "undecided";
  const value = index !== null ? formatNumber(index, 4) : bounds ? unknown : "infeasible";
  return { label: name, length: index ?? bounds?.lower ?? 0, value, unproven: status === "limit" };
}

/** A bar has no room for an infinite index, so those are left to the table. */
function barsOf(ordered: ScenarioResult[]): Bars | undefined {
  const all = ordered.filter(({ status }) => status !== "unbounded").map(barOf);
  const least = all.some(({ unproven }) => unproven) ? "at least " : "";
  const bars = all.flatMap((bar) => {
    const alike = bar.length === 0 ? all.filter(({ value }) => value === bar.value) : [];
    if (alike.length <= MOST_EMPTY_BARS) return bar;
    const label = `${bar.value === "undecided" ? "" : least}${alike.length} scenarios`;
    return bar === alike[0] ? { ...bar, label, count: alike.length } : [];
  });
  return bars.length > 0 ? { kind: "bars", axes: ["Flexibility index", "Scenario"], bars } : undefined;
}

/** What is proven of the least index among scenarios that are in order. */
function leastOf(ordered: ScenarioResult[]): string {
  const upper = Math.min(...ordered.map(({ bounds }) => bounds?.upper ?? Infinity));
  return boundsText({ lower: ordered[0].bounds?.lower ?? null, upper: upper < Infinity ? upper : null });
}

function linesOf(ordered: ScenarioResult[]): string[] {
  const { length } = ordered;
  const failed = ordered.filter(({ status }) => status === "infeasible-mean").length;
  const open = ordered.filter(({ status }) => status === "limit");
  const doubtful = open.filter(({ bounds }) => bounds?.lower === 0).length;
  const others = ordered.slice(failed);
  const [least] = others;
  const lines = [];
  if (failed > 0)
    lines.push(
      `The mean itself is infeasible in ${open.length > 0 ? "at least " : ""}${failed} of ${length} scenarios.`,
    );
  if (doubtful > 0)
    lines.push(
      failed > 0
        ? `It may be in ${doubtful} more.`
        : `The mean may be infeasible in ${doubtful} of ${length} scenarios.`,
    );
  else if (least?.status === "limit")
    lines.push(`The least index of ${failed > 0 ? "the others" : `all ${length}`} is ${leastOf(others)}.`);
  else if (failed === 0) lines.push(`Its index, the least of ${length}, is ${indexText(least)}.`);
  else if (least) lines.push(`Of the others, ${least.name} has the least index: ${indexText(least)}.`);
  return lines;
}

export default function scenariosReport(
  { status, scenarios, expected }: ScenariosResult,
  model: Model,
  options: ScenariosOptions = {},
): Report {
  const limitsOf = limitsAmong(scenarios);
  const ordered = worstFirst(scenarios).map((one) => ({ ...one, limits: limitsOf(one) }));
  const [worst] = ordered;
  const failed = worst.status === "infeasible-mean";
  const undersampled = ({ samples }: ScenarioResult): boolean =>
    (samples ?? Infinity) < (options.samples ?? 0);
  const open = scenarios.filter((one) => one.status === "limit" || undersampled(one)).length;
  const soFar = worst.status === "limit" ? " so far" : "";
  const sampledSoFar = scenarios.some(undersampled) ? ", from the samples tested so far" : "";
  return {
    unfinished:
      status === "limit"
        ? `${open || "some"} of the ${scenarios.length} scenarios did not finish.`
        : undefined,
    label: `Worst scenario${status === "limit" ? " so far" : ""}`,
    value: worst.name,
    heading: `Worst scenario: ${worst.name} (${setName(model)})`,
    figures:
      expected === null ? [] : [`Expected stochastic index: ${formatPercent(expected)}${sampledSoFar}`],
    lines: linesOf(ordered),
    outcome: outcomeOf(status === "limit" ? null : !failed),
    blocks: [
      tableOf(ordered, model, options),
      {
        kind: "constraints",
        title: failed ? "Constraints in conflict in the worst" : `Limiting constraints in the worst${soFar}`,
        rows: telling(worst.limits).map(({ constraint, name, side }) => ({ constraint, name, side })),
      },
      notesOf(ordered, model),
    ],
    picture: barsOf(ordered),
  };
}
