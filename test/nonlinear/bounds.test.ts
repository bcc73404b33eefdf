// The bound that proves a box must hold at every point of it, for any expression and any set.
import { expect, test } from "vitest";
import { Work } from "../../shared/engine/core/work.ts";
import { Witness } from "../../shared/engine/nonlinear/proof/witness.ts";
import { Prover } from "../../shared/engine/nonlinear/prover.ts";
import { Geometry } from "../../shared/engine/nonlinear/search/geometry.ts";
import { Patch } from "../../shared/engine/nonlinear/search/patch.ts";
import { settingOf } from "../../shared/engine/nonlinear/setting.ts";
import { layoutOf } from "../../shared/engine/sets/set.ts";
import { compileModel } from "../../shared/model/system.ts";
import { dice } from "../support/small-models.ts";

function expression(depth, pick) {
  if (depth === 0) return pick(["a", "b", "c", "z", "x", "(a - 2*z)", "(b + 0.5*x)", "(c - a)"]);
  const [p, q] = [0, 1].map(() => expression(depth - 1, pick));
  return pick([
    `(${p} - 1.5*${q})`,
    `(${p}*${q})`,
    `(${p}*${q})`,
    `(${p}/(${q} + 4))`,
    `(${p})^${pick([2, 3])}`,
    `(${p} + 4)^${pick([1.7, "(-0.6)", "(b/3)"])}`,
    `${pick(["sin", "cos", "abs", "exp"])}(${p})`,
    `${pick(["log", "sqrt"])}(${p} + 4)`,
    `logmean(${p} + 4, ${q} + 5)`,
  ]);
}

/** The expression as JavaScript reads it, with the state x from its equality by bisection. */
function plainly(text) {
  const body = `const { sin, cos, abs, exp, log, sqrt } = Math, logmean = (p, q) => (p - q) / Math.log1p((p - q) / q);
    let x = 0;
    for (let step = 4; step > 1e-16; step /= 2) x -= Math.sign(x ** 3 + (2 + a * a) * x - b * z - c) * step;
    return ${text.replaceAll("^", "**")}`;
  return new Function("a", "b", "c", "z", body);
}

const SETS = [
  { type: "ellipsoid" },
  { type: "ellipsoid", onlyPositive: true },
  { type: "pnorm", p: 1 },
  { type: "pnorm", p: "inf" },
];

test("a box's bound holds at its points, and is close to the worst of them in small boxes", () => {
  let [compared, close] = [0, 0];
  for (let seed = 1; seed <= 250; seed++) {
    const { roll, pick } = dice(seed);
    const share = () => roll(0, 1e6) / 1e6;
    const text = expression(roll(1, 3), pick);
    const system = compileModel({
      random: ["a", "b", "c"].map((name) => ({ name, mean: 0.4 })),
      covariance: [
        [1, 0.5, 0],
        [0.5, 1, -0.3],
        [0, -0.3, 1],
      ],
      recourse: ["z"],
      state: ["x"],
      constraints: ["x^3 + (2 + a*a)*x == b*z + c", `${text} <= 0`],
      uncertainty: pick(SETS),
    });
    const work = new Work(null, Infinity, Infinity);
    const geometry = new Geometry(layoutOf(system, work), work);
    const { conditions, solver } = Prover.of(system, { ...settingOf(geometry, false), poles: false }, work);
    const size = pick([0.02, 0.2, 0.6]);
    const lo = Float64Array.from({ length: 3 }, () => share() - 0.6);
    const box = { lo, hi: lo.map((least) => least + size) };
    const radius = geometry.gauge(lo.map((least) => least + size * share()));
    if (!geometry.clip(box, radius)) continue;

    const patch = new Patch(geometry);
    patch.moveTo(box, radius);
    const x = geometry.place(patch.anchor, Float64Array.of(0, 0, 0, share(), 0));
    const gains = Array.from(x, (_, j) => patch.half.map((half) => (j === 3 ? half * (share() - 0.5) : 0)));
    const witness = new Witness(conditions, solver.chart, patch, work);
    if (!solver.chart.settle(x, false)) continue;
    solver.chart.build(x);
    let strain = Infinity;
    for (let round = 0; round < 8 && strain >= 1 && witness.enclose(x, gains); round++)
      strain = witness.strain(2);
    if (strain >= 1 || witness.forms.ranges.doubtful >= 0 || solver.chart.basic[0] !== 4) continue;
    witness.satisfies(-1e9);

    const f = plainly(text);
    let worst = -Infinity;
    for (let sample = 0; sample < 150; sample++) {
      const u = patch.within(
        box.lo.map((least, s) => least + pick([0, 1, share()]) * (box.hi[s] - least)),
        0.97,
      );
      if (u.some((value, s) => value < box.lo[s] || value > box.hi[s]) || geometry.gauge(u) > radius)
        continue;
      const z = u.reduce(
        (sum, value, s) => sum + (gains[3][s] * (value - patch.anchor[s])) / patch.half[s],
        x[3],
      );
      worst = Math.max(worst, f(...geometry.place(u, new Float64Array(3)), z) || -Infinity);
    }
    expect(witness.bounds[1], `seed ${seed}: ${text}`).toBeGreaterThanOrEqual(
      worst - 1e-12 * Math.abs(worst),
    );
    compared++;
    close += Number(witness.bounds[1] - worst < 0.01 * (1 + Math.abs(worst)));
  }
  expect(compared).toBeGreaterThan(120);
  expect(close).toBeGreaterThan(40);
});
