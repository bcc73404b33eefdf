// What a model is called until the reader names it.
import { inWords, shortened } from "../../shared/model/errors.ts";
import { MODELS, type ModelName } from "../examples/models.ts";
import { editableText } from "../widget/model-text.ts";

export const EXAMPLE_TEXTS = new Map(
  Object.entries(MODELS).map(([name, { model }]) => [name as ModelName, editableText(model)]),
);

const linesOf = (text: string): string[] => text.match(/\S.*/g) ?? [];

/** An example's title while most of its lines are left; else the model's first comment, or its random variables. */
export function titleOf(text: string): string {
  const lines = new Set(linesOf(text));
  const [nearest] = [...EXAMPLE_TEXTS]
    .map(([name, example]) => {
      const own = linesOf(example);
      return { name, left: own.filter((line) => lines.has(line)).length / own.length };
    })
    .sort((a, b) => b.left - a.left);
  if (nearest.left > 0.5) return `${MODELS[nearest.name].title} (edited)`;
  const comment = /^\s*#+ *(\S.*)/.exec(text)?.[1];
  if (comment && !EXAMPLE_TEXTS.get(nearest.name)?.includes(comment)) return shortened(comment, 40);
  const names = [...text.matchAll(/^ *random +(\S+)/gim)].map(([, name]) => shortened(name, 20));
  return names.length > 0 ? `Model of ${inWords(names, 2)}` : "Untitled model";
}
