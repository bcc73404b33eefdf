// The playground's offer to continue in the browser.
import { expect, onTestFinished, test } from "vitest";
import { exampleRequest } from "../../functions/example-requests.ts";
import { EDGE_LIMITS } from "../../functions/limits.ts";
import { CALL_NAMES, CALLS } from "../../shared/analyses/table.ts";
import * as exported from "../../shared/index.ts";
import { shareFragment } from "../../site/widget/share.ts";
import { hardModel } from "../support/hard.ts";
import { demand, HEAT_EXCHANGER } from "./models.ts";
import { choose, events, modelText, settled, shown, useStage, violations } from "./stage.ts";

const library = { ...exported };
const stage = useStage();
const WAIT = { timeout: 60_000 };
const offer = (page) => page.getByRole("button", { name: "Continue in this browser" });
const untimed = (result) =>
  JSON.parse(JSON.stringify(result, (key, value) => (key === "solutionTime" ? undefined : value)));

async function playground(model, analysis = "solve", options = {}) {
  const text = typeof model === "string" ? model : library.formatModelText(model);
  const page = await stage.open(
    `${stage.url}/playground/${await shareFragment({ text, analysis, options })}`,
  );
  await settled(page);
  return page;
}

async function show(page, state) {
  await page
    .locator("flexibility-solver")
    .evaluate((solver, state) => Object.assign(solver, { state }) && 0, state);
}

/** Takes the offer, and gives the result. */
async function proceed(page) {
  await offer(page).waitFor();
  const before = (await events(page, "result", 0)).length;
  await offer(page).click();
  const result = (await events(page, "result", before + 1)).at(-1);
  await settled(page);
  return result;
}

test("an answer or a wrong model gets no offer, and loads no solver", async () => {
  const page = await playground(demand(90));
  expect(await offer(page).count()).toBe(0);
  await show(page, { text: "x <= 1" });
  await events(page, "error");
  expect(await offer(page).count()).toBe(0);
  const fetched = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
  expect(fetched.filter((name) => /wasm|engine-thread/.test(name))).toEqual([]);
});

test("without the API, every analysis gives the library's result, and its picture", async () => {
  const page = await playground(demand(90));
  // A route would turn the cache off, and each call would download the solver.
  const devtools = await page.context().newCDPSession(page);
  onTestFinished(() => devtools.send("Network.setBlockedURLs", { urls: [] }).then(() => {}));
  await devtools.send("Network.enable");
  await devtools.send("Network.setBlockedURLs", { urls: ["*/api/v1/*"] });
  for (const name of CALL_NAMES.filter((name) => CALLS[name].form)) {
    const { model, options } = exampleRequest(name);
    await show(page, { text: library.formatModelText(model), analysis: CALLS[name].route, options });
    await expect.poll(() => shown(page), WAIT).toContain("could not be reached");
    expect(untimed(await proceed(page)), name).toEqual(untimed(await library[name](model, options)));
    expect(await page.locator(".fx-figure").textContent(), name).not.toContain("There is no picture");
    expect(await offer(page).count()).toBe(0);
  }
  expect(await events(page, "securitypolicyviolation", 0)).toEqual([]);
});

test("a model that is too large for the API is solved, from the keyboard, and drawn", async () => {
  const size = EDGE_LIMITS.random + 1;
  const random = Array.from({ length: size }, (_, at) => ({ name: `d${at}`, mean: 0, stdDev: 1 }));
  const page = await playground({ random, constraints: ["d0 + d1 <= 4", "d500 <= 5"] });
  expect(await shown(page)).toContain("Too large");
  expect(await violations(page)).toEqual([]);
  await offer(page).press("Enter");
  expect((await events(page, "result"))[0].index).toBeCloseTo(8, 6);
  await settled(page);
  expect(await page.locator(".fx-axis").allTextContents()).toEqual(["d0", "d1"]);
  expect(await page.locator(".fx-text:focus").count()).toBe(1);
  await expect.poll(() => page.workers().length, WAIT).toBe(0);
});

test("more samples than the API takes are drawn", async () => {
  const samples = EDGE_LIMITS.samples + 1;
  const page = await playground(demand(90), "stochastic", { samples });
  expect(await proceed(page)).toMatchObject({ samples, value: expect.closeTo(0.9772, 2) });
});

test("a call that ended in `limit` is finished, after a first try that could not load the solver", async () => {
  const page = await playground(HEAT_EXCHANGER, "solve", { budget: 0 });
  await page.route("**/engine-thread*", (route) => route.abort(), { times: 1 });
  await offer(page).click();
  expect((await events(page, "error"))[0].detail).toContain("could not be started in this browser");
  expect(await proceed(page)).toMatchObject({ status: "optimal", index: expect.closeTo(3.60036, 5) });
});

test("a long call shows its bounds, and cancelling ends its thread and keeps the page", async () => {
  const page = await playground(hardModel(), "solve", { budget: 0 });
  const [text, before] = [await modelText(page), await shown(page)];
  await offer(page).click();
  await page.getByText(/^Solving here, \d+ s: index between [\d.]+ and [\d.]+$/).waitFor(WAIT);
  expect(await offer(page).count()).toBe(0);
  await page.getByRole("button", { name: "Cancel" }).click();
  await expect.poll(() => page.workers().length, WAIT).toBe(0);
  expect([await modelText(page), await shown(page)]).toEqual([text, before]);
  expect(await offer(page).count()).toBe(1);
  expect(await page.locator("#offer").innerText()).toMatch(/When it was cancelled: index between [\d.]+ and/);
  expect([await events(page, "result"), await events(page, "error", 0)]).toMatchObject([[{}], []]);
});

test("a result from the browser outlasts Ctrl+Enter, another analysis and a reload", async () => {
  const page = await playground(HEAT_EXCHANGER, "solve", { budget: 0 });
  const result = await proceed(page);
  const again = async (step: () => Promise<unknown>) => {
    await step();
    await settled(page);
    // Its time shows that it was not computed anew.
    expect((await events(page, "result")).at(-1)).toEqual(result);
    expect(await offer(page).count()).toBe(0);
  };
  await again(() => page.keyboard.press("Control+Enter"));
  await choose(page, "Analysis", "Ranking");
  await again(() => choose(page, "Analysis", "Flexibility index"));
  await again(() => page.reload());
});

test("a call in the browser goes on through Ctrl+Enter and another analysis, until it is stopped", async () => {
  const page = await playground(hardModel(), "solve", { budget: 0 });
  const progress = page.getByText(/^Solving here, \d+ s: index between/);
  await offer(page).click();
  await progress.waitFor(WAIT);
  const threads = page.workers();
  await page.keyboard.press("Control+Enter");
  await choose(page, "Analysis", "Feasibility");
  await page.getByText("Flexibility index is still being solved").waitFor();
  await page.getByRole("combobox", { name: "Analysis" }).selectOption("solve");
  await progress.waitFor();
  expect(page.workers().map((thread) => thread === threads[0])).toEqual([true]);
  await choose(page, "Analysis", "Feasibility");
  await page.getByRole("button", { name: "Stop" }).click();
  await expect.poll(() => page.workers().length, WAIT).toBe(0);
  expect(await page.locator("#notice").innerText()).toMatch(/was stopped.*index between/s);
});
