// Seeded dense models. They have no structure to exploit, so their size sets how hard they are.
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { dice } from "./small-models.ts";

export function denseModel({ random, recourse, rows, seed = 1 }) {
  const generator = xoroshiro128plus(seed);
  generator.jump();
  const between = (low, high) => Math.round(100 * (low + (high - low) * uniformFloat64(generator))) / 100;
  const t = Array.from({ length: random }, (_, j) => `t[${j + 1}]`);
  const z = Array.from({ length: recourse }, (_, j) => `z[${j + 1}]`);
  return {
    random: t.map((name) => ({ name, mean: 0, stdDev: between(0.5, 2) })),
    recourse: z,
    constraints: Array.from({ length: rows }, () => ({
      terms: Object.fromEntries([...t, ...z].map((name) => [name, between(-1, 1)])),
      sense: "<=",
      rhs: between(5, 10),
    })),
  };
}

/** One of several shapes: few random variables, few controls, or neither. Some means are near 0. */
export function seededDenseModel(seed) {
  const [random, recourse, rows] = dice(-seed).pick([
    [3, 8, 40],
    [5, 12, 50],
    [8, 8, 40],
    [12, 6, 30],
    [20, 3, 60],
    [30, 5, 30],
  ]);
  const model = denseModel({ random, recourse, rows, seed });
  for (const [j, variable] of model.random.entries()) variable.mean = (j % 4) / 3;
  return model;
}

/** A model whose bounds stay apart for hours. */
export function hardModel() {
  return denseModel({ random: 40, recourse: 25, rows: 90 });
}
