import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { FORMS } from "../../shared/analyses/menu.data.ts";
import stored from "../surface/stored-v1.json" with { type: "json" };
import { demand, HEAT_EXCHANGER, MARKUP, PLANE } from "./models.ts";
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
} from "./stage.ts";

const stage = useStage();

describe("widget.js", () => {
  test("is at most 25 KiB gzipped, and holds no solver, schema or editor", async () => {
    const script = await (await fetch(`${stage.url}/widget.js`)).text();
    expect(gzipSync(script).length).toBeLessThanOrEqual(25 * 1024);
    expect(script).toContain("flexibility-solver");
    expect(script).not.toMatch(/WebAssembly|highs|zod|cm-announced/i);
  });

  test("needs no other file until the editor is used", async () => {
    const page = await stage.embed(solver(PLANE));
    const fetched = async () => {
      const names = await page.evaluate(() =>
        performance.getEntriesByType("resource").map(({ name }) => name),
      );
      return names.filter((name) => name.startsWith(stage.url)).map((name) => new URL(name).pathname);
    };
    await settled(page);
    expect(await fetched()).toEqual(["/widget.js", "/api/v1/solve", "/api/v1/slice"]);
    await enterEditor(page);
    expect((await fetched()).slice(3)).toEqual([expect.stringMatching(/^\/widget\/editor-\w+\.js$/)]);
  });

  test("loads the other analyses' views on first use, and again if that failed", async () => {
    const page = await stage.embed(solver(PLANE, "analyses=rank"));
    await page.route("**/widget/views-*", (route) => route.abort(), { times: 1 });
    await solveButton(page).click();
    expect((await events(page, "error"))[0].detail).toContain("could not be loaded");
    await solveButton(page).click();
    expect((await events(page, "result"))[0].ranks).toHaveLength(4);
    await page.locator(".fx-bar").nth(3).waitFor();
  });
});

describe("on another origin", () => {
  test("fires one result, which is the API's", async () => {
    const page = await stage.embed(solver(HEAT_EXCHANGER));
    await settled(page);
    const response = await fetch(`${stage.url}/api/v1/solve`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ model: HEAT_EXCHANGER }),
    });
    const results = await events(page, "result");
    expect(results).toEqual([{ ...(await response.json()), solutionTime: results[0].solutionTime }]);
    expect(results[0].index).toBeCloseTo(3.60036, 5);
    expect(results[0].activeConstraints).toEqual([3, 6]);
  });

  test("works, editor and error marks too, under a strict security policy", async () => {
    const policy = `default-src 'none'; script-src ${stage.url}; connect-src ${stage.url}; require-trusted-types-for 'script'`;
    const page = await stage.embed(solver(PLANE), {}, { "Content-Security-Policy": policy });
    expect((await events(page, "result"))[0].index).toBeCloseTo(25 / 7);
    await enterEditor(page);
    await page.keyboard.type("oops\n");
    await solveButton(page).click();
    await page.locator(".fx-fault").hover();
    await page.locator(".cm-tooltip-lint").waitFor();
    expect(await page.locator(".cm-scroller").evaluate((node) => getComputedStyle(node).display)).toBe(
      "flex",
    );
    expect(await page.locator(".fx-frame").evaluate((node) => getComputedStyle(node).display)).toBe("grid");
    expect(await events(page, "securitypolicyviolation", 0)).toEqual([]);
  });

  test("looks the same under hostile CSS", async () => {
    const hostile = `html { font-size: 3px } * { color: red !important; font: italic 40px/4 serif !important;
      letter-spacing: 9px !important; text-transform: uppercase; text-align: right; white-space: nowrap;
      text-indent: 50px; direction: rtl; fill: red; cursor: wait; list-style: square inside; box-sizing: content-box }
      div, p, svg, table, textarea, button, select, label { display: none !important }`;
    const picture = async (css: string) => {
      const page = await stage.embed(
        `<style>${css} flexibility-solver { position: fixed; inset: 0; --flexindex-radius: 0px }</style>${solver(PLANE)}`,
      );
      await settled(page);
      expect((await events(page, "result"))[0].activeConstraints).toEqual([1]);
      return page.locator(".fx-frame").screenshot({ animations: "disabled" });
    };
    expect((await picture(hostile)).equals(await picture(""))).toBe(true);
  });

  test("keeps markup in names and errors as text", async () => {
    const model = {
      random: [MARKUP, "b", "__proto__"].map((name) => ({ name, mean: 0, stdDev: 1 })),
      constraints: [
        {
          name: MARKUP,
          terms: Object.fromEntries([
            [MARKUP, 1],
            ["__proto__", 1],
          ]),
          sense: "<=",
          rhs: 2,
        },
      ],
    };
    const page = await stage.embed(solver(model));
    await settled(page);
    expect(await page.locator(".fx-constraint").textContent()).toContain(MARKUP);
    expect(await page.locator("dt").allTextContents()).toEqual([MARKUP, "b", "__proto__"]);
    expect(await page.locator(".fx-axis").allTextContents()).toEqual([
      expect.stringContaining("<img src=x"),
      "__proto__",
    ]);
    await type(page, `random a mean 0 stdDev 1\n\`${MARKUP}\` <= 1`);
    await solveButton(page).click();
    await events(page, "error");
    expect(await shown(page)).toContain("<img src=x");
    expect(await page.locator("img").count()).toBe(0);
    expect(await page.evaluate("window.injected")).toBeUndefined();
  });

  test("runs the snippets in the manual, which lists every analysis", async () => {
    const manual = readFileSync(
      new URL("../../site/src/content/docs/reference/embedding.mdx", import.meta.url),
      "utf8",
    );
    const [tags, program] = [...manual.matchAll(/```html\n(.*?)```/gs)].map(([, snippet]) =>
      stage.host(snippet.replaceAll("http://127.0.0.1:8787", stage.url)),
    );
    const page = await stage.open(tags);
    expect((await events(page, "result"))[0].status).toBe("optimal");
    await page.goto(program);
    await page.locator("output", { hasText: /^16$/ }).waitFor();
    for (const name of Object.keys(FORMS))
      expect(/\| `analyses` .*/.exec(manual)?.[0]).toContain(`\`${name}\``);
  });
});

describe("the model", () => {
  test("is read from an indented text script, and is solved only when asked", async () => {
    const script =
      "<script type=text/plain>\n    random demand mean 80 stdDev 5\n    capacity: demand <= 90\n  </script>";
    const page = await stage.embed(
      `<flexibility-solver>${script}<p>Fallback</p><p slot=result>Before</p></flexibility-solver>`,
    );
    expect(await editor(page).inputValue()).toBe(demand(90));
    expect([
      await page.getByText("Fallback").isVisible(),
      await page.getByText("Before").isVisible(),
    ]).toEqual([false, true]);
    await solveButton(page).click();
    await settled(page);
    expect(await events(page, "result")).toMatchObject([{ index: expect.closeTo(4) }]);
    expect(await page.getByText("Before").isVisible()).toBe(false);
  });

  test("is read from src, in UTF-16 too, and again when src changes", async () => {
    const utf16 = Buffer.from(`\uFEFF${JSON.stringify(PLANE)}`, "utf16le");
    const page = await stage.embed(
      `<flexibility-solver auto src="${stage.serve(utf16, "application/json")}"></flexibility-solver>`,
    );
    await events(page, "result");
    await page
      .locator("flexibility-solver")
      .evaluate((node, src) => node.setAttribute("src", src), stage.serve(demand(95), "text/plain"));
    expect(await events(page, "result", 2)).toMatchObject([
      { index: expect.closeTo(25 / 7) },
      { index: expect.closeTo(9) },
    ]);
  });

  test.each([
    [
      '<flexibility-solver auto src="/missing"></flexibility-solver>',
      /\/missing. could not be loaded \(HTTP 404\)/,
    ],
    [
      '<flexibility-solver auto><script type="application/json">{ "random": [ }</script></flexibility-solver>',
      /Line 1, column 15/,
    ],
    [solver({ ...PLANE, covarience: [] }), /covarience/],
    [solver(PLANE, 'auto analyses="solve ranks"'), /unknown name `ranks`/],
    [solver(PLANE, 'auto options="maxRanks: 2"'), /`options` attribute is not a JSON object/],
  ])("that an author got wrong gives one error: %#", async (body, message) => {
    const page = await stage.embed(body);
    await settled(page);
    expect(await events(page, "error")).toMatchObject([{ detail: expect.stringMatching(message) }]);
  });

  test("goes to the origin in the api attribute", async () => {
    const copy = stage.serve(await (await fetch(`${stage.url}/widget.js`)).text(), "text/javascript");
    const page = await stage.open(
      stage.host(
        `<script type="module" src="${copy}"></script>${solver(demand(90), `auto api="${stage.url}/"`)}`,
      ),
    );
    expect((await events(page, "result"))[0].index).toBeCloseTo(4);
    // The editor was not copied along, so the textarea has to do.
    await editor(page).fill(demand(95));
    await editor(page).press("Control+Enter");
    expect((await events(page, "result", 2))[1].index).toBeCloseTo(9);
  });
});

describe("elements", () => {
  test("on one page are independent, even if the script is there twice", async () => {
    const again = `<script type="module" src="${stage.url}/widget.js?again"></script>`;
    const page = await stage.embed(solver(demand(90)) + again + solver(demand(95)) + solver(demand(100)));
    await events(page, "result", 3);
    expect(await page.locator(".fx-headline strong").allTextContents()).toEqual(["4", "9", "16"]);
  });

  test("can be made by a script, with the model added later", async () => {
    const page = await stage.embed("");
    await page.evaluate(async (text) => {
      const element = document.body.appendChild(document.createElement("flexibility-solver"));
      element.setAttribute("auto", "");
      await new Promise((resolve) => setTimeout(resolve));
      element.append(Object.assign(document.createElement("script"), { type: "text/plain", text }));
    }, demand(90));
    await settled(page);
    expect(await events(page, "result")).toMatchObject([{ index: expect.closeTo(4) }]);
    expect(await events(page, "error", 0)).toEqual([]);
  });

  test("take a model before they are defined, and solve() gives the result", async () => {
    const early = `<script>document.querySelector("flexibility-solver").model = ${JSON.stringify(PLANE)}</script>`;
    const page = await stage.embed(solver(demand(90)) + early);
    await settled(page);
    const result = await page.evaluate(`const element = document.querySelector("flexibility-solver");
      element.model = ${JSON.stringify(demand(95))}; element.solve()`);
    expect(await events(page, "result")).toMatchObject([{ index: expect.closeTo(25 / 7) }, result]);
    expect(result).toMatchObject({ index: expect.closeTo(9) });
  });

  test("keep the reader's edit when they are moved, and do not solve again", async () => {
    const page = await stage.embed(solver(demand(90)));
    await settled(page);
    await type(page, demand(95));
    await page.locator("flexibility-solver").evaluate((node) => document.body.prepend(node));
    expect(await modelText(page)).toBe(demand(95));
    await solveButton(page).click();
    await settled(page);
    expect(await events(page, "result", 2)).toMatchObject([
      { index: expect.closeTo(4) },
      { index: expect.closeTo(9) },
    ]);
  });
});

describe("the released element", () => {
  test("obeys each of its attributes and style properties", async () => {
    const src = stage.serve(JSON.stringify(PLANE), "application/json", {
      "Access-Control-Allow-Origin": "*",
    });
    const analyses = ["rank", "solve", "stochastic", "feasibility", "center", "flexibility-test"];
    const page = await stage.embed(
      `<flexibility-solver auto readonly theme="dark" src="${src}" api="${stage.url}/api/v1/"
        analyses="${analyses.join(" ")}" options='{"maxRanks":2}'></flexibility-solver>`,
    );
    expect((await events(page, "result"))[0].ranks).toHaveLength(2);
    expect(await editor(page).isEditable()).toBe(false);
    const offered = page.getByRole("combobox", { name: "Analysis" }).locator("option");
    expect(await offered.evaluateAll((options) => options.map(({ value }) => value))).toEqual(analyses);
    const { scheme, css } = await page.locator(".fx-frame").evaluate((frame) => ({
      scheme: getComputedStyle(frame).colorScheme,
      css: [...frame.getRootNode().adoptedStyleSheets[0].cssRules].map((rule) => rule.cssText).join(),
    }));
    expect(scheme).toBe("dark");
    const properties =
      "background surface text muted border accent region critical error font mono-font font-size radius";
    for (const name of properties.split(" ")) expect(css).toContain(`var(--flexindex-${name},`);

    await page.locator("flexibility-solver").evaluate((solver, api) => {
      solver.setAttribute("api", api);
    }, stage.host(""));
    await solveButton(page).click();
    expect((await events(page, "error"))[0].status).toBe(404);
  });

  test("keeps the analysis and the options of each stored link", async () => {
    const page = await stage.embed("<flexibility-solver></flexibility-solver>");
    for (const { state } of stored.links) {
      const kept = await page.locator("flexibility-solver").evaluate((solver, state) => {
        solver.state = state;
        return solver.state;
      }, state);
      expect(kept).toMatchObject(state);
    }
  });
});
