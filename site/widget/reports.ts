import type { Report } from "../../shared/analyses/report.ts";
import solveReport from "../../shared/analyses/solve/solve-report.ts";
import type { SolveResult } from "../../shared/analyses/solve/solve-schema.ts";
import { FlexIndexError } from "../../shared/model/errors.ts";
import type { Model } from "../../shared/model/schema.ts";
import type { Options } from "./fields.ts";
import type { Result } from "./output-pane.ts";
import viewsAddress from "./views.ts?url";

let failures = 0;

export function loadViews(): Promise<typeof import("./views.ts")> {
  // A browser remembers that an address failed, so each try after that needs a new one.
  return import(viewsAddress + (failures ? `?${failures}` : "")).catch(() => {
    failures++;
    const message = "A part of the widget could not be loaded. Check your connection, then solve again.";
    throw new FlexIndexError("remote", message);
  });
}

export async function reportOf(
  route: string,
  result: Result,
  model: Model,
  options: Options,
): Promise<Report> {
  if (route !== "solve") return (await (await loadViews()).reporterOf(route))(result, model, options);
  const report = solveReport(result as SolveResult, model, options);
  if (options.scale !== undefined && report.picture?.kind === "slice") {
    Object.assign(report.picture.options, { at: "mean", scale: options.scale });
    Object.assign(report.picture, { showsSet: true, label: undefined });
  }
  return report;
}
