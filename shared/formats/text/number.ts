/** The minus signs and dashes that papers and word processors put in place of a hyphen. */
const MINUS_SIGNS = /[\u2010-\u2013\u2212\uFE63\uFF0D]/g;

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** The text with a hyphen for each typeset minus. Its length stays the same. */
export function plainMinus(text: string): string {
  return text.replace(MINUS_SIGNS, "-");
}

/** The value of a finite decimal number, or undefined. Unlike `Number`, it refuses "", "0x10" and "1e999". */
export function parseDecimal(text: string): number | undefined {
  const plain = plainMinus(text);
  const value = DECIMAL.test(plain) ? Number(plain) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** The same for a share, which may also be written as a percentage: "0.1" or "10%". */
export function parseShare(text: string): number | undefined {
  const [, percent] = /^(.*?)\s*%$/.exec(text) ?? [];
  const value = parseDecimal(percent ?? text);
  // Dividing alone would turn 99.9% into 0.9990000000000001.
  return value && percent ? Number((value / 100).toPrecision(15)) : value;
}

/** What to tell a user whose text `parseDecimal` refused. */
export function numberAdvice(text: string): string {
  if (/\d,\d/.test(text)) return "Write a decimal point, not a comma, and no thousands separator.";
  if (DECIMAL.test(plainMinus(text))) return "It is too large: the limit is about 1e308.";
  return "Write a number such as 620, -0.75 or 1.5e3.";
}
