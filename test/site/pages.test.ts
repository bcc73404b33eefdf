// Every page, in Chromium and through the Worker. Each is loaded once, for all the checks.

import { fileURLToPath } from "node:url";
import axe from "axe-core";
import { afterAll, expect, test, vi } from "vitest";
import { EXAMPLES } from "../../site/examples/examples.ts";
import { mismatches } from "../../site/examples/expect.ts";
import { sharedBrowser } from "../support/browser.ts";
import { sharedOrigin } from "../support/shared.ts";
import { attributes, PAGES } from "./built.ts";
import { resize, unpaintedFrame } from "./unpainted.ts";

const DESKTOP = { width: 1280, height: 800 };
const PHONE = { width: 390, height: 844 };
/** The header and the sidebars repeat, so axe reads them on one page of each kind, and elsewhere only the content. */
const FRAMES = new Set(["/", "/404", "/embed/", "/playground/", "/guide/install/", "/reference/http/solve/"]);
const isSerious = ({ impact }) => impact === "serious" || impact === "critical";
/** A violation has the impact of its rule, so these could find no serious one. */
const MILD_RULES = axe._audit.rules.filter((rule) => rule.impact && !isSerious(rule));
const AXE_OPTIONS = {
  resultTypes: ["violations"],
  preload: false,
  rules: Object.fromEntries(MILD_RULES.map(({ id }) => [id, { enabled: false }])),
};
/** The rules whose verdict can change with the theme or the width. */
const LAYOUT_RULES = ["color-contrast", "link-in-text-block", "scrollable-region-focusable"];

const [origin, browser] = await Promise.all([sharedOrigin(), sharedBrowser()]);
// One tab for all pages, since a new one costs more than the checks.
const page = await browser.newPage();
const frame = await unpaintedFrame(page, origin);
const faults = watch();
await page.addInitScript(() => {
  for (const type of ["result", "error"]) {
    addEventListener(type, ({ target, detail }) => Object.assign(target, { answer: detail }));
  }
});
await page.addInitScript({ path: fileURLToPath(import.meta.resolve("axe-core/axe.min.js")) });
// The sidebars are most of a short page, and axe would map them each time, even where it does not judge them.
await page.addInitScript(
  (frames) => {
    if (frames.includes(location.pathname)) return;
    const sheet = new CSSStyleSheet();
    const sidebars = "nav.sidebar, starlight-toc ul, mobile-starlight-toc ul";
    sheet.replaceSync(`${sidebars} { display: none }`);
    document.adoptedStyleSheets.push(sheet);
    addEventListener("load", () => {
      for (const sidebar of document.querySelectorAll(sidebars)) sidebar.remove();
    });
  },
  [...FRAMES],
);
afterAll(() => page.close());

function watch() {
  const faults = [];
  page.on("pageerror", (error) => faults.push(`threw ${error.message}`));
  page.on("console", (message) => message.type() === "error" && faults.push(`logged ${message.text()}`));
  page.on(
    "response",
    (reply) => reply.status() >= 400 && faults.push(`${reply.status()} for ${reply.url()}`),
  );
  page.on("request", (request) => {
    if (/^http/.test(request.url()) && new URL(request.url()).origin !== origin) {
      faults.push(`contacted ${request.url()}`);
    }
  });
  return faults;
}

/** Playwright's own waits and locators would first load its query engine into each page, which costs as much as axe. */
const until = (holds) => vi.waitUntil(() => frame.evaluate(holds), { timeout: 30_000, interval: 30 });

async function expectLiveAnswers() {
  await until(() =>
    [...document.querySelectorAll("[data-example] flexibility-solver")].every(
      ({ answer, shadowRoot }) => answer && !shadowRoot.querySelector(".fx-figure[aria-busy=true]"),
    ),
  );
  const answers = await frame.evaluate(() =>
    [...document.querySelectorAll("[data-example]")].map((example) => [
      example.dataset.example,
      example.querySelector("flexibility-solver").answer,
    ]),
  );
  for (const [id, answer] of answers) {
    const { call, expect: expected } = EXAMPLES[id];
    expect(mismatches(answer, call === "slice" ? { index: expected.scale } : expected, id)).toEqual([]);
  }
}

/**
 * Most of a page's elements are tokens of code, and axe's verdict on one depends on its markup alone. So each block and
 * each editor keeps the first line with each kind of token, and its widest line, which decides whether it scrolls. In a
 * hidden tab, axe maps the tokens but judges none.
 */
function dropRepeatedCode() {
  for (const code of document.querySelectorAll("[role=tabpanel][hidden] pre > code")) code.replaceChildren();
  const editors = [...document.querySelectorAll("flexibility-solver")].flatMap(({ shadowRoot }) => [
    ...shadowRoot.querySelectorAll(".fx-paint"),
  ]);
  for (const block of [...document.querySelectorAll(".expressive-code pre > code"), ...editors]) {
    const lines = [...block.querySelectorAll(".ec-line, .fx-paint > div")];
    const widest = lines.reduce((a, b) => (b.textContent.length > a.textContent.length ? b : a), lines[0]);
    const seen = new Set();
    for (const line of lines) {
      const before = seen.size;
      for (const token of line.querySelectorAll("*")) {
        // Axe gives no verdict on the contrast of mere punctuation.
        const worded = /[\p{L}\p{N}]/u.test(token.textContent);
        seen.add(`${line.className} ${token.cloneNode().outerHTML} ${worded}`);
      }
      if (seen.size === before && line !== widest) line.remove();
    }
  }
}

async function seriousViolations(path, runOnly = undefined) {
  const { violations } = await frame.evaluate(
    ([scope, options]) => window.axe.run(scope, options),
    FRAMES.has(path) ? ["html", AXE_OPTIONS] : ["main", { ...AXE_OPTIONS, runOnly }],
  );
  return violations
    .filter(isSerious)
    .flatMap(({ id, nodes }) =>
      nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`),
    );
}

test("the site has at least 12 different live examples", () => {
  const ids = new Set([...PAGES.values()].flatMap((html) => attributes(html, "data-example")));
  expect(ids.size).toBeGreaterThanOrEqual(12);
});

test.for([...PAGES.keys()])("%s answers, fits a phone, and is accessible in light and dark", async (path) => {
  // The last page need not be laid out again.
  await frame.evaluate(() => document.body.setAttribute("style", "display: none"));
  await Promise.all([resize(frame, DESKTOP), page.emulateMedia({ colorScheme: "light" })]);
  faults.length = 0;
  await frame.goto(origin + path);
  await expectLiveAnswers();
  await frame.evaluate(dropRepeatedCode);
  expect(await seriousViolations(path)).toEqual([]);

  await resize(frame, PHONE);
  await page.emulateMedia({ colorScheme: "dark" });
  await until(() => document.documentElement.dataset.theme !== "light");
  await frame.evaluate(() => {
    for (const fold of document.querySelectorAll("main details")) fold.open = true;
  });
  // Starlight makes a code block focusable only a moment after it starts to overflow.
  await until(() =>
    [...document.querySelectorAll(".expressive-code pre")].every(
      (block) => block.scrollWidth <= block.clientWidth || block.tabIndex === 0,
    ),
  );
  expect(await frame.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(PHONE.width);
  expect(await seriousViolations(path, LAYOUT_RULES)).toEqual([]);

  expect(faults).toEqual([]);
});
