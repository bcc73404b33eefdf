import type { Page, Route } from "playwright-core";
import { describe, expect, test } from "vitest";
import { EDGE_LIMITS } from "../../functions/limits.ts";
import { demand, HEAT_EXCHANGER, PLANE } from "./models.ts";
import {
  editor,
  enterEditor,
  events,
  modelText,
  settled,
  shown,
  solveButton,
  solver,
  type,
  useStage,
  violations,
} from "./stage.ts";

const stage = useStage();

/** Holds back the next call of a route, and gives a function that waits for it and one that lets it through. */
async function hold(page: Page, name: string) {
  const held: Route[] = [];
  await page.route(`**/api/v1/${name}`, (route) => (held.length === 0 ? held.push(route) : route.continue()));
  return {
    arrived: () => expect.poll(() => held.length, { timeout: 60_000 }).toBe(1),
    release: () => held[0].continue(),
  };
}

describe("the editor", () => {
  test("is coloured, and marks an error at its line until it is mended", async () => {
    const page = await stage.embed(solver(`${demand(90)}demnd >= 0\n`));
    const [problem] = await events(page, "error");
    expect(problem).toMatchObject({ status: 422, issues: [{ line: 3 }] });
    expect(await shown(page)).toMatch(/Line 3.*demnd.*Did you mean demand/);
    expect(await page.locator(".fx-wrong").textContent()).toBe("demnd >= 0");
    await enterEditor(page);
    expect(await page.locator(".cm-line:has(.fx-fault)").textContent()).toBe("demnd >= 0");
    expect(await page.locator(".cm-line .fx-keyword").allTextContents()).toEqual([
      "random",
      "mean",
      "stdDev",
    ]);
    await type(page, demand(95));
    await page.keyboard.press("Control+Enter");
    expect((await events(page, "result"))[0].index).toBeCloseTo(9);
    expect([await page.locator(".fx-fault").count(), await modelText(page)]).toEqual([0, demand(95)]);
  });

  test("keeps what was typed, the cursor and each line's place while CodeMirror loads", async () => {
    const page = await stage.embed(solver(demand(90), ""));
    const download = new Promise<Route>((resolve) => page.route("**/widget/editor-*", resolve));
    await editor(page).focus();
    await page.keyboard.type("# a\n");
    const before = await page.locator(".fx-label").boundingBox();
    await (await download).continue();
    await page.locator(".cm-content").waitFor();
    const after = await page.locator(".fx-label").boundingBox();
    expect([after?.x, after?.y]).toEqual([
      expect.closeTo(before?.x ?? 0, 0),
      expect.closeTo(before?.y ?? 0, 0),
    ]);
    await page.keyboard.type("# b\n");
    expect(await modelText(page)).toBe(`# a\n# b\n${demand(90)}`);
  });

  test("lets Tab pass through every control and out again", async () => {
    const page = await stage.embed(`${solver(PLANE)}<a href="#">After</a>`);
    await settled(page);
    await enterEditor(page);
    const stops: string[] = [];
    for (let presses = 0; presses < 13; presses++) {
      await page.keyboard.press("Tab");
      stops.push(
        await page.evaluate(
          () => (document.activeElement?.shadowRoot ?? document).activeElement?.localName ?? "",
        ),
      );
    }
    const exports = Array(5).fill("button");
    expect(stops).toEqual([
      "select",
      "select",
      "input",
      "input",
      "button",
      "div",
      "summary",
      ...exports,
      "a",
    ]);
  });

  test("refuses typing when readonly", async () => {
    const page = await stage.embed(solver(demand(90), "readonly"));
    expect(await editor(page).isEditable()).toBe(false);
    await type(page, "x");
    await page.keyboard.press("Enter");
    expect(await modelText(page)).toBe(demand(90));
  });
});

describe("a slow answer", () => {
  test.each(["solve", "slice"])("from %s never overwrites a newer one", async (route) => {
    const page = await stage.embed(solver(demand(90), ""));
    const slow = await hold(page, route);
    await solveButton(page).click();
    await slow.arrived();
    const dropped = page.waitForEvent("requestfailed");
    await type(page, demand(95));
    await solveButton(page).click();
    await settled(page);
    await slow.release();
    expect((await dropped).url()).toContain(route);
    expect((await events(page, "result")).at(-1).index).toBeCloseTo(9);
    expect(await page.getByRole("img").getAttribute("aria-label")).toContain("demand = 95");
    expect(await events(page, "error", 0)).toEqual([]);
  });

  test("shows as busy, and can be cancelled", async () => {
    const page = await stage.embed(solver(demand(90), ""));
    await hold(page, "solve");
    await solveButton(page).click();
    expect(await page.getByRole("group", { name: "Result" }).getAttribute("aria-busy")).toBe("true");
    await Promise.all([
      page.waitForEvent("requestfailed"),
      page.getByRole("button", { name: "Cancel" }).click(),
    ]);
    expect(await page.getByRole("status").textContent()).toBe("Cancelled.");
    expect([await events(page, "result", 0), await events(page, "error", 0)]).toEqual([[], []]);
  });

  test("is marked out of date if the model changed meanwhile", async () => {
    const page = await stage.embed(solver(demand(90), ""));
    const slow = await hold(page, "solve");
    await solveButton(page).click();
    await slow.arrived();
    await type(page, demand(95));
    await slow.release();
    await page.getByText("Out of date").waitFor();
    await solveButton(page).click();
    await settled(page);
    expect(await page.getByText("Out of date").isVisible()).toBe(false);
  });
});

describe("a failure", () => {
  const headers = {
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Expose-Headers": "*",
    "Retry-After": "30",
  };
  const answer =
    (status: number, body = "<h1>A proxy's page</h1>") =>
    (route: Route) =>
      route.fulfill({ status, headers, body });

  test.each([
    ["of the network", (route: Route) => route.abort(), 0, /could not be reached/],
    ["with 413", answer(413), 413, /too large for this server/],
    ["with 429", answer(429), 429, /Try again in 30 seconds/],
    ["with 502", answer(502), 502, /no result \(HTTP 502\)/],
    ["with Cloudflare's page", answer(503, "<b>Error</b> <b>1102</b>"), 503, /ended the call.*CPU time/],
    ["with a page in place of a result", answer(200), 200, /no result/],
  ])("%s is said plainly, and keeps the text", async (_, respond, status, message) => {
    const page = await stage.embed(solver(demand(90)));
    await settled(page);
    await page.route("**/api/v1/solve", respond, { times: 1 });
    await type(page, demand(95));
    await solveButton(page).click();
    expect(await events(page, "error")).toMatchObject([{ status, detail: expect.stringMatching(message) }]);
    expect(await shown(page)).toMatch(message);
    expect(await page.getByRole("status").textContent()).toMatch(message);
    await solveButton(page).click();
    expect((await events(page, "result", 2))[1].index).toBeCloseTo(9);
  });

  test("at the Worker's own size limit names that limit", async () => {
    const length = EDGE_LIMITS.random + 1;
    const text = Array.from({ length }, (_, at) => `random a${at} mean 0 stdDev 1`).join("\n");
    const page = await stage.embed(solver(text));
    expect((await events(page, "error"))[0]).toMatchObject({ status: 413, code: "too-large" });
    expect(await shown(page)).toMatch(/Too large.*limit/s);
    expect(await modelText(page)).toBe(text);
  });

  test("of the picture alone leaves the result standing", async () => {
    const page = await stage.embed(solver(demand(90), ""));
    await page.route("**/api/v1/slice", (route) => route.abort());
    await solveButton(page).click();
    await page.getByText("There is no picture").waitFor();
    expect(await page.getByRole("status").textContent()).toMatch(
      /Flexibility index: 4\..*limited by constraint 1/,
    );
    expect(await events(page, "error", 0)).toEqual([]);
  });
});

describe("the look", () => {
  test.each([
    ["", "", "light", "rgb(255, 255, 255)"],
    ["", "", "dark", "rgb(22, 26, 34)"],
    ["color-scheme: light", "", "dark", "rgb(255, 255, 255)"],
    ["color-scheme: dark", "", "light", "rgb(22, 26, 34)"],
    ["color-scheme: dark", "theme=light", "dark", "rgb(255, 255, 255)"],
    ["", "theme=dark", "light", "rgb(22, 26, 34)"],
    ["--flexindex-background: rgb(1, 2, 3)", "", "light", "rgb(1, 2, 3)"],
  ] as const)(
    "follows the page (%s), the attribute (%s) and the system (%s)",
    async (css, attribute, colorScheme, colour) => {
      const page = await stage.embed(`<style>:root { ${css} }</style>${solver(PLANE, attribute)}`, {
        colorScheme,
      });
      expect(await page.locator(".fx-frame").evaluate((node) => getComputedStyle(node).backgroundColor)).toBe(
        colour,
      );
    },
  );

  test.each([280, 390, 700, 1100])(
    "fits %i px, and keeps its height when the result arrives",
    async (width) => {
      const page = await stage.embed(solver(HEAT_EXCHANGER, ""), { viewport: { width, height: 800 } });
      const before = await page.locator("flexibility-solver").boundingBox();
      await solveButton(page).click();
      await settled(page);
      expect(await page.locator("flexibility-solver").boundingBox()).toEqual(before);
      const overflows = (nodes: Element[]) =>
        nodes.filter((node) => node.scrollWidth > node.clientWidth).map((node) => node.className);
      expect(
        await page.locator("html, .fx-frame, .fx-toolbar, .fx-text, .fx-figure").evaluateAll(overflows),
      ).toEqual([]);
    },
  );

  test.each(["light", "dark"] as const)(
    "satisfies axe in %s, in every analysis and after an error",
    async (colorScheme) => {
      const analyses = ["solve", "rank", "stochastic", "feasibility", "center", "flexibility-test"];
      const all = analyses.map((name) =>
        solver(name === "center" ? PLANE : HEAT_EXCHANGER, `auto analyses="${name} solve"`),
      );
      const page = await stage.embed(
        solver(`${demand(90)}oops`) + all.join("") + solver(demand(70)) + solver(PLANE, ""),
        { colorScheme },
      );
      await events(page, "result", 7);
      await settled(page);
      await editor(page).first().focus();
      await page.locator(".fx-fault").waitFor();
      expect(await violations(page)).toEqual([]);
    },
  );
});
