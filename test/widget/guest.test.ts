// The widget on a page, and with a server, that know nothing of it.
import type { ServerResponse } from "node:http";
import { text as bodyOf } from "node:stream/consumers";
import type { Route } from "playwright-core";
import { describe, expect, test } from "vitest";
import { demand, HEAT_EXCHANGER, PLANE } from "./models.ts";
import {
  answer,
  choose,
  chosen,
  editor,
  enterEditor,
  events,
  field,
  modelText,
  settled,
  shown,
  solver,
  type,
  useStage,
} from "./stage.ts";

const stage = useStage();
const inPage = (page, code: string) =>
  page.evaluate(`(async (solver) => { ${code} })(document.querySelector("flexibility-solver"))`);

const FAULTS: Record<string, (response: ServerResponse) => unknown> = {
  "never answers": () => {},
  "stops halfway": (response) => response.writeHead(200).write("{"),
  "drops the connection": (response) => response.writeHead(200).write("{", () => response.destroy()),
  fails: (response) => response.writeHead(500).end(),
  "answers HTML": (response) =>
    response.writeHead(200, { "Content-Type": "text/html" }).end("<!doctype html><p>Log in"),
};

describe("a server", () => {
  /** A page whose API and model file are a stand-in's, which has a fault on one path until it is mended. */
  async function faulty(fault: string, where: string) {
    let broken = true;
    const api = stage.standIn(async (response, path, request) => {
      if (broken && path.endsWith(where)) return FAULTS[fault](response);
      if (path === "/model") return response.end(demand(90));
      const headers = { "Content-Type": "application/json" };
      const real = await fetch(stage.url + path, { method: "POST", headers, body: await bodyOf(request) });
      return response.writeHead(real.status, headers).end(await real.text());
    });
    // A timer of the default length runs out as soon as the faulty request has had a moment.
    const hurry = `<script>const wait = setTimeout, send = fetch; let expire;
      setTimeout = (run, time) => { if (time === 45000) expire = run; return wait(run, time); };
      fetch = (url, init) => { if (window.hangs && url.endsWith("${where}")) wait(expire, 100); return send(url, init); };
      hangs = ${/never|halfway/.test(fault)}</script>`;
    const page = await stage.embed(
      `${hurry}<flexibility-solver auto api="${api}" src="${api}/model"></flexibility-solver>`,
    );
    const mend = async () => {
      broken = false;
      await page.evaluate("hangs = false");
      expect(await inPage(page, "return solver.solve()")).toMatchObject({ index: expect.closeTo(4) });
      expect(await page.getByRole("img").count()).toBe(1);
    };
    return { page, mend };
  }

  test.each([
    ["never answers", "solve", /answer did not arrive within 45 s/],
    ["stops halfway", "solve", /answer did not arrive within 45 s/],
    ["drops the connection", "solve", /no result/],
    ["fails", "solve", /no result \(HTTP 500\)/],
    ["answers HTML", "solve", /no result/],
    ["never answers", "model", /model.* did not arrive within 45 s/],
    ["stops halfway", "model", /model.* did not arrive within 45 s/],
    ["drops the connection", "model", /could not be loaded\. Check your connection/],
    ["fails", "model", /could not be loaded \(HTTP 500\)/],
    ["answers HTML", "model", /it is a web page/],
  ])("that %s for the %s is reported, and Solve works again", async (fault, where, message) => {
    const { page, mend } = await faulty(fault, where);
    expect(await events(page, "error")).toMatchObject([{ detail: expect.stringMatching(message) }]);
    await settled(page);
    expect(await shown(page)).toMatch(message);
    await mend();
  });

  test.each([
    ["never answers", 1],
    ["fails", 0],
    ["answers HTML", 0],
  ])("that %s for the slice leaves the result, and says that there is no picture", async (fault, errors) => {
    const { page, mend } = await faulty(fault, "slice");
    await page.getByText("There is no picture").waitFor();
    expect([await answer(page), (await events(page, "error", errors)).length]).toEqual(["4", errors]);
    await mend();
  });

  test("gets the seconds of the timeout attribute, and then its request is dropped", async () => {
    const page = await stage.embed(solver(PLANE, `timeout=0.2 api="${stage.standIn(() => {})}"`));
    const dropped = page.waitForEvent("requestfailed");
    expect(await inPage(page, "return solver.solve()")).toBeUndefined();
    await dropped;
    expect(await events(page, "error")).toMatchObject([
      { status: 0, detail: expect.stringContaining("0.2 s") },
    ]);
  });

  test("that is slow with `src` still lets solve() give the result, once, with `auto`", async () => {
    const held = Promise.withResolvers<ServerResponse>();
    const page = await stage.embed(
      `<flexibility-solver auto src="${stage.standIn(held.resolve)}"></flexibility-solver>`,
    );
    await inPage(page, "window.solved = solver.solve()");
    (await held.promise).end(demand(90));
    expect(await page.evaluate("solved")).toMatchObject({ index: expect.closeTo(4) });
    expect(await events(page, "result")).toHaveLength(1);
  });
});

describe("the page around it", () => {
  test("hears no key that is typed in it, but for Tab and Escape", async () => {
    const page = await stage.embed(`${solver(demand(90), "")}<input id=search><script>heard = [];
      for (const type of ["keydown", "keypress", "keyup"]) addEventListener(type, ({ key }) => heard.push(key));
      addEventListener("keydown", ({ key, target }) => key === "/" && !target.isContentEditable && search.focus(), true)</script>`);
    const download = new Promise<Route>((resolve) => page.route("**/widget/editor-*", resolve));
    await editor(page).pressSequentially("# a/b");
    await (await download).continue();
    await enterEditor(page);
    await page.keyboard.type("/c\n");
    await field(page, "Size").pressSequentially("1/2");
    expect([await modelText(page), await field(page, "Size").inputValue()]).toEqual([
      `# a/b/c\n${demand(90)}`,
      "1/2",
    ]);
    await page.keyboard.press("Escape");
    await page.keyboard.press("Tab");
    expect(new Set(await page.evaluate("heard"))).toEqual(new Set(["Escape", "Tab"]));
  });

  test.each(["model", "state"])("can bind to `%s` both ways", async (property) => {
    const page = await stage.embed(solver(demand(90)));
    await settled(page);
    await inPage(
      page,
      `solver.addEventListener("change", () => { solver.${property} = solver.${property}; })`,
    );
    await editor(page).focus();
    await page.keyboard.type("# abc\n");
    await field(page, "Size").pressSequentially("1.50e");
    expect([await modelText(page), await field(page, "Size").inputValue()]).toEqual([
      `# abc\n${demand(90)}`,
      "1.50e",
    ]);
    await type(page, JSON.stringify(PLANE));
    expect([await modelText(page), (await events(page, "result")).length]).toEqual([
      JSON.stringify(PLANE),
      1,
    ]);
  });

  test("can hand back the text, the analysis and the options while a set is chosen", async () => {
    const page = await stage.embed(solver(demand(90), ""));
    await inPage(
      page,
      `solver.addEventListener("change", () => {
      const { text, analysis, options } = solver.state;
      solver.state = { text, analysis, options };
    })`,
    );
    await choose(page, "Uncertainty set", "1-norm");
    expect(await answer(page)).toBe("10");
  });

  test.each([
    "float: left",
    "display: inline-block",
    "position: absolute",
    "display: table",
    "display: flex; width: fit-content",
    "display: grid; justify-content: center",
  ])("gives it a width in a wrapper with `%s`, and no more than there is", async (css) => {
    const page = await stage.embed(`<div style="${css}">${solver(PLANE, "")}</div>`);
    const width = async () => (await page.locator(".fx-frame").boundingBox())?.width;
    expect(await width()).toBe(720);
    await page.setViewportSize({ width: 390, height: 800 });
    expect(await width()).toBeGreaterThanOrEqual(374);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(390);
  });

  test("hears a mistake in the model on each ancestor, and not in window.onerror", async () => {
    const page =
      await stage.embed(`${solver("x <= 1")}<script>heard = []; onerror = () => heard.push("window");
      for (const node of [document.body, document]) node.addEventListener("error", () => heard.push(node.nodeName))</script>`);
    await events(page, "error");
    expect(await page.evaluate("heard")).toEqual(["BODY", "#document"]);
  });

  test("is followed when it changes its colour scheme later", async () => {
    const page = await stage.embed(solver(PLANE, ""), { colorScheme: "dark" });
    const background = () =>
      page.locator(".fx-frame").evaluate((node) => getComputedStyle(node).backgroundColor);
    for (const [scheme, colour] of [
      ["light", "rgb(255, 255, 255)"],
      ["", "rgb(22, 26, 34)"],
    ]) {
      await page.evaluate(
        `new Promise(requestAnimationFrame).then(() => document.documentElement.style.colorScheme = "${scheme}")`,
      );
      await expect.poll(background, { timeout: 30_000 }).toBe(colour);
    }
    await page.emulateMedia({ colorScheme: "light" });
    await page.evaluate(`document.body.style.colorScheme = "dark"`);
    await expect.poll(background, { timeout: 30_000 }).toBe("rgb(22, 26, 34)");
  });
});

describe("the state", () => {
  test("can be set in part, and ignores what is none", async () => {
    const page = await stage.embed(solver(demand(90), `options='{"scale":2}'`));
    const set = (parts: unknown) =>
      inPage(page, `solver.state = ${JSON.stringify(parts)}; return solver.state`);
    const others = { solve: { scale: 2 } };
    const ranked = { text: demand(95), analysis: "rank", options: { maxRanks: 1 }, others };
    expect(await set({ analysis: "rank" })).toEqual({ ...ranked, text: demand(90), options: {} });
    await set({ options: { maxRanks: 1 } });
    for (const parts of [
      { text: demand(95) },
      {},
      null,
      { text: 5, analysis: "ranks", options: [], axes: 1 },
    ])
      expect(await set(parts)).toEqual(ranked);
    expect(await field(page, "Levels").inputValue()).toBe("1");
    expect(await inPage(page, "return solver.solve()")).toMatchObject({
      ranks: [{ index: expect.closeTo(9) }],
    });
    expect(await set({ text: "", analysis: "solve" })).toEqual({ text: "", analysis: "solve", options: {} });
  });

  test("tells of every edit, and is whole in another element, until that is reset", async () => {
    const page = await stage.embed(solver(HEAT_EXCHANGER));
    await settled(page);
    const first = await inPage(
      page,
      `solver.addEventListener("change", () => { window.saved = solver.state; }); return solver.state`,
    );
    await choose(page, "Analysis", "Stochastic index");
    await field(page, "Samples").fill("1,5");
    await choose(page, "Analysis", "Flexibility index");
    await choose(page, "Uncertainty set", "1-norm");
    await choose(page, "Horizontal axis", "T[1]");
    const saved = await page.evaluate("JSON.stringify(saved)");
    await page.goto(
      stage.host(`${solver(HEAT_EXCHANGER)}<script>document.querySelector("flexibility-solver").state = ${saved}</script>
      <script type="module" src="${stage.url}/widget.js"></script>`),
    );
    await settled(page);
    expect([await chosen(page, "Uncertainty set"), await chosen(page, "Horizontal axis")]).toEqual([
      "1",
      "T[1]",
    ]);
    await choose(page, "Analysis", "Stochastic index");
    expect(await field(page, "Samples").inputValue()).toBe("1,5");
    expect(await inPage(page, "solver.reset(); return solver.state")).toEqual(first);
    expect(await answer(page)).toBe("3.60036");
  });
});
