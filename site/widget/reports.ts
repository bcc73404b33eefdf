import type { Report } from "../../shared/analyses/report.ts";
import solveReport from "../../shared/analyses/solve/solve-report.ts";
import type { SolveResult } from "../../shared/analyses/solve/solve-schema.ts";
import type { Model } from "../../shared/model/schema.ts";
import { loadChunk } from "./chunks.ts";
import type { Options } from "./fields.ts";
import type { Result } from "./session.ts";
import viewsAddress from "./views.ts?url";

export function loadViews(): Promise<typeof import("./views.ts")> {
  return loadChunk(viewsAddress);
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
