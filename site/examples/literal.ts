/** A language in which a JSON value can be written. */
export type Dialect = "json" | "typescript" | "python";

const WIDTH = 82;
const PYTHON_WORDS = new Map<unknown, string>([
  [true, "True"],
  [false, "False"],
  [null, "None"],
]);

function key(name: string, dialect: Dialect): string {
  const quoted = JSON.stringify(name);
  if (dialect !== "typescript") return quoted;
  // Unless it is computed, this key sets the object's prototype.
  if (name === "__proto__") return `[${quoted}]`;
  return /^[a-z]\w*$/i.test(name) ? name : quoted;
}

/** Writes a JSON value as source code, with each list or object on one line if it fits there. */
export function literal(value: unknown, dialect: Dialect, indent = "", lead = 0): string {
  if (typeof value !== "object" || value === null) {
    return (dialect === "python" && PYTHON_WORDS.get(value)) || JSON.stringify(value);
  }
  const list = Array.isArray(value);
  const inner = indent + (dialect === "python" ? "    " : "  ");
  const items = Object.entries(value).map(([name, item]) => {
    const label = list ? "" : `${key(name, dialect)}: `;
    return label + literal(item, dialect, inner, label.length);
  });
  const [open, close] = list ? "[]" : "{}";
  const space = list || dialect === "python" || items.length === 0 ? "" : " ";
  const line = `${open}${space}${items.join(", ")}${space}${close}`;
  const fits = indent.length + lead + line.length <= WIDTH && !line.includes("\n");
  if (fits || (list && typeof value[0] === "number")) return line;
  const last = dialect === "json" ? "" : ",";
  return `${open}\n${inner}${items.join(`,\n${inner}`)}${last}\n${indent}${close}`;
}
