import type { CallName } from "../analyses/table.ts";

/** The examples of `--help`, by command. Each is the text after `flexindex <command>`. */
export const EXAMPLES: Record<CallName | "convert", string[]> = {
  solve: [
    "model.json",
    "model.json --set hyperbox --deviation 10 --json",
    "plant.lp --random random.csv",
    "plant.mps --data history.csv",
    "grid.m --spread 0.1",
  ],
  rank: ["model.json --max-ranks 3"],
  stochastic: ["model.json --samples 100000 --seed 7"],
  feasibility: ["model.json --check", 'model.json --point "T[1]=600,T[2]=390"'],
  center: ["model.json --only-positive"],
  flexibilityTest: ["model.json --scale 2 --check"],
  slice: ['model.json --variables "T[2],T[4]" --at critical --json'],
  convert: ["grid.m --spread 0.1 --output grid.json", "model.json --to text"],
};
