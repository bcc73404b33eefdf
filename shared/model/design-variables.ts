import { quote } from "./errors.ts";
import { canonicalName } from "./names.ts";
import type { DesignVariable } from "./schema.ts";
import { invalid } from "./shape.ts";

/** A design variable with its defaults filled in. No `upper` is Infinity. */
export type Choice = Required<Omit<DesignVariable, "comment">>;

export function withDefaults(variable: DesignVariable): Choice {
  const { name, cost = 1, lower = 0, upper = Infinity, integer = false, value = lower } = variable;
  return { name, cost, lower, upper, integer, value };
}

function faultOf(variable: DesignVariable): [field: string, fault: string] | undefined {
  const { lower, upper, integer, value } = withDefaults(variable);
  if (lower > upper) return ["upper", `has an \`upper\` of ${upper}, below its \`lower\` of ${lower}`];
  if (integer && Math.ceil(lower) > upper) return ["upper", `has no whole number from ${lower} to ${upper}`];
  if (variable.value === undefined) return undefined;
  if (integer && !Number.isInteger(value)) return ["value", `is \`integer\`, but its \`value\` is ${value}`];
  if (value > upper) return ["value", `has a \`value\` of ${value}, above its \`upper\` of ${upper}`];
  // With no `lower` written, the variable may be no more than a named constant, of either sign.
  if (value >= (variable.lower ?? value)) return undefined;
  return ["value", `has a \`value\` of ${value}, below its \`lower\` of ${lower}`];
}

/** Checks the design variables, and gives the constant that each canonical name stands for. */
export function readConstants(design: readonly DesignVariable[] = []): Map<string, number> {
  const constants = new Map<string, number>();
  for (const [position, variable] of design.entries()) {
    const [field, fault] = faultOf(variable) ?? [];
    if (field !== undefined) {
      const message = `The design variable ${quote(variable.name)} ${fault}. Change one of them.`;
      throw invalid(["model", "design", position, field], message);
    }
    constants.set(canonicalName(variable.name), withDefaults(variable).value);
  }
  return constants;
}
