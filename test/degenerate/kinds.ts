// Seeded models of the kinds that engineers bring, with coefficients over six decades, and free of redundancy.
//
// A plant is { random, recourse, state, rows }, with rows of { terms, sense, rhs }. A row marked `gauge` only fixes a
// reference, such as an angle, on which nothing else depends.
import { Matrix, solve } from "ml-matrix";
import { dice } from "../support/small-models.ts";

export const list = (length, entry) => Array.from({ length }, (_, position) => entry(position));
const typed = (value, digits = 3) => Number(value.toPrecision(digits));

export function chance(seed) {
  const { roll, pick } = dice(seed);
  const between = (low, high) => low + ((high - low) * roll(0, 1e6)) / 1e6;
  const some = (items, count) =>
    items
      .map((item) => [between(0, 1), item])
      .sort(([a], [b]) => a - b)
      .slice(0, count)
      .map(([, item]) => item);
  return { roll, pick, between, some, decades: (low, high) => typed(10 ** between(low, high)) };
}

export function row(pairs, sense, rhs) {
  const terms = {};
  for (const [name, value] of pairs) terms[name] = (terms[name] ?? 0) + value;
  return { terms, sense, rhs };
}

const range = (pairs, low, high) => [row(pairs, ">=", typed(low)), row(pairs, "<=", typed(high))];
const solved = (matrix, rhs) => solve(new Matrix(matrix), Matrix.columnVector(rhs)).getColumn(0);

/** DC power flow, in angles alone or with a variable for each flow. */
function grid({ roll, between, some, decades }) {
  const buses = list(roll(6, 16), (bus) => bus);
  const ends = [
    ...buses.slice(1).map((bus) => [roll(Math.max(0, bus - 4), bus - 1), bus]),
    ...list(roll(2, buses.length >> 1), () => some(buses, 2)),
  ];
  const lines = ends.map(([from, to]) => ({ from, to, b: Math.round(decades(0, 6)) }));
  const loads = some(buses, roll(2, 5)).map((bus) => ({ bus, mean: typed(between(20, 90)) }));
  const plants = some(buses, roll(2, 5));
  const output = loads.reduce((sum, { mean }) => sum + mean, 0) / plants.length;
  const laplacian = list(buses.length, () => buses.map(() => 0));
  for (const { from, to, b } of lines)
    for (const i of [from, to]) for (const j of [from, to]) laplacian[i][j] += i === j ? b : -b;
  const net = buses.map(
    (i) => (plants.includes(i) ? output : 0) - (loads.find(({ bus }) => bus === i)?.mean ?? 0),
  );
  const angle = solved(
    laplacian.with(
      0,
      buses.map((bus) => Number(bus === 0)),
    ),
    net.with(0, 0),
  );
  const withFlows = roll(0, 2) === 0;
  const byAngles = ({ from, to, b }) => [
    [`a${from}`, b],
    [`a${to}`, -b],
  ];
  const flowOf = (line, l) => (withFlows ? [[`f${l}`, 1]] : byAngles(line));
  const balance = (bus) => [
    ...(plants.includes(bus) ? [[`p${bus}`, 1]] : []),
    ...loads.filter((load) => load.bus === bus).map(() => [`d${bus}`, -1]),
    ...lines.flatMap((line, l) => {
      const sign = Number(line.to === bus) - Number(line.from === bus);
      return sign ? flowOf(line, l).map(([name, value]) => [name, sign * value]) : [];
    }),
  ];
  return {
    random: loads.map(({ bus, mean }) => ({ name: `d${bus}`, mean, stdDev: typed(0.15 * mean) })),
    recourse: plants.map((bus) => `p${bus}`),
    state: [...buses.map((bus) => `a${bus}`), ...(withFlows ? lines.map((_, l) => `f${l}`) : [])],
    rows: [
      ...plants.flatMap((bus) => range([[`p${bus}`, 1]], 0, output * between(1.3, 2.5))),
      ...lines.flatMap((line, l) => {
        const limit =
          Math.abs(line.b * (angle[line.from] - angle[line.to])) * between(1.05, 1.6) + between(2, 20);
        return range(flowOf(line, l), -limit, limit);
      }),
      ...(withFlows ? lines.map((line, l) => row([...byAngles(line), [`f${l}`, -1]], "==", 0)) : []),
      ...buses.map((bus) => row(balance(bus), "==", 0)),
      { ...row([["a0", 1]], "==", 0), gauge: true },
    ],
  };
}

/** Separators in a row. Each passes its top on, may send its bottom back, and can purge. */
function flowsheet({ roll, pick, between, decades }) {
  const stages = list(roll(3, 6), (s) => ({ back: s > 0 && roll(0, 1) ? roll(0, s - 1) : -1 }));
  const random = list(roll(2, 3), (c) => {
    const mean = decades(-1, 2);
    return { name: `feed${c}`, mean, stdDev: typed(0.1 * mean) };
  });
  const rows = [];
  const flows = {};
  for (const [c, { mean }] of random.entries()) {
    const tops = stages.map(() => pick([0.001, 0.02, 0.4, 0.6, 0.9, 0.98, 0.999]));
    const share = (from, to) =>
      to === from + 1 ? tops[from] : stages[from].back === to ? 1 - tops[from] : 0;
    const through = solved(
      stages.map((_, to) => stages.map((_, from) => Number(from === to) - share(from, to))),
      stages.map((_, s) => (s === 0 ? mean : 0)),
    );
    for (const [s, top] of tops.entries()) {
      const [t, b, purge] = ["top", "bottom", "purge"].map((stream) => `${stream}${s}_${c}`);
      const returns = stages.flatMap(({ back }, from) => (back === s ? [[`bottom${from}_${c}`, -1]] : []));
      rows.push(
        ...range([[purge, 1]], 0, mean * between(0.005, 0.05)),
        row([[t, 1], [b, 1], [purge, 1], [s ? `top${s - 1}_${c}` : `feed${c}`, -1], ...returns], "==", 0),
        row(
          [
            [t, typed(1 - top)],
            [b, -top],
          ],
          "==",
          0,
        ),
      );
      Object.assign(flows, { [t]: top * through[s], [b]: (1 - top) * through[s] });
    }
  }
  for (const stream of stages.flatMap((_, s) => [`top${s}`, `bottom${s}`])) {
    const pairs = random.map((_, c) => [`${stream}_${c}`, 1]);
    rows.push(...range(pairs, 0, pairs.reduce((sum, [name]) => sum + flows[name], 0) * between(1.2, 2)));
  }
  const recourse = stages.flatMap((_, s) => random.map((_, c) => `purge${s}_${c}`));
  return { random, recourse, state: Object.keys(flows), rows };
}

/** A generator with a ramp limit and a battery, whose energy has other units than its power. */
function storage({ roll, between, decades }) {
  const hours = list(roll(3, 6), (t) => t);
  const [size, unit] = [decades(-1, 3), decades(-3, 3)];
  const [gain, loss] = [typed(between(0.8, 0.98) * unit), typed(between(1.02, 1.2) * unit)];
  const [power, ramp, full] = [between(0.1, 0.4), between(0.1, 0.4), unit * between(0.3, 1.5)].map(
    (x) => x * size,
  );
  const capacity = size * between(1.2, 1.6);
  return {
    random: hours.map((t) => ({
      name: `d${t}`,
      mean: typed(size * between(0.9, 1.1)),
      stdDev: typed(0.1 * size),
    })),
    recourse: hours.flatMap((t) => [`g${t}`, `in${t}`, `out${t}`]),
    state: hours.map((t) => `e${t}`),
    rows: hours.flatMap((t) => [
      ...range([[`g${t}`, 1]], 0.3 * size, capacity),
      ...range([[`in${t}`, 1]], 0, power),
      ...range([[`out${t}`, 1]], 0, power),
      ...range([[`e${t}`, 1]], t === hours.length - 1 ? 0.4 * full : 0, full),
      ...(t
        ? range(
            [
              [`g${t}`, 1],
              [`g${t - 1}`, -1],
            ],
            -ramp,
            ramp,
          )
        : []),
      row(
        [
          [`g${t}`, 1],
          [`out${t}`, 1],
          [`in${t}`, -1],
          [`d${t}`, -1],
        ],
        "==",
        0,
      ),
      row(
        [[`e${t}`, 1], [`in${t}`, -gain], [`out${t}`, loss], ...(t ? [[`e${t - 1}`, -0.995]] : [])],
        "==",
        t ? 0 : typed(full / 2),
      ),
    ]),
  };
}

/** A sparse LP with random right-hand sides. Many of its variables are open above, and many sit at a bound. */
function sparseProgram({ roll, pick, between, some, decades }) {
  const recourse = list(roll(10, 30), (j) => `x${j}`);
  const at = Object.fromEntries(recourse.map((name) => [name, roll(0, 3) ? decades(0, 2.5) : 0]));
  const rows = recourse.flatMap((name) => [
    row([[name, 1]], ">=", 0),
    ...(roll(0, 4) < 2 ? [row([[name, 1]], "<=", typed(at[name] * between(1.2, 3) + between(1, 9)))] : []),
  ]);
  const random = [];
  const [count, randomCount] = [Math.round(recourse.length * between(0.6, 0.9)), roll(2, 6)];
  for (let i = 0; i < count; i++) {
    const pairs = some(recourse, roll(3, 6)).map((name) => [
      name,
      pick([1, -1]) * (roll(0, 1) ? 1 : decades(-3, 3)),
    ]);
    const sense = pick(["<=", ">=", "<=", ">=", "=="]);
    const value = pairs.reduce((sum, [name, coefficient]) => sum + coefficient * at[name], 0);
    const room = { "<=": 1, ">=": -1, "==": 0 }[sense] * pick([0, 0.1, 0.4]) * (1 + Math.abs(value));
    const rhs = typed(value + room, 14);
    if (i >= randomCount) rows.push(row(pairs, sense, rhs));
    else {
      random.push({ name: `b${i}`, mean: rhs, stdDev: typed(1 + 0.05 * Math.abs(rhs)) });
      rows.push(row([...pairs, [`b${i}`, -1]], sense, 0));
    }
  }
  return { random, recourse, state: [], rows };
}

export const KINDS = { grid, flowsheet, storage, sparseProgram };
