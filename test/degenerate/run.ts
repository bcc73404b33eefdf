// npm run trials -- [COUNT] [FIRST SEED]
//
// Solves many disguised plants, prints each that is wrong or stays open, and then the counts.
import { runTrial, trialOf } from "./trial.ts";

const [count = 20_000, first = 1] = process.argv.slice(2).map(Number);
const counts = {
  wrong: 0,
  limit: 0,
  optimal: 0,
  unbounded: 0,
  "infeasible-mean": 0,
  "decided exactly": 0,
  work: 0,
};
for (let seed = first; seed < first + count; seed++) {
  const trial = trialOf(seed);
  const { result, disputed, fault } = await runTrial(trial);
  counts[result.status]++;
  counts.work += result.work;
  if (disputed) counts["decided exactly"]++;
  if (fault) counts.wrong++;
  if (!fault && result.status !== "limit") continue;
  const { kind, disguises, model } = trial;
  const verdict = fault
    ? `WRONG ${result.status}: ${fault}`
    : `limit ${JSON.stringify(result.bounds)} ${result.notes[0].slice(0, 24)}`;
  console.log(`${seed} ${kind}, ${model.uncertainty.type} (${disguises.join(", ")}): ${verdict}`);
}
console.log(counts);
process.exitCode = counts.wrong > 0 || counts.limit > count / 1000 ? 1 : 0;
