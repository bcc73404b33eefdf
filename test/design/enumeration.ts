// The least cost of a design with fixed charges, by trying every choice of whole units. It shares no code with the library.
// Each function gives `(radius, fixed)`, the least cost among the designs that have the values of `fixed`, if there are any.
import { supportOf } from "../support/reference.ts";
import { vertexCost } from "./vertex-program.ts";

const PLACES = 30;
const ONE = 10n ** BigInt(PLACES);
const gcd = (x, y) => (y === 0n ? (x < 0n ? -x : x) : gcd(y, x % y));
const ratio = (above, below) => Number((above * ONE) / below) / Number(ONE);

/** A decimal times ONE. */
function whole(value) {
  const [digits, exponent] = value.toExponential().split("e");
  const shift = PLACES + Number(exponent) - (digits.split(".")[1]?.length ?? 0);
  const scaled = BigInt(digits.replace(".", "")) * 10n ** BigInt(Math.max(shift, 0));
  return scaled / 10n ** BigInt(Math.max(-shift, 0));
}

function lowest(line) {
  const divisor = line.reduce(gcd) || 1n;
  return line.map((value) => value / divisor);
}

/** The least of `rest(values)` and the cost of those values, over the whole units. `rest` is never below 0, and is told
 * what it has to beat. */
function leastOver(design, fixed, rest) {
  let choices = [{ values: {}, cost: 0 }];
  for (const { name, cost, upper } of design.filter(({ integer }) => integer)) {
    const counts = fixed ? [fixed[name]] : [...Array(upper + 1).keys()];
    choices = choices.flatMap((one) =>
      counts.map((count) => ({ values: { ...one.values, [name]: count }, cost: one.cost + count * cost })),
    );
  }
  let least = Infinity;
  for (const { values, cost } of choices.sort((a, b) => a.cost - b.cost))
    if (cost < least) least = Math.min(least, cost + rest(values, least - cost));
  return least;
}

/** The rows without the recourse, by Fourier–Motzkin elimination, as line[0] + Σ line[j]·(variable j) ≥ 0. */
function projected(rows, recourse, names) {
  let lines = rows
    .flatMap(({ terms, sense, rhs, unless: [gate, M] = ["", 0] }) => {
      const entries = [...names, ...recourse].map(
        (name) => -whole(terms[name] ?? 0) - (name === gate ? whole(M) : 0n),
      );
      const line = lowest([whole(rhs) + whole(M), ...entries]);
      return sense === "==" ? [line, line.map((value) => -value)] : [line];
    })
    .map((line, i) => ({ line, sources: [i] }));
  for (let done = 1; done <= recourse.length; done++) {
    const next = lines.filter(({ line }) => line.at(-1) === 0n);
    for (const p of lines.filter(({ line }) => line.at(-1) > 0n)) {
      for (const q of lines.filter(({ line }) => line.at(-1) < 0n)) {
        const sources = [...new Set([...p.sources, ...q.sources])];
        // Chernikov's rule: a sum of more rows follows from the others.
        if (sources.length > done + 1) continue;
        const line = p.line.map((value, j) => q.line[j] * p.line.at(-1) - value * q.line.at(-1));
        next.push({ line: lowest(line), sources });
      }
    }
    lines = next.map(({ line, sources }) => ({ line: line.slice(0, -1), sources }));
  }
  return [...new Map(lines.map(({ line }) => [line.join(), line])).values()];
}

/** The least of costs·x for x ≥ 0 with line[0] + Σ line[j]·x[j − 1] ≥ 0, by the dual simplex method and Bland's rule. */
function leastCost(costs, given) {
  const lines = given.filter((line) => line.some((value) => value < 0n));
  const objective = [0n, ...costs.map(whole)];
  const [rowNames, columnNames] = [lines.map((_, i) => objective.length + i), [...objective.keys()]];
  for (let scale = 1n; ; ) {
    const [r] = [...lines.keys()].filter((i) => lines[i][0] < 0n).sort((p, q) => rowNames[p] - rowNames[q]);
    if (r === undefined) return ratio(objective[0], scale * ONE);
    const line = lines[r];
    const [c] = [...line.keys()]
      .filter((j) => line[j] > 0n)
      .sort(
        (p, q) => Number(objective[p] * line[q] - objective[q] * line[p]) || columnNames[p] - columnNames[q],
      );
    if (c === undefined) return Infinity;
    for (const other of [...lines, objective].filter((one) => one !== line)) {
      const factor = other[c];
      for (const j of line.keys())
        other[j] = j === c ? factor : (other[j] * line[c] - factor * line[j]) / scale;
    }
    [lines[r], scale] = [line.map((value, j) => (j === c ? scale : -value)), line[c]];
    [rowNames[r], columnNames[c]] = [columnNames[c], rowNames[r]];
  }
}

/** For a small problem and any set, in exact arithmetic but for the set's support. */
export function byProjection({ variants, recourse, design, uncertainty, factor }) {
  const isClippedBall = uncertainty.onlyPositive && (uncertainty.p === 2 || uncertainty.type === "ellipsoid");
  const names = design.map(({ name }) => name);
  const limits = variants.flatMap(({ mean, rows }) => {
    const support = supportOf({ mean, factor, uncertainty });
    return projected(rows, recourse, [...names, ...mean.map((_, j) => `t${j}`)]).map((line) => {
      const random = line.slice(1 + names.length);
      const slack = random.reduce((sum, value, j) => sum + value * whole(mean[j]), line[0] * ONE);
      const largest = random.reduce((most, value) => most + (value < 0n ? -value : value), 0n);
      const normal = random.map((value) => -ratio(value, largest || 1n));
      // A clipped ball touches the limits at 0, and its support has the rounding of a pseudo-inverse.
      const touch = isClippedBall && normal.every((value) => value <= 0) ? 1 - 1e-11 : 1;
      return {
        line,
        slack,
        reach: (radius) => (largest && radius ? largest * whole(support(normal, radius) * touch) : 0n),
      };
    });
  });
  const sizes = [...design.keys()].filter((j) => !design[j].integer);
  return (radius, fixed) => {
    const rooms = limits.map(({ slack, reach }) => slack - reach(radius));
    // A value that was found in doubles has only their digits.
    const bounds = sizes.flatMap((j) => {
      const along = (sign, constant) => [whole(constant), ...sizes.map((i) => (i === j ? sign : 0n))];
      const { name, upper } = design[j];
      if (fixed) return [along(-1n, fixed[name] * (1 + 1e-11)), along(1n, -fixed[name] * (1 - 1e-11))];
      return upper === undefined ? [] : [along(-1n, upper)];
    });
    return leastOver(design, fixed, (values) => {
      const lines = limits.map(({ line }, k) => [
        names.reduce(
          (sum, name, j) => (values[name] ? sum + line[1 + j] * BigInt(values[name]) * ONE : sum),
          rooms[k],
        ),
        ...sizes.map((j) => line[1 + j]),
      ]);
      // The sizes are counted in parts of ONE.
      return (
        leastCost(
          sizes.map((j) => design[j].cost),
          [...lines, ...bounds.map((line) => [...line])],
        ) / Number(ONE)
      );
    });
  };
}

/** For a box, by one LP over its vertices for each choice. A row that an M has switched off is left out. */
export function byVertices({ variants: [{ mean, rows }], recourse, design, uncertainty }) {
  const sizes = design.filter(({ integer }) => !integer);
  const solved = new Map();
  return (radius, fixed) =>
    leastOver(design, fixed, (values, record) => {
      const key = JSON.stringify([values, fixed]);
      const earlier = solved.get(key) ?? [];
      // A larger box costs no less.
      if (earlier.some((one) => one.radius <= radius && one.cost >= record)) return Infinity;
      const plain = rows
        .map(({ terms, sense, rhs, unless }) => ({
          a: mean.map((_, j) => terms[`t${j}`] ?? 0),
          b: recourse.map((name) => terms[name] ?? 0),
          e: sizes.map(({ name }) => -(terms[name] ?? 0)),
          rhs: Object.entries(values).reduce(
            (rest, [name, value]) => rest - value * (terms[name] ?? 0),
            rhs + (unless ? unless[1] * (1 - values[unless[0]]) : 0),
          ),
          equality: sense === "==",
        }))
        .filter(({ rhs }) => rhs < 1e6);
      const held = sizes.map((size) =>
        fixed ? { ...size, lower: fixed[size.name], upper: fixed[size.name] } : size,
      );
      const cost = vertexCost({ variants: [{ mean, rows: plain }], design: held, uncertainty }, radius);
      solved.set(key, [...earlier, { radius, cost }]);
      return cost;
    });
}
