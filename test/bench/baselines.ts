// What FlexIndex is measured against, each on the same HiGHS build. Building the program is timed; parsing is not.

import { Work } from "../../shared/engine/core/work.ts";
import { Sampler } from "../../shared/engine/sampling/sampler.ts";
import { Frame } from "../../shared/engine/sets/frame.ts";

/** Collects columns and rows, and hands them to HiGHS. */
class Program {
  columns = [];
  rows = [];

  column({ lower = -Infinity, upper = Infinity, cost = 0, integer = false } = {}) {
    return this.columns.push({ lower, upper, cost, integer }) - 1;
  }

  row(entries, lower, upper) {
    this.rows.push({ entries: entries.filter(([, value]) => value !== 0), lower, upper });
  }

  /** Gives `use` a HiGHS model that minimises the cost. */
  with(highs, use) {
    const { columns, rows } = this;
    const starts = [0];
    for (const { entries } of rows) starts.push(starts.at(-1) + entries.length);
    const entries = rows.flatMap((row) => row.entries);
    const shape = { numCols: columns.length, numRows: rows.length };
    const data = {
      ...shape,
      colCost: columns.map(({ cost }) => cost),
      colLower: columns.map(({ lower }) => lower),
      colUpper: columns.map(({ upper }) => upper),
      rowLower: rows.map(({ lower }) => lower),
      rowUpper: rows.map(({ upper }) => upper),
      matrix: {
        format: "csr",
        ...shape,
        starts,
        indices: entries.map(([j]) => j),
        values: entries.map(([, value]) => value),
      },
      ...(columns.some(({ integer }) => integer) && {
        integrality: columns.map(({ integer }) => Number(integer)),
      }),
    };
    return highs.withModel(data, (model) => {
      model.options.set("output_flag", false);
      return use(model);
    });
  }
}

const entriesOf = ({ columns, values }) => columns.map((column, p) => [column, values[p]]);

/** For each variable, its coefficient in each row, against that row's multiplier. */
function transposed({ rows, names }, multipliers) {
  const byColumn = names.map(() => []);
  for (const [i, row] of rows.entries())
    for (const [j, value] of entriesOf(row)) byColumn[j].push([multipliers[i], value]);
  return byColumn;
}

/** The hyperbox index by the big-M KKT program of FlexibilityAnalysis.jl, with its default bound on slacks. */
export function bigM(highs, system) {
  const BOUND = 10_000;
  const { rows, names, mean, uncertainty } = system;
  const program = new Program();
  for (const _ of names) program.column();
  const index = program.column({ lower: 0, cost: 1 });
  const multipliers = rows.map(({ equality }) => program.column(equality ? {} : { lower: 0 }));
  for (const [i, row] of rows.entries()) {
    if (row.equality) {
      program.row(entriesOf(row), row.rhs, row.rhs);
      continue;
    }
    const slack = program.column({ lower: 0 });
    const active = program.column({ lower: 0, upper: 1, integer: true });
    program.row([...entriesOf(row), [slack, 1]], row.rhs, row.rhs);
    program.row(
      [
        [slack, 1],
        [active, BOUND],
      ],
      -Infinity,
      BOUND,
    );
    program.row(
      [
        [multipliers[i], 1],
        [active, -1],
      ],
      -Infinity,
      0,
    );
  }
  program.row(
    multipliers.filter((_, i) => !rows[i].equality).map((column) => [column, 1]),
    1,
    1,
  );
  for (const entries of transposed(system, multipliers).slice(mean.length)) program.row(entries, 0, 0);
  for (const [j, value] of mean.entries()) {
    program.row(
      [
        [j, 1],
        [index, uncertainty.negative[j]],
      ],
      value,
      Infinity,
    );
    program.row(
      [
        [j, 1],
        [index, -uncertainty.positive[j]],
      ],
      -Infinity,
      value,
    );
  }
  return program.with(highs, (model) => {
    model.run();
    return model.getObjectiveValue();
  });
}

/** The 1-norm index, by 2n warm LPs over the dual polytope. */
export function axisPrograms(highs, system) {
  const { rows, mean } = system;
  const program = new Program();
  const multipliers = rows.map(({ equality }) => program.column(equality ? {} : { lower: 0 }));
  const byColumn = transposed(system, multipliers);
  for (const entries of byColumn.slice(mean.length)) program.row(entries, 0, 0);
  const slackOf = (row) =>
    entriesOf(row).reduce((slack, [j, value]) => slack - value * (mean[j] ?? 0), row.rhs);
  program.row(
    rows.map((row, i) => [i, slackOf(row)]),
    -Infinity,
    1,
  );
  return program.with(highs, (model) => {
    let largest = 0;
    for (const sign of [1, -1]) {
      for (const entries of byColumn.slice(0, mean.length)) {
        for (const [column, value] of entries) model.changeColCost(column, -sign * value);
        model.run();
        largest = Math.max(largest, -model.getObjectiveValue());
        for (const [column] of entries) model.changeColCost(column, 0);
      }
    }
    return 1 / largest;
  });
}

/** Gives `use` a function for psi at a point, by an LP on the rows as written that is warm from its second use on. */
function withPsi(highs, { rows, names, mean }, use) {
  const program = new Program();
  for (const _ of names) program.column();
  const psi = program.column({ cost: 1 });
  for (const row of rows) {
    if (row.equality) program.row(entriesOf(row), row.rhs, row.rhs);
    else program.row([...entriesOf(row), [psi, -1]], -Infinity, row.rhs);
  }
  return program.with(highs, (model) =>
    use((point) => {
      model.changeColsBounds({ kind: "range", from: 0, to: mean.length - 1 }, point, point);
      model.run();
      return model.getObjectiveValue();
    }),
  );
}

/** Psi at the mean, by one cold LP. */
export function programAtMean(highs, system) {
  return withPsi(highs, system, (psiAt) => psiAt(system.mean));
}

/** The stochastic index of the library's own samples, by one warm LP for each. */
export function programPerSample(highs, system, samples, seed) {
  const frame = Frame.of(system.covariance);
  const sampler = new Sampler(seed, frame, null, new Work(highs, Infinity, Infinity));
  const u = new Float64Array(frame.dimension);
  return withPsi(highs, system, (psiAt) => {
    let feasible = 0;
    for (let sample = 0; sample < samples; sample++) {
      sampler.next(u);
      if (psiAt(frame.deviationOf(u).map((value, j) => value + system.mean[j])) <= 1e-5) feasible++;
    }
    return feasible / samples;
  });
}
