import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { MODELS } from "../../site/examples/models.ts";
import { shareFragment } from "../../site/widget/share.ts";
import { caseFile, sample } from "../import/support.ts";
import { demand, MARKUP, PLANE } from "./models.ts";
import { copied, file, notice, open, picker, press, reload } from "./playground.ts";
import link from "./share-link-v1.json" with { type: "json" };
import { answer, editor, events, modelText, settled, shown, type, useStage, violations } from "./stage.ts";

const stage = useStage();

async function playground(fragment = "", options = undefined) {
  const page = await stage.open(`${stage.url}/playground/${fragment}`, options);
  await settled(page);
  return page;
}

describe("the playground", () => {
  test("solves every example", async () => {
    const page = await playground("#example=plane");
    expect(await answer(page)).toBe("3.57143");
    for (const [at, name] of Object.keys(MODELS).entries()) {
      await picker(page).selectOption(name);
      expect((await events(page, "result", at + 2))[at + 1].status).toBe("optimal");
    }
  });

  test("loses nothing typed to a reload, an example, a link or a failed open", async () => {
    const page = await playground("#example=plane");
    const typed = "random half finished";
    await type(page, typed);
    await page.waitForURL(`${stage.url}/playground/`);
    await reload(page);
    expect(await modelText(page)).toBe(typed);
    await open(page, "book.xlsx", Buffer.from([0x50, 0x4b, 3, 4]));
    expect(await notice(page)).toContain("Excel workbook");
    expect(await modelText(page)).toBe(typed);

    await picker(page).selectOption("three-node");
    await type(page, demand(90));
    await page.goto(`${stage.url}/playground/${await shareFragment({ text: demand(95) })}`);
    await expect.poll(() => modelText(page), { timeout: 60_000 }).toBe(demand(95));
    await reload(page);
    expect(await modelText(page)).toBe(demand(95));
    const texts = [];
    for (const draft of await page
      .locator("#drafts option:not([value=''])")
      .evaluateAll((all) => all.map((one) => one.getAttribute("value")))) {
      await picker(page).selectOption(draft);
      texts.push(await modelText(page));
    }
    expect(texts).toEqual([demand(90), typed]);
  });

  test("does not let undo put one model over another", async () => {
    const page = await playground();
    await type(page, demand(90));
    await picker(page).selectOption("plane");
    const text = await modelText(page);
    await editor(page).press("ControlOrMeta+z");
    expect(await modelText(page)).toBe(text);
  });

  test("keeps the edits of two tabs on one draft, and deletes one on request", async () => {
    const first = await playground();
    await type(first, demand(90));
    const second = await first.context().newPage();
    await second.goto(first.url());
    expect(await answer(second)).toBe("4");
    await type(second, demand(95));
    await type(first, demand(100));
    await Promise.all([reload(first), reload(second)]);
    expect([await modelText(first), await modelText(second)]).toEqual([demand(100), demand(95)]);
    first.once("dialog", (dialog) => dialog.accept());
    await press(first, "Delete draft");
    expect(await modelText(first)).toBe(demand(95));
  });

  test("says so when the browser will not store a draft, and still keeps it in the list", async () => {
    const page = await playground();
    await page.evaluate("Storage.prototype.setItem = () => { throw new Error('full') }; undefined");
    await type(page, demand(90));
    expect(await notice(page)).toContain("will not keep your draft");
    await picker(page).selectOption("plane");
    await picker(page).selectOption(await page.locator("#drafts option").getAttribute("value"));
    expect(await modelText(page)).toBe(demand(90));
  });

  test("saves what it opens", async () => {
    const page = await playground();
    const saved = async (button: string) => {
      const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
      return [download.suggestedFilename(), readFileSync(await download.path(), "utf8")];
    };
    await open(page, "My plane.json", JSON.stringify(PLANE));
    await notice(page);
    const [name, json] = await saved("Save JSON");
    expect([name, JSON.parse(json)]).toEqual(["my-plane.json", PLANE]);
    await type(page, "not yet  a model");
    expect(await saved("Save text")).toEqual(["my-plane.txt", "not yet  a model"]);
    await press(page, "Save JSON");
    expect(await notice(page)).toMatch(/save the model as text.*Line 1/s);
  });

  test.each(["light", "dark"] as const)(
    "follows the site's %s theme, satisfies axe and fits a phone",
    async (theme) => {
      const page = await playground("", { colorScheme: theme === "dark" ? "light" : "dark" });
      await page.getByRole("combobox", { name: "Select theme" }).first().selectOption(theme);
      expect(await page.locator(".fx-frame").evaluate((node) => getComputedStyle(node).colorScheme)).toBe(
        theme,
      );
      await copied(page, "Copy embed code");
      expect(await violations(page)).toEqual([]);
      await page.setViewportSize({ width: 390, height: 800 });
      await press(page, "Import…");
      await press(page, "Import");
      expect(await violations(page)).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    },
  );
});

describe("importing", () => {
  const LP =
    "Minimize\n obj: pump\nSubject To\n spill: inflow - pump - 1 <= 2\nBounds\n 0 <= pump <= 10\nEnd\n";
  const CASE = `function mpc = two
    mpc.version = '2';
    mpc.baseMVA = 100;
    mpc.bus = [1 3 0 0 0 0 1 1 0 230 1 1.1 0.9; 2 1 50 0 0 0 1 1 0 230 1 1.1 0.9];
    mpc.gen = [1 0 0 0 0 1 100 1 200 0];
    mpc.branch = [1 2 0 0.1 0 60 0 0 0 0 1 -360 360];`;

  async function imported(page: Page) {
    await press(page, "Import");
    await page.getByRole("dialog", { name: "Import a model" }).waitFor({ state: "hidden" });
    return answer(page);
  }

  test("takes an LP file with a random table, shows the notes, and keeps the choices after a mistake", async () => {
    const page = await playground();
    await open(page, "plant.lp", LP);
    await page.getByLabel("Random table").setInputFiles(file("random.csv", "name,mean,stdDev\ninflw,7,2"));
    await press(page, "Import");
    await page.locator("#import-failure p").first().waitFor();
    expect(await page.locator("#import-failure").innerText()).toContain("inflw");
    await page
      .getByLabel("Random table")
      .setInputFiles(file("random.csv", "name;mean;stdDev\r\ninflow;7,0;2,0"));
    expect(await imported(page)).toBe("9");
    expect(await notice(page)).toMatch(/Imported plant\.lp.*objective/s);
    await reload(page);
    expect(await answer(page)).toBe("9");
  });

  test("keeps a table's deviations, as the hyperbox", async () => {
    const page = await playground();
    await open(page, "plant.lp", LP);
    await page
      .getByLabel("Random table")
      .setInputFiles(file("random.csv", "name,mean,stdDev,negative,positive\ninflow,7,2,1,12"));
    expect(await imported(page)).toBe("0.5");
  });

  test("takes a MATPOWER case with a spread", async () => {
    const page = await playground();
    await open(page, "two.m", CASE);
    await page.getByLabel("Spread").fill("0.1");
    await imported(page);
    await page.getByRole("combobox", { name: "Uncertainty set" }).selectOption("ellipsoid");
    expect(await answer(page)).toBe("4");
  });

  test("offers to fix or relax integer columns, and does either", async () => {
    const page = await playground();
    const choose = async () => {
      await open(page, "units.lp", caseFile("units.lp"));
      await page.getByLabel("Random table").setInputFiles(file("demand.csv", caseFile("demand.csv")));
    };
    await choose();
    await press(page, "Import");
    await page.getByLabel("Relax integers").check();
    expect(await imported(page)).toBe("25");
    expect(await notice(page)).toContain("only an upper bound");
    await choose();
    await page.getByLabel("Values to fix").setInputFiles(file("units.sol", caseFile("units.sol")));
    await imported(page);
    await expect.poll(() => answer(page)).toBe("9");
  });

  test("writes the outages of a grid, which are drawn as bars with the worst first", async () => {
    const page = await playground();
    await open(page, "coast.m", sample("coast.m"));
    await page.getByLabel("Spread").fill("0.1");
    await page.getByText("Outages of a grid").click();
    await page.getByLabel("A scenario for each outage of").selectOption("branches");
    await imported(page);
    expect(await answer(page)).toBe("branch 1 (1-2) out");
    expect(await page.locator(".fx-value").allTextContents()).toEqual(["6.25", "16", "39.06", "64", "169"]);
    expect(await shown(page)).toContain("splits the grid");
  });

  test("applies observed data to the open model", async () => {
    const page = await playground();
    await type(page, demand(90));
    await press(page, "Import…");
    await page.getByLabel("Observed data").setInputFiles(file("history.csv", "demand\n82\n84\n86\n"));
    expect(await imported(page)).toBe("9");
  });
});

describe("sharing", () => {
  test("restores text that does not parse, exactly and as text, with its analysis", async () => {
    const page = await playground();
    const text = `  θ₁ 😀\t${MARKUP}  \n\n`;
    await type(page, text);
    await page.getByRole("combobox", { name: "Analysis" }).selectOption("rank");
    await page.getByRole("textbox", { name: "Levels" }).fill("2");
    const other = await stage.open(await copied(page, "Copy share link"));
    await settled(other);
    expect(await editor(other).inputValue()).toBe(text);
    expect(await other.getByRole("textbox", { name: "Levels" }).inputValue()).toBe("2");
    expect(await other.locator("flexibility-solver img").count()).toBe(0);
    expect(await other.evaluate("window.injected")).toBeUndefined();
  });

  test.each(["playground/", "embed", "embed/"])(
    "opens the first version of a link in /%s, and explains a damaged one",
    async (path) => {
      const page = await stage.open(`${stage.url}/${path}${link.fragment}`);
      expect((await events(page, "result"))[0].ranks).toHaveLength(2);
      expect(await modelText(page)).toBe(link.state.text);
      await page.goto(page.url().slice(0, -9));
      await page.getByText("This link is damaged").waitFor();
      expect(await violations(page)).toEqual([]);
    },
  );

  test.each([demand(90), `${demand(90)}# ${MARKUP}\n`])(
    "gives embed code that works on another origin: %#",
    async (text) => {
      const page = await playground(
        await shareFragment({ text, analysis: "flexibility-test", options: { scale: 5 } }),
      );
      const host = await stage.open(stage.host(await copied(page, "Copy embed code")));
      await settled(host);
      expect(await shown(host)).toContain("Failed");
      expect(await modelText(host)).toBe(text);
      expect(await host.locator("img").count()).toBe(0);
    },
  );

  test.each(["", "sandbox=allow-scripts"])(
    "gives an iframe that works on another origin (%s)",
    async (sandbox) => {
      const code = await copied(await playground("#example=plane"), "Copy iframe");
      const host = await stage.open(stage.host(code.replace("<iframe", `<iframe ${sandbox}`)));
      const frame = host.frameLocator("iframe");
      await frame.getByText("3.57143", { exact: true }).waitFor();
      await frame.getByRole("combobox", { name: "Uncertainty set" }).selectOption("inf");
      await frame.getByText("2.5", { exact: true }).first().waitFor();
      expect(await frame.locator(".fx-frame").evaluate((node) => node.getBoundingClientRect().height)).toBe(
        570,
      );
    },
  );

  test("lets the query of /embed set attributes, but not the API", async () => {
    const page = await stage.open(`${stage.url}/embed?readonly&theme=dark&analyses=center&api=/elsewhere`);
    expect(await answer(page)).toContain("4.66667");
    expect(await editor(page).isEditable()).toBe(false);
    expect(await violations(page)).toEqual([]);
  });
});
