// Seeded design problems with a box, as numbers for the vertex program and as models.
import { dice, smallModel } from "../support/small-models.ts";

const list = (length, entry) => Array.from({ length }, (_, position) => entry(position));

/** A small model, often degenerate or with an infeasible mean, in which design variables help, hurt and tie. */
export function smallDesign(seed, integers = 0) {
  const { roll, pick } = dice(seed + 1e6);
  const { mean, rows } = smallModel(seed);
  const design = list(roll(1, 4), () => ({
    cost: pick([1, 1, 2, 3, 0.25, 70]),
    integer: roll(0, 99) < integers,
    ...pick([{}, {}, {}, { upper: 3 }, { upper: 40 }, { lower: -2 }, { lower: 1, upper: 9 }]),
  }));
  const effects = ({ equality }) =>
    design.map(() => (equality ? pick([0, 0, 0, 0, 1, -1]) : pick([0, 0, 1, 1, 1, 2, 0.5, 7, -0.5])));
  const deviations = () => mean.map(() => pick([0, 1, 1, 2, 3]));
  return {
    variants: [{ mean, rows: rows.map((row) => ({ ...row, e: effects(row) })) }],
    design,
    uncertainty: {
      type: "hyperbox",
      negative: deviations(),
      positive: deviations(),
      onlyPositive: roll(0, 2) === 0,
    },
  };
}

/**
 * A meshed DC grid whose lines and generators can all be enlarged. It has no reference bus, a redundant overall
 * balance, and rows and costs in units that differ by up to a million.
 */
export function gridDesign(seed, integers = 0) {
  const { roll, pick } = dice(seed);
  const [buses, loads, generators] = [roll(9, 14), 5, 3];
  const lines = [...list(buses, (i) => [i, (i + 1) % buses]), ...list(4, (i) => [i, i + roll(2, 5)])];
  const width = buses + generators;
  const design = list(lines.length + generators, () => ({
    cost: pick([1, 2.5, 40, 900]),
    integer: roll(0, 99) < integers,
  }));
  const mean = list(loads, () => roll(20, 90));
  const rows = [];
  const add = (a, b, rhs, variable, equality = false) => {
    const unit = pick([1, 1, 1e-3, 1e3]);
    const e = design.map(({ integer }, j) => (j !== variable ? 0 : integer ? 12 : 1));
    const [p, q, r] = [a, b, e].map((part) => part.map((value) => value * unit));
    rows.push({ a: p, b: q, e: r, rhs: rhs * unit, equality });
  };
  const none = mean.map(() => 0);
  const flows = lines.map(([from, to]) => {
    const susceptance = pick([2, 5, 16, 250]);
    return list(width, (j) => susceptance * (Number(j === from) - Number(j === to)));
  });
  for (const [l, flow] of flows.entries()) {
    const limit = roll(25, 90);
    for (const sign of [1, -1])
      add(
        none,
        flow.map((value) => sign * value),
        limit,
        l,
      );
  }
  for (let g = 0; g < generators; g++) {
    add(
      none,
      list(width, (j) => -Number(j === buses + g)),
      0,
    );
    add(
      none,
      list(width, (j) => Number(j === buses + g)),
      roll(70, 160),
      lines.length + g,
    );
  }
  for (let bus = 0; bus < buses; bus++) {
    const out = (j) =>
      lines.reduce(
        (sum, [from, to], l) => sum + flows[l][j] * (Number(from === bus) - Number(to === bus)),
        0,
      );
    add(
      list(loads, (j) => Number(bus === 2 * j)),
      list(width, (j) => (j < buses ? out(j) : -Number(bus === 1 + 3 * (j - buses)))),
      0,
      undefined,
      true,
    );
  }
  add(
    mean.map(() => 1),
    list(width, (j) => -Number(j >= buses)),
    0,
    undefined,
    true,
  );
  const deviations = mean.map((value) => value / pick([5, 10]));
  return {
    variants: [{ mean, rows }],
    design,
    uncertainty: { type: "hyperbox", negative: deviations, positive: deviations },
  };
}

function constraintOf({ a, b, e, rhs, equality }) {
  const terms = [
    ...a.map((value, j) => [`t${j}`, value]),
    ...b.map((value, j) => [`w${j}`, value]),
    ...e.map((value, j) => [`d${j}`, -value]),
  ];
  return {
    terms: Object.fromEntries(terms.filter(([, value]) => value !== 0)),
    sense: equality ? "==" : "<=",
    rhs,
  };
}

/** A small problem with two more variants, in each of which a row has changed and the mean has moved. */
export function withOutages(seed, integers = 0) {
  const problem = smallDesign(seed, integers);
  const { roll } = dice(seed + 2e6);
  const [{ mean, rows }] = problem.variants;
  const outages = list(2, () => {
    const at = roll(0, rows.length - 1);
    const changed = { ...rows[at], rhs: rows[at].rhs + roll(-2, 5), e: rows[at].e.toReversed() };
    return { mean: mean.map((value) => value + roll(0, 1)), rows: rows.with(at, changed) };
  });
  return { ...problem, variants: [...problem.variants, ...outages] };
}

export function modelOf({ variants, design, uncertainty }) {
  const [{ mean, rows }] = variants;
  const scenarios = variants.map((variant, v) => ({
    name: `variant ${v}`,
    mean: Object.fromEntries(variant.mean.map((value, j) => [`t${j}`, value])),
    remove: rows.flatMap((row, i) => (variant.rows.includes(row) ? [] : [i + 1])),
    add: variant.rows.filter((row) => !rows.includes(row)).map(constraintOf),
  }));
  return {
    random: mean.map((value, j) => ({ name: `t${j}`, mean: value })),
    recourse: rows[0].b.map((_, j) => `w${j}`),
    design: design.map((variable, j) => ({ name: `d${j}`, ...variable })),
    constraints: rows.map(constraintOf),
    uncertainty,
    ...(variants.length > 1 && { scenarios }),
  };
}
