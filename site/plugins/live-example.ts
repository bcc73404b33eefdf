import { EXAMPLES } from "../examples/examples.ts";

/** The MDX section that ends a call's reference page, with its first example. Another name has none. */
export function liveExample(name: string, componentsPath: string): string {
  const [id] = Object.entries(EXAMPLES).find(([, { call }]) => call === name) ?? [];
  if (!id) return "";
  return `
import Example from "${componentsPath}/Example.astro";

## Live example

<Example id="${id}" open />
`;
}
