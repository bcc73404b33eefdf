import type { Model } from "../../model/schema.ts";
import { compileModel } from "../../model/system.ts";
import { locateError } from "../text/parse.ts";
import type { ImportOptions } from "./options.ts";
import { readSource } from "./source.ts";

export type { ImportFormat, ImportOptions } from "./options.ts";

/** A model read from a file. */
export interface ImportResult {
  /** A valid model, ready for any call. */
  model: Model;
  /** Plain sentences on what was dropped, assumed or ignored. Show them to the user. */
  notes: string[];
  /** The `negative` and `positive` columns of the random table, if it has them: the sides of a hyperbox. */
  deviations?: { negative: number[]; positive: number[] };
}

/**
 * Reads an LP, MPS or MATPOWER file, or a model as JSON or text, and gives a valid model. Each file is passed
 * as its content: text, or bytes in any usual encoding.
 *
 * @example
 * const { model, notes } = importModel(await readFile("plant.lp"), {
 *   random: "name,mean,stdDev\ninflow,10,2",
 * });
 * const { index } = await solve(model);
 */
export function importModel(file: string | Uint8Array, options: ImportOptions = {}): ImportResult {
  const source = readSource(file, options);
  const { locate: _, ...result } = source;
  try {
    compileModel(result.model);
  } catch (error) {
    throw locateError(error, source);
  }
  return result;
}
