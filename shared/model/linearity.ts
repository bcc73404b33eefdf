import { type FlexIndexError, quote } from "./errors.ts";
import type { Operation } from "./operations.ts";
import { nameOf, type Row, textOf } from "./rows.ts";
import { invalid } from "./shape.ts";
import type { System } from "./system.ts";

export const isNonlinear = ({ rows }: Pick<System, "rows">): boolean => rows.some((row) => row.operations);

/** The path of the first constraint that is not linear, among the model's and those that its scenarios add. */
export function nonlinearPlace({ model, rows, scenarios }: System): (string | number)[] | undefined {
  for (const [position, among] of [rows, ...scenarios.map(({ added }) => added)].entries()) {
    const at = (among.find(({ operations }) => operations)?.constraint ?? 0) - 1;
    if (at < 0) continue;
    return position === 0
      ? ["model", "constraints", at]
      : ["model", "scenarios", position - 1, "add", at - model.constraints.length];
  }
  return undefined;
}

/** The canonical names of the variables in some terms that are not linear. */
export function namesIn(operations: Iterable<string | Operation | null>): string[] {
  return [...operations].flatMap((term) =>
    typeof term === "string" ? term : (term?.operands ?? []).flatMap((sum) => namesIn(sum.keys())),
  );
}

/** The error for a fault of one constraint. `fault` continues a sentence that starts with the constraint. */
export function faultOf(
  { model }: Pick<System, "model">,
  { constraint }: Row,
  fault: string,
): FlexIndexError {
  const source = model.constraints[constraint - 1];
  const place = `Constraint ${constraint} (${quote(nameOf(source) ?? textOf(source))})`;
  return invalid(["model", "constraints", constraint - 1], `${place} ${fault}`);
}

/** Throws unless every row is linear. `use` names what needs that. */
export function requireLinear(system: Pick<System, "model" | "rows">, use: string): void {
  const row = system.rows.find(({ operations }) => operations);
  if (!row) return;
  const others = "`solve`, `rank`, `flexibilityTest`, `feasibility`, `stochastic`, `slice` and `scenarios`";
  throw faultOf(
    system,
    row,
    `is not linear, and ${use} is for linear models only. Linearise it, or use ${others}, which take it as it is.`,
  );
}
