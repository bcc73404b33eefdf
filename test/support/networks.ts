// Seeded grids that look like real ones: a tree with loops, reactances over two decades, twin branches, limits on angles
// that repeat those on flows, and ratings that few branches come near. Also an LP on the rows as written, to judge by.
import { compileModel } from "../../shared/model/system.ts";
import { dice } from "./small-models.ts";

/** `random` of the loads are random, and the others fixed. No branch is rated below `rating`. */
export function networkModel({ buses, random = buses, seed = 1, rating = 260 }) {
  const { roll } = dice(seed);
  const all = Array.from({ length: buses }, (_, bus) => bus);
  const lines = all.slice(1).map((bus) => [roll(Math.max(0, bus - 12), bus - 1), bus]);
  for (const bus of all.slice(30)) if (bus % 2) lines.push([roll(0, bus - 2), bus]);
  for (const bus of all.slice(1)) if (bus % 17 === 0) lines.push(lines[bus]);
  const plants = all.filter((bus) => bus % 3 === 0);
  const step = Math.floor(buses / random);
  const loads = all.filter((bus) => bus % step === 0).slice(0, random);
  // Few random loads are large ones.
  const size = Math.ceil(step / 6);
  const reactances = lines.map(() => roll(1, 9) / 10 ** roll(1, 2));
  const balance = (bus) => {
    const flows = lines.map(([from, to], line) =>
      from === bus ? ` - f[${line}]` : to === bus ? ` + f[${line}]` : "",
    );
    return `${plants.includes(bus) ? `g[${bus}]` : "0"}${flows.join("")} == ${loads.includes(bus) ? `d[${bus}]` : roll(5, 30)}`;
  };
  return {
    random: loads.map((bus) => ({ name: `d[${bus}]`, mean: size * roll(10, 30), stdDev: size * roll(1, 4) })),
    recourse: plants.map((bus) => `g[${bus}]`),
    state: [...lines.map((_, line) => `f[${line}]`), ...all.map((bus) => `angle[${bus}]`)],
    constraints: [
      ...plants.map((bus) => `${roll(0, 1) * 10} <= g[${bus}] <= ${roll(20, 170)}`),
      ...lines.map((_, line) => `-${rating + roll(0, 200)} <= f[${line}] <= ${rating + roll(0, 200)}`),
      ...lines.map(([from, to]) => `-150 <= angle[${from}] - angle[${to}] <= 150`),
      ...lines.map(([from, to], line) => `${reactances[line]} f[${line}] == angle[${from}] - angle[${to}]`),
      ...all.map(balance),
      "angle[0] == 0",
    ],
  };
}

/** Gives `use` a function for how far the region goes along a direction from the mean, by a warm LP on the model's rows. */
export function withRays(highs, model, use) {
  const { rows, names, mean } = compileModel(model);
  // The last column is the distance t, and the last rows say that each random variable is its mean + t · direction.
  const lines = [
    ...rows,
    ...Array.from(mean, (rhs, j) => ({ columns: [j], values: [1], rhs, equality: true })),
  ];
  const shape = { numCols: names.length + 1, numRows: lines.length };
  const starts = [0];
  for (const { columns } of lines) starts.push(starts.at(-1) + columns.length);
  const data = {
    ...shape,
    colCost: [...names.map(() => 0), -1],
    colLower: [...names.map(() => -Infinity), 0],
    colUpper: [...names.map(() => Infinity), 1e6],
    rowLower: lines.map(({ rhs, equality }) => (equality ? rhs : -Infinity)),
    rowUpper: lines.map(({ rhs }) => rhs),
    matrix: {
      format: "csr",
      ...shape,
      starts,
      indices: lines.flatMap(({ columns }) => columns),
      values: lines.flatMap(({ values }) => values),
    },
  };
  return highs.withModel(data, (program) => {
    program.options.set("output_flag", false);
    return use((direction) => {
      for (const [j, value] of direction.entries())
        program.changeCoefficient(rows.length + j, names.length, -value);
      program.run();
      return program.getModelStatus() === highs.constants.modelStatus.optimal
        ? -program.getObjectiveValue()
        : -1;
    });
  });
}
