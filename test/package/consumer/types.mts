import { configureSolver, createClient, FlexibilityModel, type Model, solve } from "flexindex";
import * as light from "flexindex/client";
import wasm from "flexindex/highs.wasm";

configureSolver({ wasm });

const model: Model = { random: [{ name: "a", mean: 0, stdDev: 1 }], constraints: ["a <= 1"] };
export const index: number | null = (await solve(model, { gap: 1e-9 })).index;
export const samples: number = (await createClient("https://example.org").stochastic(model)).samples;

export const levels: number = (await light.createClient("https://example.org").rank(model)).ranks.length;

const built = new FlexibilityModel();
export const one: number = built.getValue(built.addRecourse("z"));
export const row: number[] = built.getValue(built.addRandom("T", { mean: [1, 2] }));
export const grid: number[][] = built.getValue(built.addState("y", [2, 3]));
export const names: string[][] = built.addRandom("w", { shape: [2, 2], mean: (i, j) => i + j });

// @ts-expect-error: the option is `maxRanks`, and is one of `rank`.
await solve(model, { ranks: 3 });
// @ts-expect-error: a mean is a number.
await solve({ random: [{ name: "a", mean: "0" }], constraints: [] });
