import { readFile } from "node:fs/promises";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { HEAT_EXCHANGER, PLANE } from "./models.ts";
import { events, settled, shown, solver, type, useStage, violations } from "./stage.ts";

const stage = useStage();
const PHONE = { viewport: { width: 390, height: 900 } };

const relax = [{ constraint: 1 }, { constraint: 2 }];
const options = (values) => `options='${JSON.stringify(values)}'`;
const button = (page, name) =>
  page.getByRole("group", { name: "Export" }).getByRole("button", { name, exact: true });

async function saved(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  return { name: file.suggestedFilename(), bytes: await readFile(await file.path()) };
}

/** 40 outages, of which the first is infeasible. */
const STUDY = {
  random: [{ name: "d", mean: 8, stdDev: 1 }],
  recourse: ["g"],
  constraints: ["g == d", { name: "pump", expr: "g <= 100" }],
  scenarios: Array.from({ length: 40 }, (_, at) => ({
    name: `=line ${at} (110-112) out`,
    add: [{ name: `limit ${at}`, expr: `g <= ${7.5 + at}` }],
  })),
};

describe("a result can be taken away", () => {
  test("as text, as JSON, and table by table", async () => {
    const page = await stage.embed(solver(HEAT_EXCHANGER));
    await settled(page);
    const [result] = await events(page, "result");
    await button(page, "Copy").click();
    await page.getByText("Copied").first().waitFor();
    expect(await page.evaluate("navigator.clipboard.readText()")).toMatch(
      /^Flexibility index: 3.60036[\s\S]*Qc +91/,
    );
    expect(JSON.parse(String((await saved(page, "JSON")).bytes))).toEqual(result);

    await button(page, "CSV").click();
    const { name, bytes } = await saved(page, "Critical point");
    expect(name).toBe("flexindex-solve-point.csv");
    const rows = parse(bytes, { columns: true, cast: true });
    expect(Object.fromEntries(rows.map(({ variable, value }) => [variable, value]))).toEqual(
      result.criticalPoint,
    );
    expect(await violations(page)).toEqual([]);
  });

  test("as the picture that is shown, in light colours, even once the model is edited", async () => {
    const page = await stage.embed(solver(HEAT_EXCHANGER), { colorScheme: "dark" });
    await settled(page);
    await page.getByLabel("Horizontal axis").selectOption("T[1]");
    await settled(page);
    await type(page, "random other mean 1");
    expect(String((await saved(page, "SVG")).bytes)).toMatch(
      /3.60036.*>T\[1\]<.*>Critical point<.*>-Qc \+ 1.5/,
    );

    const { bytes } = await saved(page, "PNG");
    const seen = await page.evaluate(async (base64) => {
      const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${base64}`)).blob());
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      const colours = new Set(
        new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer),
      );
      return {
        size: [image.width, image.height],
        corner: [...colours][0],
        critical: colours.has(0xff0c40b8),
      };
    }, bytes.toString("base64"));
    expect(seen).toEqual({ size: [2560, 1440], corner: 0xffffffff, critical: true });
  });

  test.each([
    ["rank", {}, "Levels"],
    ["stochastic", { samples: 100 }],
    ["feasibility", {}],
    ["center", {}],
    ["flexibility-test", {}, "Worst point"],
    ["design", { index: 6, relax }, "What to change"],
    ["tradeoff", { index: 7, relax }, "Points"],
  ])("from %s", async (analysis, given, table) => {
    const page = await stage.embed(solver(PLANE, `auto analyses=${analysis} ${options(given)}`));
    await settled(page);
    if (table) await button(page, "CSV").click();
    expect(parse((await saved(page, table ?? "CSV")).bytes, { columns: true })[0].status).toMatch(
      /optimal|complete/,
    );
    if (analysis === "design") return expect(await button(page, "SVG").count()).toBe(0);
    const root = await page.evaluate(
      (svg) =>
        new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("parsererror, title").localName,
      String((await saved(page, "SVG")).bytes),
    );
    expect(root).toBe("title");
  });

  test("where a page refuses the clipboard and images, it copies all the same, and says why there is no PNG", async () => {
    const headers = {
      "Content-Security-Policy": "img-src 'none'",
      "Permissions-Policy": "clipboard-write=()",
    };
    const page = await stage.embed(solver(PLANE), {}, headers);
    await settled(page);
    await button(page, "Copy").click();
    await expect.poll(() => page.evaluate("navigator.clipboard.readText()")).toContain("index: 3.57143");
    await button(page, "PNG").click();
    await page.getByRole("group", { name: "Export" }).getByText("security policy").waitFor();
  });
});

describe("a study of scenarios", () => {
  test("names each limit, opens a row to its result, and saves every row", async () => {
    const page = await stage.embed(solver(STUDY, "auto analyses=scenarios"));
    await settled(page);
    expect(await shown(page)).toMatch(/infeasible mean\s+limit 0[\s\S]*2.25\s+limit 2/);
    const row = page.getByRole("button", { name: "=line 2 (110-112) out" });
    await row.press("Enter");
    expect(await page.locator(".fx-opened").innerText()).toMatch(/2.25[\s\S]*limit 2\s+3\s[\s\S]*d\s+9.5/);
    expect(await violations(page)).toEqual([]);
    await row.click();
    await page.locator(".fx-opened").waitFor({ state: "detached" });

    await button(page, "CSV").click();
    const rows = parse((await saved(page, "Scenarios")).bytes, { columns: true });
    expect(rows).toHaveLength(40);
    expect(rows[0]).toMatchObject({ scenario: "'=line 0 (110-112) out", limitedBy: "limit 0" });
  });

  test("says first that it is unfinished, and so does its file's name", async () => {
    const page = await stage.embed(solver(STUDY, `auto analyses=scenarios ${options({ budget: 0 })}`));
    await settled(page);
    expect(await shown(page)).toMatch(/^Unfinished: 40 of the 40 scenarios did not finish/);
    expect((await saved(page, "JSON")).name).toBe("flexindex-scenarios-unfinished.json");
  });

  test("is printed whole, whatever height the page gives it", async () => {
    const page = await stage.embed(solver(STUDY, "auto analyses=scenarios style=height:400px"));
    await settled(page);
    await page.emulateMedia({ media: "print" });
    try {
      const [host, last, plot] = await Promise.all(
        ["flexibility-solver", "[data-row='39']", ".fx-plot"].map((part) => page.locator(part).boundingBox()),
      );
      expect(last.y + last.height).toBeLessThan(plot.y);
      expect(plot.y + plot.height).toBeLessThan(host.y + host.height);
      expect(await button(page, "Copy").count()).toBe(0);
    } finally {
      await page.emulateMedia({ media: null });
    }
  });
});

test.each([
  ["scenarios", STUDY, {}],
  ["tradeoff", PLANE, { index: 7, relax, samples: 100 }],
  ["solve", "random a mean 0 stdDev 1.234567\nrandom b mean 0 stdDev 1\na <= 1.234567e-7", {}],
])("no number of %s breaks across lines, at any width", async (analysis, model, given) => {
  const page = await stage.embed(solver(model, `auto analyses=${analysis} ${options(given)}`), PHONE);
  await settled(page);
  const { count, broken } = await page.locator(".fx-text").evaluate((pane) => {
    const ranges = [];
    const texts = document.createTreeWalker(pane, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
      for (const { index, 0: number } of texts.currentNode.textContent.matchAll(/\d[\d.e+-]*\d/g)) {
        const range = new Range();
        range.setStart(texts.currentNode, index);
        range.setEnd(texts.currentNode, index + number.length);
        ranges.push(range);
      }
    }
    const broken = new Set();
    for (let width = 240; width < 380; width += 7) {
      pane.style.width = `${width}px`;
      for (const range of ranges) if (range.getClientRects().length > 1) broken.add(String(range));
    }
    return { count: ranges.length, broken: [...broken] };
  });
  expect(count).toBeGreaterThan(3);
  expect(broken).toEqual([]);
});
