// The set lives in the model's text and nowhere else, so that what is saved or shared is what was solved.

import { formatModelText } from "../../shared/formats/text/format.ts";
import { keywordOf, splitLine } from "../../shared/formats/text/line.ts";
import { parseModelText } from "../../shared/formats/text/parse.ts";
import { splitLines } from "../../shared/formats/text/place.ts";
import type { Model, Uncertainty } from "../../shared/model/schema.ts";
import { spreads } from "../../shared/model/spreads.ts";
import { isJson } from "./model-text.ts";

export const SETS = [
  ["ellipsoid", "Ellipsoid"],
  ["hyperbox", "Hyperbox"],
  ["1", "1-norm"],
  ["2", "2-norm"],
  ["inf", "∞-norm"],
] as const;

export type SetName = (typeof SETS)[number][0];

export function nameOfSet(set: Uncertainty | undefined): SetName {
  return set?.type === "pnorm" ? `${set.p}` : (set?.type ?? "ellipsoid");
}

/** A set of a kind for a model. A hyperbox is the `earlier` one if that still fits, or one standard deviation wide. */
export function makeSet(
  name: SetName,
  onlyPositive: boolean,
  model: Model,
  earlier?: Uncertainty,
): Uncertainty {
  const sign = onlyPositive ? { onlyPositive } : {};
  if (name === "ellipsoid") return { type: name, ...sign };
  if (name !== "hyperbox") return { type: "pnorm", p: name === "inf" ? name : name === "1" ? 1 : 2, ...sign };
  // A square root is rounded to a length that can be read and edited.
  const widths = spreads(model).map(
    (spread, at) => model.random[at].stdDev ?? (Number(spread.toPrecision(6)) || 0),
  );
  const fits =
    earlier?.type === name && (earlier === model.uncertainty || earlier.negative?.length === widths.length);
  const { negative, positive } = fits ? earlier : { negative: widths, positive: widths };
  return { type: name, negative, positive, ...sign };
}

/** Replaces the set in a model's text, which must parse. Every other line, and every comment, stays. */
export function withSet(text: string, uncertainty: Uncertainty): string {
  if (isJson(text)) return JSON.stringify({ ...parseModelText(text), uncertainty }, null, 2);
  let replacement = [formatModelText({ random: [], constraints: [], uncertainty }).trimEnd()];
  const lines = splitLines(text).flatMap((source, at) => {
    const line = splitLine(source, at + 1);
    if (!/uncertainty|positive|negative/.test(keywordOf(line) ?? "")) return [source];
    const kept = [...(line.comment === undefined ? [] : [source.slice(line.code.length)]), ...replacement];
    replacement = [];
    return kept;
  });
  return replacement.length > 0 ? `${text.trimEnd()}\n\n${replacement[0]}\n` : lines.join("\n");
}
