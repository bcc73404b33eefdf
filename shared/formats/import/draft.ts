import type { Model, RandomVariable } from "../../model/schema.ts";
import type { Vocabulary } from "./tables/name-matching.ts";

/** A file of another tool, read but not yet a model: it does not say which of its quantities are random. */
export interface Draft {
  /** The names that a table may make random. */
  candidates: Vocabulary;
  /** How to say what is random. */
  remedy: string;
  /** The value that the file gives a candidate, if it gives one. */
  ownValue(name: string): number | undefined;
  /** The model in which these candidates are random. */
  toModel(random: RandomVariable[], notes: string[]): Model;
}
