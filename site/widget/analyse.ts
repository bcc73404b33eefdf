import { FORMS } from "../../shared/analyses/menu.data.ts";
import { readTextForm } from "../../shared/formats/text/reader.ts";
import type { Ask } from "./api.ts";
import { loadAids } from "./chunks.ts";
import { sentOptions } from "./fields.ts";
import { isJson } from "./model-text.ts";
import { reportOf } from "./reports.ts";
import type { Result, Shown } from "./session.ts";
import { MADE_UP } from "./sets.ts";
import type { State } from "./state.ts";

/** Runs the analysis of a state. Its report starts with whatever was made up on the reader's behalf. */
export async function analyse(
  state: State,
  ask: Ask,
  signal: AbortSignal,
  say: (progress: string) => void,
): Promise<Shown> {
  const { text, analysis } = state;
  const call = (route: string, options: object): Promise<Result> =>
    ask(route, { model: text, options }, signal, say) as Promise<Result>;
  const given = sentOptions(state);
  const designs = FORMS[analysis].fields.some(({ kind }) => kind === "relax");
  const [options, notes] =
    designs || text.includes(MADE_UP)
      ? await (await loadAids()).suggest({ text, analysis, options: given }, call)
      : [given, []];
  const result = await call(analysis, options);
  const model = isJson(text) ? (await loadAids()).parseModelText(text) : readTextForm(text);
  const report = await reportOf(analysis, result, model, { ...sentOptions(state, true), ...options });
  if (notes.length > 0) report.blocks = [{ kind: "notes", notes }, ...(report.blocks ?? [])];
  return { analysis, text, model, options, result, report, ask };
}
