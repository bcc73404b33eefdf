import type { Model, RandomVariable } from "../../model/schema.ts";

/** A file of another tool, read but not yet a model: it does not say which of its quantities are random. */
export interface Draft {
  /** The names that a table may make random. */
  candidates: string[];
  /** What a candidate is, for messages: "a column of the LP file". */
  kind: string;
  /** How to say what is random. */
  remedy: string;
  /** The model in which these candidates are random. */
  toModel(random: RandomVariable[], notes: string[]): Model;
}
