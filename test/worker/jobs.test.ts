import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { describe, expect, test, vi } from "vitest";
import { exampleRequest } from "../../functions/example-requests.ts";
import { jobSchema } from "../../functions/jobs/job-schema.ts";
import { BESIDE_JOB, BODY_LIMITS, EDGE_LIMITS, JOB_CALL_LIMITS, JOB_LIMITS } from "../../functions/limits.ts";
import { CALL_NAMES, CALLS } from "../../shared/analyses/table.ts";
import { callAsJob } from "../../shared/cli/remote.ts";
import * as exported from "../../shared/index.ts";
import { LOCAL_ORIGIN } from "../../site/examples/origin.ts";
import { denseModel, hardModel } from "../support/hard.ts";
import { ROOT } from "../support/worker.ts";
import { eventually, TOKEN, useJobWorker } from "./jobs-support.ts";
import { HEAT_EXCHANGER as model, problemOf, resultOf, untimed } from "./support.ts";

const library = { ...exported };
const api = useJobWorker();
const SOLVE = { call: "solve", model };
const MIB = 2 ** 20;

/** Runs Node among the example models, with the token in its environment. */
const node = (args: string[]) =>
  promisify(execFile)(process.execPath, args, {
    cwd: join(ROOT, "site/examples/models"),
    env: { ...process.env, FLEXINDEX_TOKEN: TOKEN },
  });

test.each(CALL_NAMES)("%s, as a job, gives the library's result", async (name) => {
  const { model, options } = exampleRequest(name);
  const call = CALLS[name].route;
  const response = await api.post("jobs", { call, model, options });
  const { id, progress, ...queued } = await resultOf(response, 202);
  expect(queued).toMatchObject({ call, status: "queued", result: null, problem: null });
  expect(response.headers.get("Location")).toBe(`/api/v1/jobs/${id}`);
  // A version 4 UUID has 122 random bits.
  expect(id).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);

  const job = await api.ended(id);
  jobSchema.strict().parse(job);
  expect(job).toMatchObject({ status: "complete", problem: null });
  expect([progress.done, job.progress]).toEqual([0, { done: progress.total, total: progress.total }]);
  expect(untimed(job.result)).toEqual(untimed(await library[name](model, options)));
});

test("a job's budget is above a request's, and is capped with a note", async () => {
  const notesAt = async (budget) =>
    (await api.ended(await api.start({ ...SOLVE, options: { budget } }))).result.notes;
  expect(await notesAt(10 * EDGE_LIMITS.budget)).toEqual([]);
  expect((await notesAt(1e12)).join()).toContain(`capped at ${JOB_CALL_LIMITS.budget}`);
});

describe("a wrong request", () => {
  test.each([
    ["an undeclared name", "solve", { model: { ...model, constraints: ["Qx <= 1"] } }, 422],
    ["a text that is no model", "solve", { model: "random a mean" }, 400],
    ["no covariance", "stochastic", { model: { ...model, covariance: undefined } }, 422],
    ["no set", "solve", { model: { ...model, covariance: undefined } }, 422],
    ["an unknown option", "rank", { model, options: { signal: {} } }, 422],
    ["an unknown constraint", "solve", { model, options: { inactive: ["cooler 9"] } }, 422],
    ["an unknown axis", "slice", { model, options: { variables: ["T[1]", "T[9]"] } }, 422],
    ["an unknown point", "feasibility", { model, options: { point: { "T[9]": 1 } } }, 422],
    [
      "too many constraints",
      "solve",
      { model: { ...model, constraints: Array(EDGE_LIMITS.constraints + 1).fill("x<=1") } },
      413,
    ],
  ])("with %s is refused at once, as by the call itself", async (_, call, request, status) => {
    expect(await problemOf(api.post("jobs", { call, ...request }), status)).toEqual(
      await problemOf(api.post(call, request), status),
    );
  });

  test.each([
    [{ model }, /names no call\. Set `call` to one of solve, rank, .*flexibility-test/],
    [{ call: "toString", model }, /There is no call `toString`/],
    [{ call: "solve" }, /no `model`\. Send `\{ "call": \.\.\., "model"/],
    [{ ...SOLVE, budget: 1 }, /Move it into `options`/],
    [{ ...SOLVE, token: 1 }, /only fields are `call`, `model` and `options`/],
    [[SOLVE], /not a JSON object/],
  ])("%# is told the shape of a job", async (request, message) => {
    expect((await problemOf(api.post("jobs", request), 422)).detail).toMatch(message);
  });

  test.each(["", "Bearer wrong", "Basic a token for the tests"])(
    "with the authorization '%s' gets 401",
    async (Authorization) => {
      const id = await api.start(SOLVE);
      for (const [method, route] of [
        ["POST", "jobs"],
        ["GET", `jobs/${id}`],
        ["DELETE", `jobs/${id}`],
      ]) {
        const response = await api.send(route, { method, headers: { Authorization } });
        expect(response.headers.get("WWW-Authenticate")).toBe("Bearer");
        await problemOf(response, 401);
      }
      expect((await api.ended(id)).status).toBe("complete");
    },
  );

  test("for an unknown job gets 404, and jobs cannot be listed", async () => {
    for (const method of ["GET", "DELETE"]) await problemOf(api.send("jobs/1' OR '1", { method }), 404);
    await problemOf(api.send("jobs"), 405);
    expect((await api.send("jobs/1", { method: "PUT" })).headers.get("Allow")).toBe(
      "GET, HEAD, DELETE, OPTIONS",
    );
  });
});

test("a model and a result that are each over 1 MiB pass whole, in pieces", async () => {
  // Each of these letters is one byte of the body, and two once stored.
  const names = Array.from({ length: 2400 }, (_, at) => `${"é".repeat(240)}${at}`);
  const large = {
    description: "é".repeat(BODY_LIMITS.bodyBytes / 4),
    random: [{ name: "d", mean: 1 }],
    recourse: names,
    constraints: names.map((name, at) => `${name} == d + ${at}`),
  };
  await api.mishaps({ "part 0": { stall: "before" } });
  const post = (route, request) => api.postRaw(Buffer.from(JSON.stringify(request), "latin1"), {}, route);
  const { id } = await resultOf(post("jobs", { call: "feasibility", model: large }), 202);
  const pieces = await api.probe(`store/pieces/${id}`);
  expect(pieces.reduce((sum, size) => sum + size)).toBeGreaterThan(3 * MIB);
  expect(Math.max(...pieces)).toBeLessThan(MIB);

  await api.mishaps({});
  const { result } = await api.ended(id);
  expect(Buffer.byteLength(JSON.stringify(result))).toBeGreaterThan(MIB);
  expect(untimed(result)).toEqual(untimed(await resultOf(post("feasibility", { model: large }))));
});

describe("a step", () => {
  test("that fails is tried again, and the steps before it are not", async () => {
    await api.mishaps({ "part 0": { fail: 2 }, merge: { fail: 1 } });
    const id = await api.start(SOLVE);
    expect((await api.ended(id)).result.index).toBeCloseTo(3.60036, 5);
    await eventually(() => expect(api.steps(id)).toEqual(["part 0", "part 0", "part 0", "merge", "merge"]));
  });

  test("that always fails ends the job, with a problem and a line in the log", async () => {
    await api.mishaps({ "part 0": { fail: 99 } });
    const id = await api.start(SOLVE);
    expect(await api.ended(id)).toMatchObject({
      status: "failed",
      result: null,
      problem: { status: 500, detail: expect.stringContaining("cpu_ms") },
    });
    await eventually(() => expect(api.logs().join()).toContain(`Job ${id} was given up`));
  });

  async function spoiled(request: string) {
    await api.mishaps({ "part 0": { stall: "before" } });
    const id = await api.start(SOLVE);
    await api.probe(`store/spoil/${encodeURIComponent(request)}`);
    await api.mishaps({});
    return api.ended(id);
  }

  test("whose call refuses the model is not tried again, and the job has that problem", async () => {
    const wrong = { model: { ...model, constraints: ["Qx <= 1"] } };
    const { id, status, problem } = await spoiled(JSON.stringify({ call: "solve", ...wrong }));
    expect([status, problem]).toEqual(["failed", await problemOf(api.post("solve", wrong), 422)]);
    expect(api.steps(id)).toEqual(["part 0"]);
  });

  test("with an unforeseen error is logged, but not with the error's message", async () => {
    const { id, problem } = await spoiled("a secret");
    await eventually(() =>
      expect(api.logs().join()).toContain(`job ${id} failed with an unexpected SyntaxError`),
    );
    expect(problem.detail + api.logs().filter((line) => !line.includes("probe/"))).not.toContain("secret");
  });

  test("whose instance the operator ends does not leave its job waiting", async () => {
    await api.mishaps({ "part 0": { stall: "before" } });
    const id = await api.start(SOLVE);
    await eventually(() => expect(api.steps(id)).toEqual(["part 0"]));
    await api.probe(`instance/${id}`, { method: "DELETE" });
    await api.probe("store/age/0");
    expect((await api.ended(id)).status).toBe("failed");
  });
});

test("a long job shows its bounds, lends its solver to small calls, and stops when it is cancelled", async () => {
  const id = await api.start({ call: "solve", model: hardModel(), options: { gap: 0 } });
  await eventually(async () => expect((await api.get(id)).progress.bounds.upper).toBeGreaterThan(0));
  const solvers = await api.probe("solvers");
  expect((await resultOf(api.post("center", exampleRequest("center")))).status).toBe("optimal");
  await resultOf(api.send("health"));
  expect(await api.probe("solvers")).toBe(solvers);
  expect((await api.get(id)).status).toBe("running");

  expect(await api.cancel(id)).toMatchObject({ status: "cancelled", result: null });
  expect(await api.probe(`instance/${id}`)).toBe("terminated");
  // Jobs take turns, so this one ends only if the other has stopped.
  expect((await api.ended(await api.start(SOLVE))).status).toBe("complete");
  expect((await api.get(id)).status).toBe("cancelled");
  expect(await api.probe(`store/pieces/${id}`)).toEqual([]);
});

describe("turns", () => {
  const padded = (characters: number) => ({ model: { ...model, description: "x".repeat(characters) } });
  const isPending = (promise) =>
    Promise.race([promise.then(() => false), api.probe("solvers").then(() => true)]);

  /** Takes the turn, and gives the function that gives it up. */
  async function holdTurn() {
    const logged = api.logs().length;
    const held = api.probe("turn", { method: "POST" });
    await eventually(() => expect(api.logs().slice(logged)).toContain("The turn is held."));
    return () => Promise.all([api.probe("turn", { method: "DELETE" }), held]);
  }

  test("come in the order of asking, and a long wait goes on in new steps, which uses up no tries", async () => {
    const giveUp = await holdTurn();
    const ids = [];
    for (let at = 0; at < JOB_LIMITS.running; at++) {
      ids.push(await api.start(SOLVE));
      await eventually(() => expect(api.steps(ids[at])).toContain("part 0"));
    }
    // More steps than a step has tries.
    await eventually(() => expect(api.steps(ids[0])).toContain("part 0, after wait 5"));
    expect((await api.get(ids[0])).status).toBe("queued");
    await giveUp();
    for (const id of ids) expect((await api.ended(id)).status).toBe("complete");
    expect(new Set(api.steps(ids[0])).size).toBe(api.steps(ids[0]).length);
    const served = () => api.logs().flatMap((line) => ids.filter((id) => line.startsWith(`done ${id} part`)));
    await eventually(() => expect(served()).toEqual(ids));
  });

  test("are awaited by calls that are large or long, and by no others", async () => {
    const giveUp = await holdTurn();
    const long = {
      model: denseModel({ random: 24, recourse: 12, rows: 50 }),
      options: { budget: 2 * BESIDE_JOB.budget },
    };
    expect(JSON.stringify(long).length).toBeLessThan(BESIDE_JOB.characters);
    const waiting = [api.post("solve", long), api.post("solve", padded(BESIDE_JOB.characters))];
    const small = await resultOf(api.post("rank", { model }));
    expect(untimed(small)).toEqual(untimed(await library.rank(model)));
    await problemOf(api.post("solve", { model, options: [] }), 422);
    expect(await Promise.all(waiting.map(isPending))).toEqual([true, true]);
    await giveUp();
    const [slow, large] = await Promise.all(waiting.map((response) => resultOf(response)));
    expect(slow.work).toBeGreaterThan(BESIDE_JOB.budget);
    expect(untimed(slow)).toEqual(untimed(await resultOf(api.post("solve", long))));
    expect(large.index).toBeCloseTo(3.60036, 5);
  });

  test("are not awaited by more bodies than there is room for", async () => {
    const giveUp = await holdTurn();
    const posted = [1, 2, 3].map(() => api.post("solve", padded(0.4 * BESIDE_JOB.waitingCharacters)));
    const refusal = await Promise.race(posted);
    expect(refusal.headers.get("Retry-After")).toBe("60");
    expect((await problemOf(refusal, 429)).detail).toContain("Send the request again");
    await giveUp();
    expect((await Promise.all(posted)).map(({ status }) => status).sort()).toEqual([200, 200, 429]);
  });

  test("pass on from a step that was ended by force", async () => {
    await api.probe("abandon-turn");
    expect((await api.ended(await api.start(SOLVE))).status).toBe("complete");
  });
});

test("a job whose solver fails in a request beside it is tried again", async () => {
  const id = await api.start({ call: "solve", model: hardModel(), options: { budget: 2e6 } });
  await eventually(async () => expect((await api.get(id)).progress.work).toBeGreaterThan(0));
  expect(await api.probe("spoil-solver")).toBe("solver");
  expect(await api.ended(id)).toMatchObject({ status: "complete", result: { status: "limit" } });
  expect(api.steps(id).slice(0, 2)).toEqual(["part 0", "part 0"]);
});

test("a job that has ended keeps only its result, until it is deleted", async () => {
  const { id, result } = await api.ended(await api.start(SOLVE));
  expect(await api.probe(`store/pieces/${id}`)).toEqual([JSON.stringify(result).length]);
  expect(await api.cancel(id)).toMatchObject({ status: "cancelled", result: null });
  expect(await api.probe(`store/pieces/${id}`)).toEqual([]);
});

test("no more jobs run than the limit, also when they arrive together", async () => {
  await api.mishaps({ "part 0": { stall: "before" } });
  const responses = await Promise.all(
    Array.from({ length: JOB_LIMITS.running + 1 }, () => api.post("jobs", SOLVE)),
  );
  const [refusal, ...accepted] = responses.toSorted((a, b) => b.status - a.status);
  expect(refusal.headers.get("Retry-After")).toBe("60");
  expect((await problemOf(refusal, 429)).detail).toContain("`jobsRunning`");
  const [first, ...ids] = await Promise.all(
    accepted.map(async (response) => (await resultOf(response, 202)).id),
  );
  await api.cancel(first);
  ids.push(await api.start(SOLVE));
  await api.mishaps({});
  for (const id of ids) expect((await api.ended(id)).status).toBe("complete");
});

test("no more jobs are kept than the limit", async () => {
  await api.probe(`store/fill/${JOB_LIMITS.kept}`);
  expect((await problemOf(api.post("jobs", SOLVE), 429)).detail).toContain("`jobsKept`");
  await api.probe("store/age/1");
  expect((await api.ended(await api.start(SOLVE))).status).toBe("complete");
});

test("a job is deleted when it expires, whether or not it has ended", async () => {
  const { id: ended } = await api.ended(await api.start(SOLVE));
  await api.mishaps({ "part 0": { stall: "before" } });
  const waiting = await api.start(SOLVE);
  await api.probe(`store/age/${JOB_LIMITS.hours - 1}`);
  expect((await api.get(ended)).status).toBe("complete");
  await api.probe("store/age/1");
  for (const id of [ended, waiting]) {
    await problemOf(api.send(`jobs/${id}`), 404);
    await eventually(async () => expect(await api.probe(`store/pieces/${id}`)).toEqual([]));
  }
});

describe("the client", () => {
  const client = () => library.createClient(api.url(), { token: TOKEN });

  test("starts a job, and follows it to its result", async () => {
    const seen = [];
    const job = await client().startJob("flexibilityTest", model, { scale: 2 });
    const result = await client().followJob(job, { onProgress: ({ done }) => seen.push(done) });
    expect(untimed(result)).toEqual(untimed(await library.flexibilityTest(model, { scale: 2 })));
    expect(seen.at(-1)).toBe(1);
    expect((await client().getJob(job.id)).result).toEqual(result);
  });

  test("throws a failed job's problem", async () => {
    await api.mishaps({ merge: { fail: 99 } });
    const error = await client()
      .followJob(await api.start(SOLVE))
      .catch((error) => error);
    expect(error).toBeInstanceOf(library.ApiError);
    expect(error).toMatchObject({
      status: 500,
      message: expect.stringContaining("A step of this job failed"),
    });
  });

  test("may stop following a job, which goes on until it is cancelled", async () => {
    await api.mishaps({ "part 0": { stall: "before" } });
    const job = await client().startJob("solve", model);
    const controller = new AbortController();
    const control = { signal: controller.signal, onProgress: () => controller.abort("enough") };
    await expect(client().followJob(job, control)).rejects.toBe("enough");
    expect((await client().getJob(job)).status).toBe("queued");
    expect((await client().cancelJob(job)).status).toBe("cancelled");
    await expect(client().followJob(job)).rejects.toThrow("was cancelled");
  });
});

describe("the command line, with --api", () => {
  const solve = (...flags: string[]) =>
    node([join(ROOT, "shared/cli/main.ts"), "solve", "heat-exchanger.json", "--api", api.url(), ...flags]);
  const lastJob = () =>
    api
      .logs()
      .findLast((line) => /^\S+ part 0$/.test(line))
      .split(" ")[0];

  test("prints the job's result, and deletes the job", async () => {
    const { stdout } = await solve("--json", "--inactive", "3");
    expect(JSON.parse(stdout).index).toBe((await library.solve(model, { inactive: [3] })).index);
    expect(await api.get(lastJob())).toMatchObject({ status: "cancelled", progress: { done: 1 } });
  });

  test("says where the token goes", async () => {
    vi.stubEnv("FLEXINDEX_TOKEN", "");
    await expect(callAsJob(api.url(), "solve", model, {}, {})).rejects.toMatchObject({
      outcome: "failure",
      message: expect.stringContaining("Set the environment variable FLEXINDEX_TOKEN"),
    });
  });

  test("cancels the job on Ctrl-C", async () => {
    await api.mishaps({ "part 0": { stall: "before" } });
    const logged = api.logs().length;
    const running = solve();
    await eventually(() => expect(api.logs().slice(logged).join()).toContain(" part 0"));
    running.child.kill("SIGINT");
    await expect(running).rejects.toMatchObject({ code: 130, stderr: "Cancelled.\n" });
    expect((await api.get(lastJob())).status).toBe("cancelled");
  });
});

test("the guide's code prints what its comments say", async () => {
  const page = readFileSync(join(ROOT, "site/src/content/docs/guide/jobs.mdx"), "utf8");
  const code = Array.from(page.matchAll(/^```ts\n(.*?)^```/gms), ([, fence]) => fence).join("");
  const { stdout } = await node([
    "--input-type=module-typescript",
    "--eval",
    code
      .replace(LOCAL_ORIGIN, api.url())
      .replace('"flexindex"', JSON.stringify(pathToFileURL(join(ROOT, "shared/api/client/client-entry.ts")))),
  ]);
  expect(stdout.trim().split("\n")).toEqual(
    Array.from(code.matchAll(/; \/\/ (.*)/g), ([, printed]) => printed),
  );
});
