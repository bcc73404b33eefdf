// What a reader does: edit an example, copy its code, search, lose their way, or come without JavaScript.

import { expect, onTestFinished, test } from "vitest";
import { CALLS } from "../../shared/analyses/table.ts";
import { EXAMPLES } from "../../site/examples/examples.ts";
import { LOCAL_ORIGIN } from "../../site/examples/origin.ts";
import { resultOf } from "../../site/examples/results.ts";
import { sharedBrowser } from "../support/browser.ts";
import { sharedOrigin } from "../support/shared.ts";
import { attributes, PAGES } from "./built.ts";
import { resize, unpaintedFrame } from "./unpainted.ts";

const WAIT = { timeout: 30_000 };

const [origin, browser] = await Promise.all([sharedOrigin(), sharedBrowser()]);

async function newPage(options = {}) {
  const page = await browser.newPage({
    baseURL: origin,
    viewport: { width: 1280, height: 720 },
    ...options,
  });
  onTestFinished(() => page.close());
  return page;
}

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

test("search finds a page", async () => {
  const page = await newPage();
  await page.goto("/background/references/");
  await page.getByRole("button", { name: "Search" }).click();
  await page.getByRole("dialog").getByPlaceholder("Search").fill("vulnerability model");
  await page.locator('dialog a[href^="/background/definitions/"]').first().click();
  await page.waitForURL(/definitions/);
  expect(await page.locator("h1").textContent()).toBe("Definitions");
});

test("an unknown address gets the 404 page", async () => {
  const response = await fetch(`${origin}/no/such/page/`);
  expect(response.status).toBe(404);
  expect(await response.text()).toContain("Page not found");
});

test("without JavaScript, every example shows its model, its result and all its code", async () => {
  const page = await newPage({ javaScriptEnabled: false });
  const frame = await unpaintedFrame(page, origin);
  await resize(frame, { width: 390, height: 844 });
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
