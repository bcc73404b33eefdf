import { expect, test } from "vitest";
import { SOLVER_MEMORY_BYTES } from "../../functions/limits.ts";
import { HEAT_EXCHANGER as model, problemOf, resultOf, untimed, useWorker } from "./support.ts";

const api = useWorker({ main: "test/worker/probe.ts" });
const memory = () => resultOf(api.send("probe/memory"));
const expectSolved = async () =>
  expect((await resultOf(api.post("solve", { model }))).index).toBeCloseTo(3.60036, 5);

test("requests that arrive together at a cold Worker are all served", async () => {
  await Promise.all(Array.from({ length: 16 }, expectSolved));
});

test.each([
  ["inside HiGHS", 100_000],
  ["while a model is copied in", 1_000_000],
])("the memory cap, reached %s, fails one request, and a fresh instance serves the next", async (_, size) => {
  const fresh = await memory();
  await resultOf(api.send("probe/lp/25000"));
  expect(await memory()).toBeGreaterThan(fresh);
  expect(await memory()).toBeLessThanOrEqual(SOLVER_MEMORY_BYTES);

  const [problem] = await Promise.all([
    problemOf(api.send(`probe/lp/${size}`), 422),
    expectSolved(),
    expectSolved(),
  ]);
  expect(problem).toMatchObject({ code: "solver", detail: expect.stringContaining("ran out of memory") });
  await expectSolved();
  expect(await memory()).toBe(fresh);
  await expect
    .poll(api.logs)
    .toContainEqual(expect.stringContaining(`lp/${size} failed. HiGHS ran out of memory`));
});

test("the memory that one call made HiGHS take is not kept from the next", async () => {
  const fresh = await memory();
  await resultOf(api.send("probe/lp/25000"));
  await expectSolved();
  expect(await memory()).toBe(fresh);
});

test("requests that were ended in the middle of a solve leave nothing to the next", async () => {
  const fresh = await memory();
  const expected = await resultOf(api.post("center", { model }));
  // On one instance, their models would add up to more than its cap.
  for (let ended = 0; ended < 6; ended++) await resultOf(api.send("probe/abandon"));
  // The first needs no LP, and the second finds that it does.
  await expectSolved();
  expect(untimed(await resultOf(api.post("center", { model })))).toEqual(untimed(expected));
  expect(await memory()).toBe(fresh);
});

test("an unforeseen error is logged with its route and its place, and its message is kept from everyone", async () => {
  expect((await problemOf(api.send("probe/fault"), 500)).detail).not.toContain("secret");
  await expect
    .poll(() => api.logs().join("\n"))
    .toMatch(/GET \/api\/v1\/probe\/fault failed with an unexpected TypeError\.\n +at .*readConstraint/);
  expect(api.logs().join()).not.toContain("secret");
});

test("a caller's own mistake is not logged", async () => {
  await problemOf(api.post("rank", { model: { ...model, constraints: ["secret <= 1"] } }), 422);
  await problemOf(api.send("rank"), 405);
  expect(api.logs().join()).not.toContain("rank");
});
