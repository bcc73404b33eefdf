// A brute-force reference for small models with whole numbers. It shares no code with the library: it projects the
// region by plain Fourier–Motzkin elimination in exact arithmetic, and finds a set's support by trying every face.
//
// A plain model is { mean, factor, rows, uncertainty }, with the covariance factor·factorᵀ and rows of
// { a, b, rhs, equality } that mean a·θ + b·w ≤ rhs.
import { Matrix, pseudoInverse } from "ml-matrix";

const dot = (x, y) => x.reduce((sum, value, j) => sum + value * y[j], 0);
const gcd = (x, y) => (y === 0n ? (x < 0n ? -x : x) : gcd(y, x % y));

/** Half-spaces normal·(θ − mean) ≤ slack + give·ψ that describe ψ exactly. */
export function project({ mean, rows }) {
  const k = rows[0]?.b.length ?? 0;
  let list = rows.flatMap(({ a, b, rhs, equality }) => {
    const row = [...b, ...a, rhs - dot(a, mean), equality ? 0 : 1].map(BigInt);
    return equality ? [row, row.map((value) => -value)] : [row];
  });
  for (let j = 0; j < k; j++) {
    const next = list.filter((row) => row[j] === 0n);
    for (const p of list.filter((row) => row[j] > 0n)) {
      for (const q of list.filter((row) => row[j] < 0n))
        next.push(p.map((value, c) => value * -q[j] + q[c] * p[j]));
    }
    const lowest = next.map((row) => row.map((value) => value / (row.reduce(gcd) || 1n)));
    list = [...new Map(lowest.map((row) => [row.join(), row])).values()];
  }
  return list.map((row) => ({
    normal: row.slice(k, -2).map(Number),
    slack: Number(row.at(-2)),
    give: Number(row.at(-1)),
  }));
}

const subsets = (n) =>
  Array.from({ length: 2 ** n }, (_, mask) => [...Array(n).keys()].filter((j) => mask & (1 << j)));

/** The support of mean + Lu, ‖u‖ ≤ radius, θ ≥ 0: the best of the optima with each subset of θ held at 0. */
function ballSupport(factor, mean, clipped) {
  const faces = (clipped ? subsets(mean.length) : [[]]).map((held) => {
    const walls = new Matrix([factor[0].map(() => 0), ...held.map((j) => factor[j])]);
    const inverse = pseudoInverse(walls, 1e-10);
    const base = inverse.mmul(Matrix.columnVector([0, ...held.map((j) => -mean[j])])).getColumn(0);
    return { base, free: Matrix.eye(base.length).sub(inverse.mmul(walls)).to2DArray() };
  });
  return (normal, radius) => {
    const a = factor[0].map((_, c) =>
      dot(
        normal,
        factor.map((row) => row[c]),
      ),
    );
    const values = faces.map(({ base, free }) => {
      const along = free.map((row) => dot(row, a));
      const length = Math.hypot(...along);
      const left = Math.sqrt(radius ** 2 - dot(base, base));
      const u = base.map(
        (value, c) => value + (length > 1e-9 * Math.hypot(...a) ? (left * along[c]) / length : 0),
      );
      const allowed =
        !clipped ||
        factor.every(
          (row, j) =>
            mean[j] + dot(row, u) >= -1e-12 * (mean[j] + (1 + Math.hypot(...row)) * Math.hypot(...u)),
        );
      return left >= 0 && allowed ? dot(a, u) : 0;
    });
    return Math.max(...values);
  };
}

/** The most that normal·(θ − mean) is on the set of a radius. */
export function supportOf({ mean, factor, uncertainty }) {
  const { type, p, onlyPositive } = uncertainty;
  const floor = mean.map((value) => (onlyPositive ? value : Infinity));
  if (type === "ellipsoid") return ballSupport(factor, mean, onlyPositive);
  if (p === 2) return ballSupport(Matrix.eye(mean.length).to2DArray(), mean, onlyPositive);
  const best = (normal, points) => Math.max(0, ...points.map((point) => dot(normal, point)));
  const all = subsets(mean.length);
  if (p === 1) {
    // A vertex has some variables at their floor, and what is left of the radius on one more.
    const vertices = (radius, held) => {
      const left = radius - held.reduce((sum, j) => sum + floor[j], 0);
      const base = mean.map((_, j) => (held.includes(j) ? -floor[j] : 0));
      const moves = mean.flatMap((_, j) =>
        held.includes(j) ? [] : [base.with(j, left), base.with(j, -Math.min(left, floor[j]))],
      );
      return left >= 0 ? [base, ...moves] : [];
    };
    return (normal, radius) =>
      best(
        normal,
        all.flatMap((held) => vertices(radius, held)),
      );
  }
  const [negative, positive] = ["negative", "positive"].map((side) => uncertainty[side] ?? mean.map(() => 1));
  const corner = (radius, low) =>
    mean.map((_, j) => (low.includes(j) ? -Math.min(radius * negative[j], floor[j]) : radius * positive[j]));
  return (normal, radius) =>
    best(
      normal,
      all.map((low) => corner(radius, low)),
    );
}

const exponentOf = ({ uncertainty }) => (uncertainty.type === "ellipsoid" ? 2 : 1);

/** The flexibility index: Infinity if nothing limits, and -1 if the mean is infeasible. */
export function referenceIndex(plain) {
  const halfSpaces = project(plain);
  if (halfSpaces.some(({ slack }) => slack < 0)) return -1;
  const support = supportOf(plain);
  const crosses = ({ normal, slack }, radius) =>
    support(normal, radius) > slack + 1e-11 * Math.hypot(...normal) * (1 + radius / 100);
  let best = 1e5;
  for (const halfSpace of halfSpaces) {
    if (!crosses(halfSpace, best * (1 - 1e-9))) continue;
    let low = 0;
    while (best - low > 1e-12 * (1 + best)) {
      if (crosses(halfSpace, (low + best) / 2)) best = (low + best) / 2;
      else low = (low + best) / 2;
    }
  }
  return best === 1e5 ? Infinity : best < 1e-7 ? 0 : best ** exponentOf(plain);
}

function worstRatio(halfSpaces, reachOf) {
  const ratios = halfSpaces.map(({ normal, slack, give }) => {
    const excess = reachOf(normal) - slack;
    return give > 0 ? excess / give : excess > 1e-9 * Math.hypot(1, ...normal) ? Infinity : -Infinity;
  });
  return ratios.reduce((most, ratio) => Math.max(most, ratio), -Infinity);
}

export function referencePsi(plain, point) {
  const deviation = point.map((value, j) => value - plain.mean[j]);
  return worstRatio(project(plain), (normal) => dot(normal, deviation));
}

export function referenceChi(plain, scale) {
  const support = supportOf(plain);
  return worstRatio(project(plain), (normal) => support(normal, scale ** (1 / exponentOf(plain))));
}

/** A plain model as the library takes it. `units` multiplies each row, and each recourse variable's column. */
export function toModel({ mean, factor, rows, uncertainty }, units = {}) {
  const k = rows[0]?.b.length ?? 0;
  return {
    random: mean.map((value, j) => ({ name: `t${j}`, mean: value })),
    recourse: Array.from({ length: k }, (_, j) => `w${j}`),
    constraints: rows.map(({ a, b, rhs, equality }, i) => {
      const unit = units.rows?.[i] ?? 1;
      const terms = [
        ...a.map((value, j) => [`t${j}`, value * unit]),
        ...b.map((value, j) => [`w${j}`, value * unit * (units.columns?.[j] ?? 1)]),
      ];
      return { terms: Object.fromEntries(terms), sense: equality ? "==" : "<=", rhs: rhs * unit };
    }),
    covariance: factor.map((row) => factor.map((other) => dot(row, other))),
    uncertainty,
  };
}
