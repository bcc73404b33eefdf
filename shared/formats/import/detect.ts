import type { ImportFormat } from "./options.ts";

const BY_EXTENSION = new Map<string, ImportFormat>([
  ["json", "model"],
  ["lp", "lp"],
  ["mps", "mps"],
  ["m", "matpower"],
]);

/** How the first line of each format starts. No line of the text form starts in any of these ways. */
const BY_FIRST_LINE: [ImportFormat, RegExp][] = [
  ["lp", /^(?:\\|(?:min|max)(?:imi[sz]e|imum)?(?:[\s:][^<>=≤≥]*)?$|subject\s+to$)/i],
  ["mps", /^(?:\*|(?:NAME|ROWS|OBJSENSE)(?:\s[^<>=≤≥]*)?$)/i],
  ["matpower", /^(?:%|function\s[^<>≤≥:]*$|mpc\.\w+\s*=)/],
];

export function detectFormat(text: string, fileName = ""): ImportFormat {
  const known = BY_EXTENSION.get(/\.(\w{1,4})$/.exec(fileName)?.[1].toLowerCase() ?? "");
  const [first] = text.trimStart().split(/[\r\n]/, 1);
  return known ?? BY_FIRST_LINE.find(([, start]) => start.test(first.trimEnd()))?.[0] ?? "model";
}
