// npm run bench:methods -- [FOLDER...] [--only PATTERN] [--without METHOD] [--seeds N] [--first SEED]
//
// What each method of the linear engine is worth. It solves seeded plants, meshes and dense models, and the cases and
// grids in the folders, and then again without each method in turn. It reads no clock.
import { loadChecks } from "../support/cases.ts";
import { seededDenseModel } from "../support/hard.ts";
import { meshModel } from "../support/meshes.ts";
import { leaveOut, STARTS } from "../support/methods.ts";
import { plantModel, plantRecipe } from "../support/plants.ts";
import { dice } from "../support/small-models.ts";
import { gridsIn, HARD, modelIn, setsOf } from "./power-grids.ts";
import { call, figure, flags, folders, isWanted, printMethods, record, table } from "./timing.ts";

const SEEDED_BUDGET = 2e6;
const BUDGET = 1e7;
const SETS = [
  { type: "ellipsoid" },
  { type: "pnorm", p: "inf" },
  { type: "pnorm", p: 2, onlyPositive: true },
  { type: "pnorm", p: 1, onlyPositive: true },
];

function seeded(family, share, modelOf) {
  return Array.from({ length: Math.ceil(share * flags.seeds) }, (_, position) => {
    const seed = Number(flags.first) + position;
    const model = { uncertainty: SETS[seed % SETS.length], ...modelOf(seed) };
    return { family, name: `${family} ${seed}`, model, options: { budget: SEEDED_BUDGET } };
  });
}

const rows = [
  ...seeded("Plants", 1, (seed) => ({
    uncertainty: { type: "ellipsoid" },
    ...plantModel(plantRecipe(seed)),
  })),
  ...seeded("Meshes", 0.25, (seed) => meshModel(dice(-seed).pick([14, 24, 40, 60]), seed)),
  ...seeded("Dense", 0.5, seededDenseModel),
  ...folders
    .flatMap((folder) => loadChecks(folder))
    .filter((check) => ["solve", "design"].includes(check.call))
    .map((check) => ({ ...check, name: check.title, family: check.call === "solve" ? "Cases" : "Designs" })),
  ...gridsIn(folders)
    .filter(({ buses }) => !HARD.has(buses))
    .flatMap(({ file, buses }) =>
      Object.entries(setsOf(modelIn(file))).map(([set, model]) => ({
        family: "Grids",
        name: `${buses} buses, ${set}`,
        model,
      })),
    ),
].filter(({ name }) => isWanted(name));

/** The outcome of a row, and the methods that worked on it. */
async function run({ call: name = "solve", model, options }) {
  const before = structuredClone(record);
  const { status, work } = await call(name, model, { budget: BUDGET, ...options });
  const used = [...record.keys()].filter(
    (method) => record.get(method).work > (before.get(method)?.work ?? 0),
  );
  return { open: status === "limit", work, used };
}

const all = new Map();
for (const row of rows) all.set(row, await run(row));
printMethods();

const families = Map.groupBy(rows, ({ family }) => family);
const printRow = table([
  "Without",
  ...[...families].map(([family, { length }]) => `${family} (${length})`),
  "It helps most",
]);
const count = (own, outcomes) => own.filter((row) => outcomes.get(row).open).length;
printRow(["", ...[...families.values()].map((own) => `${count(own, all)} open`), ""]);
for (const method of [...record.keys()].filter((name) => !STARTS.includes(name))) {
  const restore = leaveOut([method]);
  const outcomes = new Map();
  for (const [row, outcome] of all)
    outcomes.set(row, outcome.used.includes(method) ? await run(row) : outcome);
  restore();
  const ratio = (row) => outcomes.get(row).work / all.get(row).work;
  const meanRatio = (own) => Math.exp(own.reduce((sum, row) => sum + Math.log(ratio(row)), 0) / own.length);
  const most = rows.reduce((a, b) => (ratio(b) > ratio(a) ? b : a));
  printRow([
    method,
    ...[...families.values()].map((own) => `${count(own, outcomes)} open, ×${meanRatio(own).toFixed(2)}`),
    `${most.name}, ×${figure(ratio(most))}`,
  ]);
}
