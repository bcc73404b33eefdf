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
  [
    "lp",
    /^(?:min|max)(?:imi[sz]e|imum)?[\s:](?:[^<>=≤≥]*\s)?(?:subject\s+to|such\s+that|s\.t\.|st)\s+[^\s<>=≤≥]/i,
  ],
  ["mps", /^(?:[*$]|(?:NAME|ROWS|OBJSENSE)(?:\s[^<>=≤≥]*)?$)/i],
  ["matpower", /^(?:%|function\s[^<>≤≥:]*$|mpc\.\w+\s*=)/],
];

export function detectFormat(text: string, fileName = ""): ImportFormat {
  const known = BY_EXTENSION.get(/\.(\w{1,4})$/.exec(fileName)?.[1].toLowerCase() ?? "");
  const start = text.trimStart();
  // Of our formats, only LP and MPS have such comments.
  const commented = start.startsWith("/*");
  const [first] = (commented ? start.slice(start.indexOf("*/") + 2).trimStart() : start).split(/[\r\n]/, 1);
  const found = BY_FIRST_LINE.find(([, pattern]) => pattern.test(first.trimEnd()))?.[0];
  return known ?? found ?? (commented ? "lp" : "model");
}
