import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { FlexIndexError } from "../../shared/model/errors.ts";

/** The sample files are those that the docs show. */
export const pathOf = (name) => fileURLToPath(new URL(`../../site/examples/files/${name}`, import.meta.url));
export const sample = (name) => readFileSync(pathOf(name), "utf8").replaceAll("\r\n", "\n");

/** The FlexIndexError that `run` throws. */
export function refusal(run) {
  try {
    run();
  } catch (error) {
    if (error instanceof FlexIndexError) return error;
    throw error;
  }
  throw new Error("The input was accepted.");
}

/** Each constraint of an imported model as `name: expr`. */
export const linesOf = ({ constraints }) =>
  constraints.map((one) => (typeof one === "string" ? one : `${one.name}: ${one.expr}`));

// In ring.m the phase shifter (branch 3) reaches its 80 MW first. The angles around the ring then give
// 0.1 (f2 - 20) + 0.1 * 1.25 f2 = 0.2 * 80 + shift, and bus 35 takes f2 + 80 = load + 5.
const shift = (-3 * Math.PI * 100) / 180;
export const RING_LARGEST_LOAD = (18 + shift) / 0.225 + 75;

/** A file of test/cases/files. */
export const casePath = (name) => fileURLToPath(new URL(`../cases/files/${name}`, import.meta.url));
export const caseFile = (name) => readFileSync(casePath(name), "utf8").replaceAll("\r\n", "\n");
