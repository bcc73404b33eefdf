// The cheapest design for a box, as one program with a copy of the recourse for every vertex. It knows nothing of
// circuits or cuts, and HiGHS' own branch and bound does the whole units.
import { highs } from "../support/engine.ts";

/** `rows` hold a·θ + b·w ≤ rhs + e·d, or an equality. Each of `variants` is a mean and its rows. */
export function vertexCost({ variants, design, uncertainty }, radius) {
  const { negative, positive, onlyPositive } = uncertainty;
  const sum = (values, name) =>
    values.map((value, j) => `${value < 0 ? "-" : "+"} ${Math.abs(value)} ${name}_${j}`).join(" ");
  const [lines, free] = [[], []];
  for (const [v, { mean, rows }] of variants.entries()) {
    for (let corner = 0; corner < 2 ** mean.length; corner++) {
      const point = mean.map((value, j) =>
        (corner >> j) & 1
          ? value + radius * positive[j]
          : Math.max(value - radius * negative[j], onlyPositive ? 0 : -Infinity),
      );
      const copy = `w${v}c${corner}`;
      for (const j of rows[0].b.keys()) free.push(`${copy}_${j} free`);
      for (const { a, b, e, rhs, equality } of rows) {
        const rest = a.reduce((left, value, j) => left - value * point[j], rhs);
        lines.push(
          `${sum(b, copy)} ${sum(
            e.map((value) => -value),
            "d",
          )} ${equality ? "=" : "<="} ${rest}`,
        );
      }
    }
  }
  const text = [
    `Minimize ${sum(
      design.map(({ cost }) => cost),
      "d",
    )}`,
    "Subject To",
    ...lines,
    "Bounds",
    ...free,
    ...design.map(({ lower = 0, upper = "+inf" }, j) => `${lower} <= d_${j} <= ${upper}`),
    "General",
    ...design.flatMap(({ integer }, j) => (integer ? [`d_${j}`] : [])),
    "End",
  ];
  const { Status, ObjectiveValue } = highs.solve(text.join("\n"), {
    mip_rel_gap: 0,
    mip_feasibility_tolerance: 1e-9,
    output_flag: false,
  });
  if (Status === "Optimal") return ObjectiveValue;
  if (Status === "Infeasible") return Infinity;
  throw new Error(`The vertex program ended as ${Status}.`);
}
