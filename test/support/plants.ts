// Seeded models of ordinary plants, with 12 to 48 random variables: too many half-spaces to list, and many near ties.
// Each is built around an operating point with room to spare, so that its mean is feasible.
import { dice } from "./small-models.ts";

const range = (length) => Array.from({ length }, (_, position) => position);
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const typed = (value) => Number(value.toPrecision(3));

/** A model in the making. `outlets` holds the rows of its demands, which a further source could help to meet. */
function draft(seed) {
  const { roll, pick } = dice(seed);
  const plant = { pick, roll, randoms: [], recourse: [], rows: [], outlets: [] };
  const between = (low, high) => typed(low + ((high - low) * roll(0, 1e6)) / 1e6);
  const row = (terms, sense, rhs = 0) =>
    plant.rows[plant.rows.push({ terms: Object.fromEntries(terms), sense, rhs }) - 1];
  const within = (terms, low, high) => {
    if (low !== undefined) row(terms, ">=", typed(low));
    if (high !== undefined) row(terms, "<=", typed(high));
  };
  return {
    ...plant,
    between,
    row,
    within,
    some: (list, count) =>
      list
        .map((item) => [roll(0, 1e6), item])
        .sort(([a], [b]) => a - b)
        .slice(0, count)
        .map(([, item]) => item),
    random(mean, share) {
      const name = `r${plant.randoms.length}`;
      plant.randoms.push({ name, mean: typed(mean), stdDev: typed(mean * share) });
      return name;
    },
    control(low, high) {
      const name = `z${plant.recourse.length}`;
      plant.recourse.push(name);
      within([[name, 1]], low, high);
      return name;
    },
    /** Flows that must add up to a random demand. */
    demand(terms, mean, share, sense = "==", rhs = 0) {
      plant.outlets.push({ mean, row: row([...terms, [this.random(mean, share), -1]], sense, rhs) });
    },
    ramp(now, before, most) {
      if (before) within([...each([now]), ...each([before], -1)], -most, most);
    },
  };
}

const each = (names, coefficient = 1) => names.filter(Boolean).map((name) => [name, coefficient]);

/** Products that can each be made in three ways, from shared resources. */
function planning(plant, size) {
  const { between, roll } = plant;
  const resources = range(Math.round(0.4 * size)).map(() => ({ terms: [], load: 0 }));
  for (const _ of range(size - resources.length)) {
    const mean = between(50, 200);
    const routes = range(3).map(() => [plant.control(0), between(0.8, 1)]);
    plant.demand(routes, mean, 0.15, ">=");
    for (const [route, gain] of routes) {
      for (const resource of plant.some(resources, roll(2, 4))) {
        const use = between(0.2, 3);
        resource.terms.push([route, use]);
        resource.load += (use * mean) / gain / 3;
      }
    }
  }
  for (const { terms, load } of resources)
    plant.row([...terms, [plant.random((load || 100) * between(1.1, 1.5), 0.05), -1]], "<=");
}

/** Products in stock over several periods, made on one line whose rate changes slowly. */
function inventory(plant, size) {
  const { between, pick } = plant;
  const products = pick([1, 2, 3]);
  const line = range(Math.floor(size / products)).map(() => []);
  let load = 0;
  for (const _ of range(products)) {
    const [mean, share, use, pace] = [
      between(40, 100),
      between(0.08, 0.2),
      between(0.5, 2),
      between(0.15, 0.4),
    ];
    load += use * mean;
    let [made, stock] = [];
    for (const period of line) {
      const [making, left] = [plant.control(0), plant.control(0.1 * mean, 1.5 * mean)];
      const terms = [...each([making, stock]), [left, -1]];
      plant.demand(terms, mean * between(0.85, 1.15), share, "==", stock ? 0 : -typed(0.8 * mean));
      plant.ramp(making, made, pace * mean);
      period.push([making, use]);
      [made, stock] = [making, left];
    }
  }
  const capacity = load * between(1.2, 1.5);
  for (const period of line) plant.within(period, undefined, capacity);
}

/** A slow generator and a battery with losses, under a daily load. */
function storage(plant, size) {
  const { between } = plant;
  const [most, power, energy] = [between(120, 140), between(15, 30), between(50, 120)];
  const [pace, gain] = [between(6, 15), between(0.85, 0.96)];
  let [before, stored] = [];
  for (const hour of range(size)) {
    const [output, level] = [plant.control(30, most), plant.control(0, energy)];
    const [charge, discharge] = [plant.control(0, power), plant.control(0, power)];
    const load = 90 + 25 * Math.sin((Math.PI * hour) / 12);
    plant.demand([...each([output, discharge]), [charge, -1]], load, between(4, 8) / load);
    const change = [[level, 1], [charge, -gain], [discharge, 1 / gain], ...each([stored], -1)];
    plant.row(change, "==", stored ? 0 : energy / 2);
    plant.ramp(output, before, pace);
    [before, stored] = [output, level];
  }
}

/** Feeds that are mixed into products, whose qualities, in very different units, must stay within ranges. */
function blending(plant, size) {
  const { between } = plant;
  const products = Math.min(8, Math.round(0.375 * size));
  const units = [100, 0.003, 12, 1000].slice(0, plant.roll(2, 4));
  const feeds = range(Math.min(16, size - products)).map(() => ({
    qualities: units.map((unit) => unit * between(0.1, 1)),
    flows: range(products).map(() => plant.control(0)),
    load: 0,
  }));
  for (const product of range(products)) {
    const mean = between(150, 250);
    const recipe = feeds.map(() => between(0.2, 1));
    plant.demand(each(feeds.map(({ flows }) => flows[product])), mean, 0.1);
    for (const [f, feed] of feeds.entries()) feed.load += (mean * recipe[f]) / total(recipe);
    for (const [q, unit] of units.entries()) {
      const usual = total(feeds.map(({ qualities }, f) => qualities[q] * recipe[f])) / total(recipe);
      const above = (limit) =>
        feeds.map(({ flows, qualities }) => [flows[product], typed(qualities[q] - limit)]);
      plant.row(above(usual + unit * between(0.02, 0.05)), "<=");
      plant.row(above(usual - unit * between(0.02, 0.05)), ">=");
    }
  }
  for (const { flows, load } of feeds)
    plant.row([...each(flows), [plant.random(load * between(1.15, 1.35), 0.1), -1]], "<=");
}

/** Factories that ship through warehouses to customers. */
function supply(plant, size) {
  const { between } = plant;
  const factories = range(3 + Math.floor(size / 12)).map(() => ({ flows: [], load: 0 }));
  const warehouses = range(3 + Math.floor(size / 5)).map(() => ({ flows: [], load: 0 }));
  const ship = (sources, amount) =>
    plant.some(sources, 3).map((source) => {
      source.load += amount / 3;
      return source.flows[source.flows.push(plant.control(0, amount * between(0.6, 1.4))) - 1];
    });
  for (const _ of range(size - 2)) {
    const mean = between(20, 80);
    plant.demand(each(ship(warehouses, mean)), mean, between(0.1, 0.2));
  }
  for (const { flows, load } of warehouses.filter(({ load }) => load > 0)) {
    plant.row([...each(flows, -1), ...each(ship(factories, load), 0.98)], "==");
    plant.within(each(flows), undefined, load * between(1.2, 2));
  }
  for (const [f, { flows, load }] of factories.entries()) {
    const capacity = (load || 100) * between(1.3, 1.8);
    if (f < 2) plant.row([...each(flows), [plant.random(capacity, 0.08), -1]], "<=");
    else if (load > 0) plant.within(each(flows), undefined, capacity);
  }
}

/** A room and its walls, kept comfortable by a slow heater as the weather changes. Temperatures are in kelvin. */
function heating(plant, size) {
  const { between } = plant;
  const [leak, wall, lag] = [between(0.06, 0.12), between(0.15, 0.3), between(0.04, 0.1)];
  const [gain, band] = [between(3e-4, 6e-4), between(1, 2)];
  const usual = (15 * leak) / gain;
  const [most, pace] = [usual * between(1.4, 1.9), usual * between(0.15, 0.4)];
  let [before, air, mass] = [];
  for (const hour of range(size)) {
    const mean = 278 + 3 * Math.sin((Math.PI * hour) / 12);
    const outside = plant.random(mean, 2 / mean);
    const [heat, nextAir, nextMass] = [plant.control(0, most), plant.control(), plant.control()];
    plant.row([[nextAir, 1]], ">=", 294 - band);
    plant.row([[nextAir, 1]], "<=", 294 + band);
    const kept = [...each([air], leak + wall - 1), ...each([mass], -wall)];
    const terms = [...kept, [nextAir, 1], [outside, -leak], [heat, -gain]];
    const balance = plant.row(terms, "==", air ? 0 : 294 * (1 - leak));
    plant.outlets.push({ mean: 15 * leak, row: balance, sign: -1 });
    plant.row([[nextMass, 1], ...each([mass], lag - 1), ...each([air], -lag)], "==", air ? 0 : 294);
    plant.ramp(heat, before, pace);
    [before, air, mass] = [heat, nextAir, nextMass];
  }
}

/** Pumps that feed a looped network of pipes. Each pump has a tree of pipes that would meet the mean demand alone. */
function water(plant, size) {
  const { between, roll } = plant;
  const pumps = 2 + Math.floor(size / 4);
  const nodes = range(pumps + Math.round(1.5 * size)).map(() => ({ terms: [], own: 0, load: 0 }));
  for (const node of plant.some(nodes.slice(pumps), size)) node.load = node.own = between(25, 90);
  const pipe = (from, to, most) => {
    const flow = plant.control(roll(0, 3) ? -most : 0, most);
    from.terms.push([flow, -1]);
    to.terms.push([flow, 1]);
  };
  for (let at = nodes.length - 1; at >= pumps; at--) {
    const parent = nodes[at < 2 * pumps ? at - pumps : roll(0, at - 1)];
    pipe(parent, nodes[at], nodes[at].load * between(1.2, 1.8) + between(10, 40));
    parent.load += nodes[at].load;
  }
  for (const _ of range(size)) pipe(...plant.some(nodes, 2), between(25, 80));
  for (const [at, { terms, own, load }] of nodes.entries()) {
    if (at < pumps) terms.push([plant.control(0, load * between(1.2, 1.6) + 20), 1]);
    if (own) plant.demand(terms, own, between(0.1, 0.2));
    else plant.row(terms, "==");
  }
}

export const PLANTS = { planning, inventory, storage, blending, supply, heating, water };

const sides = (model, stretch) => model.random.map(({ stdDev }) => typed(stdDev * stretch()));

/** Each gives the fields that choose an uncertainty set. */
export const SETS = {
  ellipsoid: () => ({ uncertainty: { type: "ellipsoid" } }),
  box: (model) => ({
    uncertainty: { type: "hyperbox", negative: sides(model, () => 1), positive: sides(model, () => 1) },
  }),
  "uneven box": (model, { between }) => {
    const [negative, positive] = range(2).map(() => sides(model, () => between(0.3, 2)));
    return { uncertainty: { type: "hyperbox", negative, positive } };
  },
  correlated: ({ random }, { between }) => {
    const link = between(0.2, 0.8);
    return {
      random: random.map(({ name, mean }) => ({ name, mean })),
      covariance: random.map((a, i) => random.map((b, j) => a.stdDev * b.stdDev * link ** Math.abs(i - j))),
      uncertainty: { type: "ellipsoid" },
    };
  },
  "1-norm": () => ({ uncertainty: { type: "pnorm", p: 1 } }),
  "2-norm": () => ({ uncertainty: { type: "pnorm", p: 2 } }),
  "inf-norm": () => ({ uncertainty: { type: "pnorm", p: "inf" } }),
};

/**
 * `twist` is "plain"; "positive", for `onlyPositive` with some deviations so large that the set is clipped; or "solar",
 * which also adds two sources whose mean is 0, so that the mean is on the boundary.
 */
export function plantModel({ kind, size, set = "ellipsoid", twist = "plain", seed = 1 }) {
  const plant = draft(seed);
  PLANTS[kind](plant, twist === "solar" ? size - 2 : size);
  if (twist !== "plain" && kind !== "heating")
    for (const variable of plant.some(plant.randoms, 3)) variable.stdDev = typed(0.8 * variable.mean);
  for (const { mean, row, sign = 1 } of twist === "solar" ? plant.some(plant.outlets, 2) : []) {
    const [sun, used] = [`sun${plant.randoms.length}`, plant.control(0)];
    plant.randoms.push({ name: sun, mean: 0, stdDev: typed(0.15 * mean) });
    plant.row([...each([used]), ...each([sun], -1)], "<=");
    row.terms[used] = sign;
  }
  const plain = { random: plant.randoms, recourse: plant.recourse, constraints: plant.rows };
  const model = { ...plain, ...SETS[set](plain, plant) };
  return { ...model, uncertainty: { ...model.uncertainty, onlyPositive: twist !== "plain" } };
}

/** A recipe for `plantModel` from each seed. Seven seeds in a row give every kind, and 49 give it with every set. */
export function plantRecipe(seed) {
  const { pick } = dice(-seed);
  const [kinds, sets] = [Object.keys(PLANTS), Object.keys(SETS)];
  return {
    kind: kinds[seed % kinds.length],
    set: sets[Math.floor(seed / kinds.length) % sets.length],
    size: pick([12, 16, 24, 24, 36, 48]),
    twist: pick(["plain", "plain", "positive", "solar"]),
    seed,
  };
}
