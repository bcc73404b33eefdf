// What a reader does: edit an example, copy its code, search, lose their way, or come without JavaScript.

import { expect, test } from "vitest";
import { CALLS } from "../../shared/analyses/table.ts";
import { EXAMPLES } from "../../site/examples/examples.ts";
import { LOCAL_ORIGIN } from "../../site/examples/origin.ts";
import { resultOf } from "../../site/examples/results.ts";
import { attributes, PAGES } from "./built.ts";
import { newPage, origin, PHONE, WAIT } from "./reader.ts";
import { resize, unpaintedFrame } from "./unpainted.ts";

test("the home page solves the heat exchanger above the fold, and an edit changes the number", async () => {
  const page = await newPage();
  await page.goto("/");
  const index = page.locator(".fx-output .fx-headline strong");
  await expect.poll(() => index.textContent(), WAIT).toBe("3.60036");
  for (const part of [
    index,
    page.locator(".picture svg").first(),
    page.getByRole("button", { name: "Solve" }),
  ]) {
    const { y, height } = await part.boundingBox();
    expect(y + height).toBeLessThan(720);
  }

  const text = await page.locator("flexibility-solver").evaluate((solver) => solver.model);
  await page.getByRole("textbox", { name: "Model" }).fill(text.replace("mean 313", "mean 316"));
  await page.getByRole("button", { name: "Solve" }).click();
  await expect.poll(() => index.textContent(), WAIT).toBe("1.08911");
});

test("an example keeps its height when the widget starts", async () => {
  for (const path of ["/", "/guide/install/"]) {
    const page = await newPage();
    const widget = Promise.withResolvers();
    await page.route("**/widget.js", (route) => widget.promise.then(() => route.continue()));
    await page.goto(path, { waitUntil: "commit" });
    await page.locator("footer").waitFor({ state: "attached" });
    const before = await page.locator("flexibility-solver").boundingBox();
    widget.resolve();
    await page.locator(".fx-canvas svg").first().waitFor();
    expect(await page.locator("flexibility-solver").boundingBox()).toEqual(before);
  }
});

test("code is shown and copied with the page's own origin", async () => {
  const page = await newPage({ permissions: ["clipboard-read", "clipboard-write"] });
  await page.goto("/guide/client/");
  for (const name of ["curl", "Python"]) {
    await page.getByRole("tab", { name }).click();
    const panel = page.getByRole("tabpanel", { name });
    await panel.getByRole("button", { name: /copy/i }).click();
    const copied = () => page.evaluate(() => navigator.clipboard.readText());
    await expect.poll(copied, WAIT).toMatch(name === "curl" ? /^curl / : /^import json\n/);
    expect(await copied()).toContain(`${origin}/api/v1/solve`);
    expect(await panel.textContent()).toContain(`${origin}/api/v1/solve`);
  }
});

async function openSearch(page) {
  await page.goto("/background/references/");
  await page.getByRole("button", { name: "Search" }).click();
  const dialog = page.getByRole("dialog");
  return [dialog.getByRole("searchbox"), dialog.getByRole("link"), dialog.getByRole("status")];
}

test("search opens its first result on Enter, and the arrows choose another", async () => {
  const page = await newPage();
  const [box] = await openSearch(page);
  await box.fill("Getting started");
  await box.press("Enter");
  await page.waitForURL(/guide\/install/);

  const [, links] = await openSearch(page);
  await box.fill("vulnerability model");
  await page.locator('dialog a[href^="/background/definitions/"]').first().waitFor();
  const second = await links.nth(1).getAttribute("href");
  for (const key of ["ArrowDown", "ArrowDown", "ArrowDown", "ArrowUp", "Enter"])
    await page.keyboard.press(key);
  await page.waitForURL(origin + second);
});

test("search finds parts of words and other endings, but no word that the manual lacks", async () => {
  const [box, links, status] = await openSearch(await newPage());
  const found = ["outa", "installa", "hyperboxes", "maxRanks", "--spread", "T[4]", "debit"];
  for (const query of [...found, "zzzqq", "xylophone", "orchid", "outage zzzqq"]) {
    await box.fill(query);
    await expect.poll(() => status.textContent(), WAIT).toContain(`“${query}”`);
    expect((await links.count()) > 0, query).toBe(found.includes(query));
  }
});

test("search says when the network is lost, and works when it is back", async () => {
  const page = await newPage();
  const [box, links, status] = await openSearch(page);
  // First the search's code is missing, and then only a part of its index.
  for (const query of ["analytic", "wrangler"]) {
    await page.context().setOffline(true);
    await box.fill(query);
    await expect.poll(() => status.textContent(), WAIT).toContain("Check your connection");
    await page.context().setOffline(false);
    await box.fill(`${query} `);
    await links.first().waitFor();
  }
});

test.for(["/", "/playground/", "/no/such/page/"])("%s has the manual's menu on a phone", async (path) => {
  const page = await newPage({ viewport: PHONE });
  await page.goto(path);
  await page.getByRole("button", { name: "Search" }).click();
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "Menu" }).click();
  await page.getByRole("navigation", { name: "Main" }).getByRole("link", { name: "Outages and" }).click();
  await page.waitForURL(/guide\/outages/);
});

test("on a phone, a command's tables scroll and its sentences wrap", async () => {
  const page = await newPage({ viewport: PHONE });
  await page.goto("/guide/outages/");
  const lines = page.locator(".printed span");
  const heights = await lines.evaluateAll((all) => all.map((line) => [line.textContent, line.offsetHeight]));
  const rows = heights.filter(([text]) => /^ {2}|^scenario,/.test(text));
  expect(rows.length).toBeGreaterThan(8);
  expect(rows.filter(([, height]) => height > 30)).toEqual([]);
  expect(heights.find(([text]) => text.includes("splits the grid"))[1]).toBeGreaterThan(30);
});

test("an unknown address gets the 404 page", async () => {
  const response = await fetch(`${origin}/no/such/page/`);
  expect(response.status).toBe(404);
  expect(await response.text()).toContain("Page not found");
});

test("without JavaScript, every example shows its model, its result and all its code", async () => {
  const page = await newPage({ javaScriptEnabled: false });
  const frame = await unpaintedFrame(page, origin);
  await resize(frame, PHONE);
  for (const [path, html] of PAGES) {
    const ids = attributes(html, "data-example");
    if (ids.length === 0) continue;
    await frame.goto(path);
    const texts = await frame.evaluate(() => {
      for (const fold of document.querySelectorAll("[data-example] > details")) fold.open = true;
      // biome-ignore lint/performance/useDomNodeTextContent: Only text that is shown counts.
      return [...document.querySelectorAll("[data-example]")].map(({ innerText }) => innerText);
    });
    expect(texts, path).toHaveLength(ids.length);
    for (const [at, text] of texts.entries()) {
      const { call, model, options = {} } = EXAMPLES[ids[at]];
      const { label, value } = CALLS[call].report(await resultOf(ids[at]), model, options);
      expect(text, path).toMatch(/^random .* mean /);
      // A slice is shown as the picture of `solve`.
      expect(text.replace(/\s+/g, " "), path).toContain(
        call === "slice" ? "Flexibility index" : `${label} ${value}`,
      );
      for (const code of ['from "flexindex"', `curl ${LOCAL_ORIGIN}`, "urlopen(", '"notes"']) {
        expect(text, path).toContain(code);
      }
    }
    expect(await frame.evaluate(() => document.documentElement.scrollWidth), path).toBeLessThanOrEqual(390);
  }

  await page.goto("/");
  expect(await page.locator(".fx-headline strong").innerText()).toBe("3.60036");
});
