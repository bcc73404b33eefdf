// Writes a design into the model's text, so that what is saved or shared has it.
import { designLine, formatModelText } from "../../../shared/formats/text/format.ts";
import { keywordOf, splitLine } from "../../../shared/formats/text/line.ts";
import { parseModelText } from "../../../shared/formats/text/parse.ts";
import { type Origins, pathKey, splitLines } from "../../../shared/formats/text/place.ts";
import { readTextForm } from "../../../shared/formats/text/reader.ts";
import { applyDesign, type ChosenDesign, withLoosenings } from "../../../shared/model/apply-design.ts";
import type { Model } from "../../../shared/model/schema.ts";
import type { Options } from "../fields.ts";
import { isJson } from "../model-text.ts";
import type { Session } from "../session.ts";
import { same } from "../state.ts";

/** Unlike `applyDesign`, it also adds the loosenings that the design leaves unused, which a later design may need. */
function designed(model: Model, chosen: ChosenDesign): Model {
  return applyDesign(withLoosenings(model, chosen.relaxed ?? []), { design: chosen.design });
}

/** The text with a design in it. Only the lines that change are written anew, and each keeps its comment. */
export function writeDesign(text: string, chosen: ChosenDesign): string {
  if (isJson(text)) return JSON.stringify(designed(parseModelText(text), chosen), null, 2);
  const origins: Origins = new Map();
  const before = readTextForm(text, origins);
  const { design = [], constraints } = designed(before, chosen);
  const lines = splitLines(text);
  const rewrite = (field: string, position: number, code: string): void => {
    const at = (origins.get(pathKey([field, position]))?.line ?? 0) - 1;
    const old = splitLine(lines[at], at + 1).code;
    lines[at] = lines[at].replace(old.trim(), () => code);
  };
  for (const [position, constraint] of constraints.entries()) {
    if (constraint === before.constraints[position]) continue;
    const bare = typeof constraint === "string" ? constraint : { ...constraint, comment: undefined };
    const code = formatModelText({ random: [], constraints: [bare] }).trimEnd();
    // The colon only marks a constraint as an object, which one with a comment is anyway.
    rewrite("constraints", position, code.replace(/^: /, ""));
  }
  const declared = before.design ?? [];
  for (const [position, variable] of declared.entries())
    if (design[position] !== variable)
      rewrite("design", position, designLine({ ...design[position], comment: undefined }));
  const last = lines.findLastIndex((line, at) =>
    /random|recourse|state|design/.test(keywordOf(splitLine(line, at + 1)) ?? ""),
  );
  return lines.toSpliced(last + 1, 0, ...design.slice(declared.length).map(designLine)).join("\n");
}

/**
 * Writes one of the shown result's designs into a session's text, and says so. What Relax asked for moves there too,
 * so that each cost and limit is in one place. The result stays, so that another of its designs can be written instead.
 */
export function takeDesign(session: Session, { design }: ChosenDesign): string {
  const { answer, state } = session;
  if (!answer?.shown || !session.answered) return "The model has changed. Solve it again first.";
  const { relaxed } = answer.shown.result as ChosenDesign;
  const { relax } = state.options;
  const spent = (options: Options): Options => {
    const { relax: own, ...rest } = options;
    return same(own, relax) ? rest : options;
  };
  const others = Object.entries(state.others ?? {}).map(([name, options]) => [name, spent(options)]);
  const text = writeDesign(state.text, { design, relaxed });
  session.edit({ text, options: spent(state.options), others: Object.fromEntries(others) }, true);
  return `The design is now in the model${relax ? ", and so are the costs and limits that were in Relax" : ""}.`;
}
