// npm run trials:design -- [COUNT] [FIRST SEED] [plants | grids]
//
// Designs many models with fixed charges, prints each answer that enumeration contradicts, and then the counts.
import { answersOf } from "./charge-trial.ts";

const [count = 10_000, first = 1] = process.argv.slice(2, 4).map(Number);
const counts = { wrong: 0, limit: 0, optimal: 0, unreachable: 0, work: 0 };
for (let seed = first; seed < first + count; seed++) {
  for await (const { status, work, fault } of answersOf(process.argv[4] ?? "plants", seed)) {
    counts[status]++;
    counts.work += work;
    if (fault) console.log(fault);
  }
}
console.log(counts);
process.exitCode = counts.wrong + counts.limit > 0 ? 1 : 0;
