// The second step on a live example: its code follows an edit, and the edit is kept, taken away or taken back.
import { expect, test } from "vitest";
import { runModule } from "../../site/plugins/run-module.ts";
import { answerOf, edit, newPage, origin, solve, textOf, WAIT } from "./reader.ts";

const LANGUAGES = ["TypeScript", "curl", "Python"];
const enlarged = (text) => text.replace("pump <= 80", "pump <= 83");

async function open(path, id, prepare = undefined) {
  const page = await newPage({ permissions: ["clipboard-read", "clipboard-write"] });
  await prepare?.(page);
  await page.goto(path);
  const example = page.locator(`[data-example="${id}"]`);
  await answerOf(example);
  return { page, example };
}

const unfold = (example) => example.getByText("This call in").click();
const reset = (example) => example.getByRole("button", { name: /^(Undo r|R)eset$/ });

async function panelOf(example, name) {
  await example.getByRole("tab", { name }).click();
  return example.getByRole("tabpanel", { name });
}

/** Waits until a tab shows these words, and gives all that it shows. */
async function expectTab(example, name, words) {
  const panel = await panelOf(example, name);
  await expect.poll(() => panel.innerText(), WAIT).toContain(words);
  return panel.innerText();
}

async function copy(example, name) {
  await (await panelOf(example, name)).getByRole("button", { name: /copy/i }).click();
  return example.page().evaluate(() => navigator.clipboard.readText());
}

test("the tabs follow an edit, and their code gives the result that the widget shows", async () => {
  const { example } = await open("/guide/client/", "pump");
  await edit(example, (text) => `${enlarged(text)}\n"<b>'it's \\"so\\"": south <= 99`);
  for (const name of LANGUAGES) await expectTab(example, name, "pump <= 83");
  expect(await expectTab(example, "Result", "no result yet")).not.toContain("index");

  const { index } = await solve(example);
  expect(index).toBeCloseTo(13 ** 2 / 25, 6);
  await expectTab(example, "Result", `"index": ${index}`);
  expect(JSON.parse(await copy(example, "Result")).index).toBe(index);
  expect(JSON.parse(await runModule(await copy(example, "TypeScript"))).index).toBe(index);
  const [, address, body] = /^curl (\S+).*?<<'JSON'(.*)JSON$/s.exec(await copy(example, "curl"));
  expect(address).toBe(`${origin}/api/v1/solve`);
  const reply = await fetch(address, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body,
  });
  expect((await reply.json()).index).toBe(index);
  await expectTab(example, "Python", "<b>'it's");

  await edit(example, (text) => `random\n${text}`);
  for (const name of [...LANGUAGES, "Result"]) {
    expect(await expectTab(example, name, "no call to show")).toMatch(/line 1/i);
  }
});

test("the tabs follow the analysis, the set and the options", async () => {
  const { example } = await open("/examples/plane/", "plane");
  await example.getByRole("combobox", { name: "Analysis" }).selectOption("flexibility-test");
  await example.getByRole("combobox", { name: "Uncertainty set" }).selectOption({ label: "Hyperbox" });
  await answerOf(example);
  await example.getByRole("textbox", { name: "Size" }).fill("2.5");
  expect(await expectTab(example, "TypeScript", "flexibilityTest(model, { scale: 2.5 })")).toContain(
    "hyperbox",
  );
  await expectTab(example, "curl", "/api/v1/flexibility-test");
  await example.getByRole("textbox", { name: "Size" }).fill("two");
  await expectTab(example, "curl", "Size: `two` cannot be read");
});

test("the tabs of a slice stay a slice, on the axes that were picked", async () => {
  const { example } = await open("/guide/test-and-slices/", "heat-exchanger-slice");
  await example.getByRole("combobox", { name: "Vertical axis" }).selectOption("T[1]");
  await unfold(example);
  await expectTab(example, "TypeScript", 'slice(model, { variables: ["T[3]", "T[1]"], at: "critical" })');
  await expectTab(example, "Result", '"variables": ["T[3]", "T[1]"]');
});

test("an answer that arrives after a further edit is not shown as its result", async () => {
  const { page, example } = await open("/guide/client/", "pump");
  const held = Promise.withResolvers();
  await page.route("**/api/v1/solve", (route) => held.promise.then(() => route.continue()));
  await edit(example, enlarged);
  await example.getByRole("button", { name: "Solve", exact: true }).click();
  await edit(example, (text) => text.replace("83", "84"));
  held.resolve();
  await example.locator(".fx-stale:not(.fx-busy) .fx-headline", { hasText: "6.76" }).waitFor();
  await expectTab(example, "Result", "no result yet");
});

test("without the network, the tabs do not pass the original off as the edit", async () => {
  const { page, example } = await open("/guide/install/", "pump");
  await edit(example, (text) => text);
  await page.context().setOffline(true);
  await edit(example, enlarged);
  await unfold(example);
  for (const name of [...LANGUAGES, "Result"]) await expectTab(example, name, "Check your connection");

  await page.context().setOffline(false);
  await page.reload();
  await unfold(example);
  await expectTab(example, "Python", "pump <= 83");
});

test("an edit survives Back and a reload, in its own example only, until Reset", async () => {
  const { page, example } = await open("/examples/plane/", "plane");
  const other = page.locator('[data-example="plane-box"]');
  const [original, untouched, built] = [
    await textOf(example),
    await textOf(other),
    await copy(example, "curl"),
  ];
  expect(await reset(example).isDisabled()).toBe(true);
  await edit(example, (text) => text.replace("<= 14", "<= 13"));
  await example.getByRole("combobox", { name: "Analysis" }).selectOption("rank");
  await example.getByRole("textbox", { name: "Levels" }).fill("2");

  const expectEdit = async () => {
    expect((await answerOf(example)).ranks).toMatchObject([{ index: expect.closeTo(16 / 7, 6) }, {}]);
    await expectTab(example, "Result", '"ranks"');
    await example.getByText("Edited", { exact: true }).waitFor();
    expect(await textOf(other)).toBe(untouched);
  };
  await page.goto("/guide/results/");
  const namesake = page.locator('[data-example="plane"]');
  await answerOf(namesake);
  expect(await textOf(namesake)).toBe(original);
  await page.goBack();
  await expectEdit();
  await page.reload();
  await expectEdit();

  await reset(example).click();
  expect((await answerOf(example)).index).toBeCloseTo(25 / 7, 6);
  expect(await copy(example, "curl")).toBe(built);
  await reset(example).click();
  await expectEdit();
  await reset(example).click();
  await page.reload();
  await answerOf(example);
  expect(await textOf(example)).toBe(original);
});

test("an example says when the browser will not keep its edit", async () => {
  const { example } = await open("/guide/client/", "pump", (page) =>
    page.addInitScript(() => {
      Storage.prototype.setItem = (key) => {
        if (key.startsWith("flexindex")) throw new DOMException("Full", "QuotaExceededError");
      };
    }),
  );
  await edit(example, enlarged);
  await example.getByText("Edited, not saved").waitFor();
  await expectTab(example, "curl", "pump <= 83");
});

test("the playground opens an example as it stands, edited or not", async () => {
  const { page, example } = await open("/guide/analyses/", "heat-exchanger-rank");
  for (const change of [undefined, (text) => text.replace("mean 313", "mean 316")]) {
    if (change) await edit(example, change);
    const { text, analysis, options } = await example
      .locator("flexibility-solver")
      .evaluate(({ state }) => state);
    await example.getByRole("link", { name: "Open in the playground" }).click();
    await page.waitForURL(/playground/);
    const state = () => page.locator("flexibility-solver").evaluate((solver) => solver.state);
    await expect.poll(state, WAIT).toMatchObject({ text, analysis, options });
    await page.goBack();
    await answerOf(example);
  }
});
