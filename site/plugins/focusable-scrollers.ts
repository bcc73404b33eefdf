import { selectAll } from "@astrojs/starlight/expressive-code/hast";
import type { Root } from "hast";

/** A rehype plugin. Wide tables and equations scroll sideways on a phone, so the keyboard must reach them. */
export function focusableScrollers(): (tree: Root) => void {
  return (tree) => {
    for (const { properties } of selectAll("table, .katex-display", tree)) properties.tabIndex = 0;
  };
}
