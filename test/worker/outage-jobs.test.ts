// All the branch outages of a grid, as a job that fans out over child instances.
import { expect, test } from "vitest";
import { planJob } from "../../functions/jobs/job-parts.ts";
import { JOB_CALL_LIMITS, JOB_LIMITS, STUDY_LIMITS } from "../../functions/limits.ts";
import { formatModelText, importModel, scenarios } from "../../shared/index.ts";
import { wordyStudy } from "../soak/extremes.ts";
import { eventually, useJobWorker } from "./jobs-support.ts";
import { problemOf, untimed } from "./support.ts";

/** A ring of twelve buses with chords and three plants, and a thirteenth bus on a spur. */
function gridFile() {
  const ring = Array.from({ length: 12 }, (_, at) => at + 1);
  const lines = [
    ...ring.map((bus) => [bus, (bus % 12) + 1]),
    [1, 5],
    [2, 8],
    [4, 10],
    [6, 11],
    [3, 9],
    [7, 13],
  ];
  const table = (name, rows) => `mpc.${name} = [\n${rows.map((row) => `${row.join(" ")};`).join("\n")}\n];`;
  return [
    "mpc.version = '2';\nmpc.baseMVA = 100;",
    table(
      "bus",
      [...ring, 13].map((bus) => [
        bus,
        bus === 1 ? 3 : 1,
        20 + ((7 * bus) % 15),
        0,
        0,
        0,
        1,
        1,
        0,
        230,
        1,
        1.1,
        0.9,
      ]),
    ),
    table(
      "gen",
      [1, 6, 9].map((bus) => [bus, 0, 0, 0, 0, 1, 100, 1, 170 + 5 * bus, 0]),
    ),
    table(
      "branch",
      lines.map(([from, to], at) => [
        from,
        to,
        0,
        0.05 + 0.01 * (at % 7),
        0,
        70 + 4 * (at % 5),
        0,
        0,
        0,
        0,
        1,
      ]),
    ),
  ].join("\n");
}

const api = useJobWorker();
const { model } = importModel(gridFile(), { spread: 0.1, outages: "branches" });
const STUDY = { call: "scenarios", model };
/** The base case and 18 outages. With no `budget`, each may take a whole step, and so is a part. */
const TOTAL = 19;
const expected = untimed(await scenarios(model));

const statusesOf = (id, parts) =>
  Promise.all(parts.map((part) => api.probe(`instance/${part ? `${id}-${part}` : id}`)));
const PARTS = [...Array(TOTAL).keys()];
const triesOf = (id) =>
  Array.from({ length: TOTAL }, (_, part) => api.steps(id).filter((name) => name === `part ${part}`).length);
/** One try of each part, but for these. */
const onceExcept = (tries) => Object.assign(Array(TOTAL).fill(1), tries);
const reaches = (id, done) =>
  eventually(async () => expect((await api.get(id)).progress).toEqual({ done, total: TOTAL }));

async function expectLibraryResult(id) {
  const job = await api.ended(id);
  expect(job).toMatchObject({ status: "complete", progress: { done: TOTAL, total: TOTAL } });
  expect(untimed(job.result)).toEqual(expected);
}

test("the job equals the library's result, and each part is computed once, by an instance of its own", async () => {
  expect(new Set(expected.scenarios.map(({ index }) => index)).size).toBeGreaterThan(10);
  expect(expected.scenarios.at(-1).status).toBe("infeasible-mean");
  const id = await api.start(STUDY);
  await expectLibraryResult(id);
  await eventually(async () => expect(await statusesOf(id, PARTS)).toEqual(Array(TOTAL).fill("complete")));
  expect(triesOf(id)).toEqual(onceExcept({}));
  const instances = api.logs().flatMap((line) => line.match(`^instance (${id}\\S*) part \\d+$`)?.[1] ?? []);
  expect(new Set(instances).size).toBe(TOTAL);
});

test.each([33, 34, 67, 700, STUDY_LIMITS.scenarios])(
  "no part of a full study of %i scenarios has more than one call's budget",
  async (total) => {
    const many = { ...model, scenarios: Array.from({ length: total }, (_, at) => ({ name: `s${at}` })) };
    const { parts } = await planJob({ ...STUDY, model: many, options: {}, notes: [] }, async () => null);
    const share = Math.min(JOB_CALL_LIMITS.budget, STUDY_LIMITS.budget / total);
    expect(Math.ceil(total / parts) * share).toBeLessThanOrEqual(JOB_CALL_LIMITS.budget);
  },
);

test("a result that is larger than an RPC message is merged and served whole", async () => {
  const wordy = wordyStudy(140, 1000);
  const { result } = await api.ended(await api.start({ ...STUDY, model: wordy }));
  const text = JSON.stringify(untimed(result));
  expect(text.length).toBeGreaterThan(32 * 2 ** 20);
  expect(text === JSON.stringify(untimed(await scenarios(wordy, { budget: STUDY_LIMITS.budget })))).toBe(
    true,
  );
});

test("so it does from the text form, with samples, and two to a part on a budget that runs out", async () => {
  const options = { samples: 50, seed: 3, budget: 40_000 };
  const { result } = await api.ended(await api.start({ ...STUDY, model: formatModelText(model), options }));
  expect(result.status).toBe("limit");
  expect(untimed(result)).toEqual(untimed(await scenarios(model, options)));
});

test("so it does after steps have failed, and only those are repeated", async () => {
  await api.mishaps({
    "start children": { fail: 1 },
    "start next": { fail: 2 },
    "part 3": { fail: 2 },
    "part 8": { fail: 1 },
  });
  const id = await api.start(STUDY);
  await expectLibraryResult(id);
  await eventually(() => expect(triesOf(id)).toEqual(onceExcept({ 3: 3, 8: 2 })));
});

test("so it does after a restart in the middle, which loses and repeats no finished part", async () => {
  // These hold up parts 9, 13, 16 and 17, which follow in their lanes. Part 5 is stored, but its step has not ended.
  await api.mishaps({
    "part 1": { stall: "before" },
    "part 5": { stall: "after" },
    "part 8": { stall: "before" },
  });
  const id = await api.start(STUDY);
  await reaches(id, TOTAL - 6);
  await eventually(async () =>
    expect(await statusesOf(id, [0, 11, 12, 14, 15, 18])).toEqual(Array(6).fill("complete")),
  );
  await api.restart();
  await expectLibraryResult(id);
  await eventually(() => expect(triesOf(id)).toEqual(onceExcept({ 1: 2, 5: 2, 8: 2 })));
});

test("cancelling ends the children, and deletes the model and the finished parts", async () => {
  const stalled = [1, 2, 3, 4, 5, 6, 7, 8].map((part) => [`part ${part}`, { stall: "before" }]);
  await api.mishaps(Object.fromEntries(stalled));
  const id = await api.start(STUDY);
  await eventually(() => expect(triesOf(id).slice(0, 10)).toEqual([1, 1, 1, 1, 1, 1, 1, 1, 1, 0]));
  expect(await api.cancel(id)).toMatchObject({ status: "cancelled", progress: { done: 1, total: TOTAL } });
  expect(await statusesOf(id, PARTS.slice(1, 9))).toEqual(Array(JOB_LIMITS.lanes).fill("terminated"));
  expect(await api.probe(`store/pieces/${id}`)).toEqual([]);
});

test("a child that keeps failing fails the job", async () => {
  await api.mishaps({ "part 4": { fail: 99 } });
  expect(await api.ended(await api.start(STUDY))).toMatchObject({ status: "failed", result: null });
});

test("no scenario gets more than one step's budget", async () => {
  const two = { ...model, scenarios: model.scenarios.slice(0, 2) };
  const { result } = await api.ended(await api.start({ ...STUDY, model: two, options: { budget: 1e12 } }));
  expect(result.notes.join()).toContain(`capped at ${2 * JOB_CALL_LIMITS.budget}`);
});

test("a model with no scenarios, or too many, is refused at once", async () => {
  const post = (scenarios) => api.post("jobs", { ...STUDY, model: { ...model, scenarios } });
  expect((await problemOf(post(undefined), 422)).detail).toContain("no scenarios");
  const many = Array.from({ length: STUDY_LIMITS.scenarios + 1 }, (_, at) => ({ name: `s${at}` }));
  expect((await problemOf(post(many), 413)).detail).toContain("scenarios");
});
