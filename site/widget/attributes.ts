import { FORMS } from "../../shared/analyses/menu.data.ts";
import { FlexIndexError, quote } from "../../shared/model/errors.ts";
import { DEFAULT_SECONDS } from "./deadline.ts";
import { isAnalysis, isOptions, type Options } from "./fields.ts";

const ALL_ANALYSES = Object.keys(FORMS);

/** Reads the `analyses` attribute. Without it, all are offered. */
export function readAnalyses(attribute: string | null): string[] {
  const names = [...new Set(attribute?.match(/[^\s,]+/g) ?? ALL_ANALYSES)];
  const unknown = names.find((name): boolean => !isAnalysis(name));
  if (unknown === undefined) return names;
  const remedy = `Choose from: ${ALL_ANALYSES.join(", ")}.`;
  throw new FlexIndexError(
    "invalid",
    `The \`analyses\` attribute has the unknown name ${quote(unknown)}. ${remedy}`,
  );
}

/** Reads the `options` attribute. */
export function readOptions(attribute: string | null): Options {
  try {
    const options: unknown = JSON.parse(attribute || "{}");
    if (isOptions(options)) return options;
  } catch {
    // The message below serves for this too.
  }
  throw new FlexIndexError(
    "invalid",
    'The `options` attribute is not a JSON object. Write it as in `{"maxRanks": 3}`.',
  );
}

/** Reads the `api` attribute. Its default is the origin of the widget's own script. */
export function readApi(attribute: string | null): string {
  return (attribute || new URL(import.meta.url).origin).replace(/(?:\/api\/v1)?\/*$/, "");
}

/** Reads the `timeout` attribute, in seconds. A timer cannot run for much more than a million. */
export function readTimeout(element: Element): number {
  const seconds = Number(element.getAttribute("timeout"));
  return seconds > 0 ? Math.min(seconds, 1e6) : DEFAULT_SECONDS;
}
