import type { Progress } from "../engine/core/control.ts";

/**
 * A number for reading: six significant digits or all the whole ones, without trailing zeros.
 *
 * @example
 * formatNumber(3.600360036); // "3.60036"
 */
export function formatNumber(value: number, digits = 6): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  if (size !== 0 && (size < 1e-4 || size >= 1e9)) return rounded.toExponential();
  return String(size >= 10 ** digits ? Math.round(value) : rounded);
}

/** A proven bound, rounded outwards so that what is printed still holds. */
export function formatBound(value: number, side: "lower" | "upper"): string {
  const outwards = side === "lower" ? -1 : 1;
  const rounded = Number(value.toPrecision(6));
  if ((rounded - value) * outwards >= -1e-12 * Math.abs(value)) return formatNumber(rounded);
  return formatNumber(rounded + outwards * 10 ** (Math.floor(Math.log10(Math.abs(value))) - 5));
}

/** A probability in percent. It gains digits near the ends, so that only certainty reads as 0% or 100%. */
export function formatPercent(share: number): string {
  const distance = Math.min(share, 1 - share);
  if (distance <= 0) return share > 0.5 ? "100%" : "0%";
  if (distance < 1e-8) return share > 0.5 ? "over 99.999999%" : "under 0.000001%";
  const decimals = Math.max(2, Math.ceil(-Math.log10(distance)) - 2);
  return `${Number((100 * share).toFixed(decimals))}%`;
}

/** A count with its thousands set apart. */
export function formatCount(count: number): string {
  return count.toLocaleString("en");
}

/** "constraint 3", "constraints 3 and 6", or "14 constraints" when they are too many to read out. */
export function nameConstraints(numbers: readonly number[]): string {
  if (numbers.length === 0) return "the equalities";
  if (numbers.length > 6) return `${numbers.length} constraints`;
  const list = new Intl.ListFormat("en-GB").format(numbers.map(String));
  return `constraint${numbers.length > 1 ? "s" : ""} ${list}`;
}

export function boundsText({ lower, upper }: { lower: number | null; upper: number | null }): string {
  const most = upper !== null && formatBound(upper, "upper");
  if (lower === null) return most ? `at most ${most}` : "not bounded yet";
  const least = formatBound(lower, "lower");
  return most ? `between ${least} and ${most}` : `at least ${least}`;
}

/** Labels in a row, of which the last are left out, never cut, if there are too many. */
export function listLabels(labels: readonly (string | number)[]): string {
  return labels.length > 3 ? `${labels.slice(0, 2).join(", ")}, …` : labels.join(", ");
}

/** What is known so far. `quantity` is what the bounds are on. */
export function progressText({ bounds, done, total }: Progress, quantity: string): string {
  const count = done === undefined ? [] : [total === undefined ? `${done} done` : `${done} of ${total} done`];
  const known =
    bounds && (bounds.lower !== null || bounds.upper !== null) ? [`${quantity} ${boundsText(bounds)}`] : [];
  return [...count, ...known].join(", ");
}
