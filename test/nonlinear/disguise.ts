// A linear model in disguise: each recourse variable w becomes a function of a new one z, which rises with z and may
// also depend on the random variables. Both models have the same feasible region, and the same psi.
import { toModel } from "../support/reference.ts";
import { dice, smallModel } from "../support/small-models.ts";

/** Each takes every value from −30 to 30 for z within its range, whatever the random variable t is. */
const CHANGES = [
  [(z) => `${z} + 0.05*${z}^3`, -12, 12],
  [(z) => `exp(${z}) - 40`, 0, 5],
  [(z) => `20*log(${z})`, 0.05, 20],
  [(z) => `20*sqrt(${z}) - 45`, 0.1, 25],
  [(z) => `50 - 200/${z}`, 1.5, 30],
  [(z) => `${z} + 0.2*${z}*abs(${z})`, -20, 20],
  [(z) => `4*${z} + sin(${z})`, -15, 15],
  [(z) => `logmean(${z}, 30) - 50`, 0.5, 500],
  [(z, t) => `${z}*(2 + cos(${t}/4))`, -60, 60],
  [(z, t) => `${z}^3/50 + ${z} + sin(${t}/3)`, -15, 15],
];

const sum = (coefficients, nameOf) => coefficients.map((value, j) => `${value}*(${nameOf(j)})`);

/** The linear model of a seed, with its recourse within ±30, and its disguise. Null if it has no recourse. */
export function disguised(seed) {
  const plain = smallModel(seed);
  const { pick, roll } = dice(-seed);
  const [{ a, b }] = plain.rows;
  if (b.length === 0) return null;
  const limits = b.flatMap((_, j) =>
    [1, -1].map((sign) => ({
      a: a.map(() => 0),
      b: b.map((_, k) => sign * Number(j === k)),
      rhs: 30,
      equality: false,
    })),
  );
  const rows = [...plain.rows, ...limits];
  const linear = toModel({ ...plain, rows });
  const changes = b.map(() => pick(CHANGES));
  const recourse = changes.map(([change], j) => change(`w${j}`, `t${roll(0, a.length - 1)}`));
  const constraints = rows.map((row) => {
    const terms = [...sum(row.a, (j) => `t${j}`), ...sum(row.b, (j) => recourse[j])];
    return `${terms.join(" + ")} ${row.equality ? "==" : "<="} ${row.rhs}`;
  });
  const ranges = changes.map(([, low, high], j) => `${low} <= w${j} <= ${high}`);
  return { linear, nonlinear: { ...linear, constraints: [...constraints, ...ranges] } };
}
