// Seeded designs with fixed charges, written as engineers write them. A row is { terms, sense, rhs }, and `unless`, a whole
// variable with an M, adds M·(1 − that variable) to its right side. Every number is a short decimal.
import { dice } from "../support/small-models.ts";

const list = (length, entry) => Array.from({ length }, (_, position) => entry(position));
const short = (value) => Number(value.toPrecision(12));
const mapValues = (terms, map) =>
  Object.fromEntries(Object.entries(terms).map(([name, value]) => [name, map(value, name)]));
const row = (terms, rhs = 0, more = {}) => ({ terms, sense: "<=", rhs, ...more });

/** The set, and for the ellipsoid a factor of its covariance. */
function setFor({ roll, pick }, mean) {
  const spreads = () => mean.map((value) => short(value * pick([0.02, 0.1, 0.1, 0.15, 1])));
  const box = { type: "hyperbox", negative: spreads(), positive: spreads() };
  const norm = { type: "pnorm", p: pick([1, 2, "inf"]) };
  const mixing = pick([0, 0.5, -0.5]);
  return {
    uncertainty: { ...pick([box, box, { type: "ellipsoid" }, norm]), onlyPositive: roll(0, 4) === 0 },
    factor: spreads().map((spread, i) => mean.map((_, j) => spread * (j === i ? 1 : j < i ? mixing : 0))),
  };
}

/** The rows and design variables of a plant that makes `x` if it is `built`. */
function plantFor({ roll, pick }, p, { size: level, money, bigM }) {
  const [x, built, size, count] = ["x", "built", "size", "count"].map((stem) => stem + p);
  const amount = (choices) => short(level * pick(choices));
  const price = (choices) => short((money * pick(choices)) / level);
  const capacity = amount([0.5, 1, 1.2, 2, 3, 10, 30, 100]);
  const charge = short(money * pick([1, 2, 10, 10, 25, 50, 200, 1e4]));
  const kind = pick(["fixed", "fixed", "sized", "sized", "gated size", "gated size", "units", "closing"]);
  const design = [
    { name: built, cost: kind === "closing" ? -charge : charge, integer: true, upper: pick([1, 1, 1, 2]) },
  ];
  const rows = [row({ [x]: -1 })];
  const gate = row({ [x]: 1, [built]: -bigM() });
  if (kind === "closing") {
    design[0].upper = 1;
    return {
      design,
      rows: [...rows, row({ [x]: 1 }, capacity), row({ [x]: 1 }, 0, { unless: [built, bigM()] })],
    };
  }
  if (kind === "fixed") rows.push(gate, row({ [x]: 1 }, roll(0, 19) ? capacity : bigM()));
  else if (kind === "units") {
    design.push({ name: count, cost: short(money * pick([1, 3, 7.5])), integer: true, upper: roll(2, 4) });
    rows.push(
      row({ [x]: 1, [count]: -amount([0.3, 0.5, 1, 4]) }),
      pick([gate, row({ [count]: 1, [built]: -bigM() })]),
    );
  } else {
    const upper = pick([{}, {}, { upper: capacity }, { upper: bigM() }]);
    design.push({ name: size, cost: price([0.01, 1, 1, 3, 15, 500]), ...upper });
    rows.push(row({ [x]: 1, [size]: -pick([1, 1, 0.85]) }));
    rows.push(kind === "sized" ? gate : row({ [size]: 1, [built]: -bigM() }));
    if (roll(0, 2) === 0) rows.push(row({ [x]: 1 }, pick([capacity, bigM()])));
    const least = amount([0.3, 0.5, 2]);
    if (roll(0, 2) === 0)
      rows.push(
        pick([row({ [built]: least, [size]: -1 }), row({ [size]: -1 }, -least, { unless: [built, bigM()] })]),
      );
  }
  const turndown = amount([0.1, 0.3, 0.7]);
  if (roll(0, 4) === 0)
    rows.push(
      pick([row({ [built]: turndown, [x]: -1 }), row({ [x]: -1 }, -turndown, { unless: [built, bigM()] })]),
    );
  return { design, rows };
}

/** The same rows with copies, a sum of two, and other units. */
function disguised({ roll, pick }, rows) {
  const all = [...rows];
  if (roll(0, 3) === 0) all.push(pick(rows));
  const [a, b] = list(2, () => pick(rows));
  const isApart = Object.keys(a.terms).every((name) => !(name in b.terms));
  if (
    roll(0, 2) === 0 &&
    isApart &&
    [a, b].every(({ sense, unless }) => sense === "<=" && !unless) &&
    !(a.rhs && b.rhs)
  )
    all.push(row({ ...a.terms, ...b.terms }, a.rhs + b.rhs));
  const units = pick([[1], [1], [1, 1e-3, 1e3], [1, 0.3, 7, 3600]]);
  return all.map(({ terms, sense, rhs, unless }) => {
    const unit = pick(units);
    const times = (value) => short(value * unit);
    return {
      terms: mapValues(terms, times),
      sense,
      rhs: times(rhs),
      unless: unless && [unless[0], times(unless[1])],
    };
  });
}

/** Up to four plants that share up to two demands and a feed. */
export function plantsToBuild(seed) {
  const chance = dice(seed + 3e6);
  const { roll, pick } = chance;
  const size = pick([1, 1, 1, 0.01, 50, 300, 2e4]);
  const money = pick([1, 1, 1, 0.01, 1e3, 1e6]);
  const usual = 10 ** roll(2, 10);
  const bigM = () =>
    Math.min(1e10, Math.max(100 * size, pick([usual, usual, 3 * usual, 10 ** roll(3, 10), 999999])));
  const plants = list(pick([1, 2, 2, 3, 3, 4]), (p) => plantFor(chance, p, { size, money, bigM }));
  const design = plants.flatMap((plant) => plant.design);
  // Now and then no plant has a capacity, so that an M is all that limits the index.
  const isCapacity = ({ terms, rhs }) => rhs > 0 && Object.keys(terms).length === 1;
  const isBare = roll(0, 7) === 0;
  const rows = plants.flatMap((plant) => plant.rows).filter((one) => !(isBare && isCapacity(one)));
  const sum = (stem, weight) =>
    Object.fromEntries(plants.map((_, p) => [stem + p, weight(p)]).filter(([, value]) => value));
  const mean = list(Math.min(roll(1, 2), plants.length), () => short(size * pick([0.5, 1, 1, 1.1, 5])));
  for (const i of mean.keys()) {
    const yields = sum("x", (p) => -pick(p % mean.length === i ? [1, 1, 0.9, 1.5] : [0, 0, 0.4]));
    rows.push(row({ ...yields, [`t${i}`]: 1 }, 0, { sense: pick(["<=", "<=", "=="]) }));
  }
  if (roll(0, 3) === 0) {
    const more = roll(0, 1) ? { more: -1 } : {};
    if (more.more) design.push({ name: "more", cost: short((money * pick([0.5, 20])) / size) });
    rows.push(row({ ...sum("x", () => pick([1, 1.25, 2])), [`t${mean.length}`]: -1, ...more }));
    mean.push(short(size * pick([3, 12, 40])));
  }
  const logic = plants.length > 1 && pick(["", "", "either", "at most", "exactly", "needs", "not both"]);
  if (logic === "either") {
    design.push({ name: "first", cost: pick([0, money]), integer: true, upper: 1 });
    const leak = short(size * pick([0, 0, 0.3]));
    rows.push(row({ x0: 1, first: -bigM() }), row({ x1: 1 }, leak, { unless: ["first", bigM()] }));
  }
  const k = roll(1, Math.max(1, plants.length - 1));
  if (logic === "at most")
    rows.push(
      row(
        sum("built", () => 1),
        k,
      ),
    );
  if (logic === "exactly")
    rows.push(
      row(
        sum("built", () => 1),
        k,
        { sense: "==" },
      ),
    );
  if (logic === "needs") rows.push(row({ built1: 1, built0: -1 }));
  if (logic === "not both") rows.push(row({ x0: 1, built1: -usual }, 0, { unless: ["built0", usual] }));
  const base = { mean, rows: disguised(chance, rows) };
  const others = list(pick([0, 0, 0, 1, 3]), () => ({
    mean: mean.map((value) => short(value * pick([0.8, 1, 1.25]))),
    rows: roll(0, 1)
      ? base.rows
      : [...base.rows, row({ [`x${roll(0, plants.length - 1)}`]: 1 }, short(size * pick([0, 0.6])))],
  }));
  const charges = design.reduce((total, { cost, integer }) => total + (integer && roll(0, 2) ? cost : 0), 0);
  const set = setFor(chance, mean);
  return {
    variants: [base, ...others],
    recourse: plants.map((_, p) => `x${p}`),
    design,
    ...set,
    index: short(pick([0, 0.5, 1, 2, 2, 4, 10, 90]) * (set.uncertainty.type === "pnorm" ? size / 10 : 1)),
    maxCost: pick([0, 0, 1.2, 10, 10, 300, 3000].map((extra) => short(charges + extra * money)).concat(3e9)),
  };
}

/** A DC grid of 8 to 12 buses, with six lines and a generator that may be built, and a generator that may be enlarged. */
export function linesToBuild(seed) {
  const { roll, pick } = dice(seed + 4e6);
  const buses = roll(8, 12);
  const M = 10 ** roll(4, 10);
  const [design, rows, recourse] = [[], [], list(buses, (bus) => `angle${bus}`)];
  const balances = list(buses, () => ({}));
  const both = (terms, rest, rhs, more) => {
    for (const sign of [1, -1])
      rows.push(row({ ...mapValues(terms, (value) => sign * value), ...rest }, rhs, more));
  };
  for (let l = 0; l < buses + 5; l++) {
    const isNew = l >= buses - 1;
    const from = isNew ? roll(0, buses - 1) : l + 1;
    const to = isNew ? (from + roll(1, buses - 1)) % buses : roll(Math.max(0, l - 2), l);
    const [flow, built, susceptance, limit] = [`flow${l}`, `built${l}`, pick([2, 5, 16, 250]), roll(40, 150)];
    const ohm = { [flow]: 1, [`angle${from}`]: -susceptance, [`angle${to}`]: susceptance };
    recourse.push(flow);
    [balances[from][flow], balances[to][flow]] = [-1, 1];
    both({ [flow]: 1 }, {}, limit);
    if (!isNew) rows.push(row(ohm, 0, { sense: "==" }));
    else {
      design.push({ name: built, cost: roll(10, 90) * 1000, integer: true, upper: 1 });
      both({ [flow]: 1 }, { [built]: -pick([M, limit]) }, 0);
      both(ohm, {}, 0, { unless: [built, M] });
    }
  }
  design.push(
    { name: "plant", cost: 4e4, integer: true, upper: 1 },
    { name: "size", cost: 310 },
    { name: "more", cost: 850, upper: 90 },
  );
  recourse.push("old", "new");
  [balances[0].old, balances[roll(1, buses - 1)].new] = [1, 1];
  rows.push(
    row({ old: -1 }),
    row({ new: -1 }),
    row({ old: 1, more: -1 }, roll(90, 200)),
    row({ new: 1, size: -1 }),
  );
  rows.push(pick([row({ size: 1, plant: -M }), row({ new: 1, plant: -M })]));
  const mean = list(3, () => roll(25, 70));
  for (const i of mean.keys()) balances[buses - 1 - 2 * i][`t${i}`] = -1;
  for (const terms of [...balances, { old: 1, new: 1, t0: -1, t1: -1, t2: -1 }])
    rows.push(row(terms, 0, { sense: "==" }));
  const spreads = mean.map((value) => value / 10);
  return {
    variants: [{ mean, rows }],
    recourse,
    design,
    uncertainty: { type: "hyperbox", negative: spreads, positive: spreads },
    index: pick([1, 3, 6, 9]),
    maxCost: roll(4, 20) * 1e4,
  };
}

function constraintOf({ terms, sense, rhs, unless }) {
  if (!unless) return { terms, sense, rhs };
  const left = Object.entries(terms).map(
    ([name, value]) => `${value < 0 ? "-" : "+"} ${Math.abs(value)}*${name}`,
  );
  return `${left.join(" ")} ${sense} ${rhs} + ${unless[1]}*(1 - ${unless[0]})`;
}

export function chargedModel({ variants, recourse, design, uncertainty, factor }) {
  const [{ mean, rows }] = variants;
  const scenarios = variants.map((variant, v) => ({
    name: `variant ${v}`,
    mean: Object.fromEntries(variant.mean.map((value, j) => [`t${j}`, value])),
    add: variant.rows.slice(rows.length).map(constraintOf),
  }));
  return {
    random: mean.map((value, j) => ({ name: `t${j}`, mean: value })),
    recourse,
    design,
    constraints: rows.map(constraintOf),
    uncertainty,
    ...(factor && {
      covariance: factor.map((a) => factor.map((b) => a.reduce((sum, value, j) => sum + value * b[j], 0))),
    }),
    ...(variants.length > 1 && { scenarios }),
  };
}
