import type { CallName } from "../../shared/analyses/table.ts";
import { REFERENCE_EXAMPLES } from "../examples/examples.ts";

/** The MDX section that ends a call's reference page, or nothing for another name. */
export function liveExample(name: string, componentsPath: string): string {
  if (!Object.hasOwn(REFERENCE_EXAMPLES, name)) return "";
  return `
import Example from "${componentsPath}/Example.astro";

## Live example

<Example id="${REFERENCE_EXAMPLES[name as CallName]}" open />
`;
}
