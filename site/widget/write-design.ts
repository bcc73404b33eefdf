// Writes a design into the model's text, so that what is saved or shared has it.
import { designLine, formatModelText } from "../../shared/formats/text/format.ts";
import { keywordOf, splitLine } from "../../shared/formats/text/line.ts";
import { parseModelText } from "../../shared/formats/text/parse.ts";
import { type Origins, pathKey, splitLines } from "../../shared/formats/text/place.ts";
import { readTextForm } from "../../shared/formats/text/reader.ts";
import { applyDesign, type ChosenDesign } from "../../shared/model/apply-design.ts";
import { isJson } from "./model-text.ts";

/** The text with a design in it. Only the lines that change are written anew, and each keeps its comment. */
export function writeDesign(text: string, chosen: ChosenDesign): string {
  if (isJson(text)) return JSON.stringify(applyDesign(parseModelText(text), chosen), null, 2);
  const origins: Origins = new Map();
  const before = readTextForm(text, origins);
  const { design = [], constraints } = applyDesign(before, chosen);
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
