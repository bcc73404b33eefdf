// What a reader does after the first answer: edit, switch, write a design, reload, share.
import type { Page, Route } from "playwright-core";
import { describe, expect, test } from "vitest";
import { MODELS } from "../../site/examples/models.ts";
import { demand, PLANE } from "./models.ts";
import { copied, notice, picker, press, reload } from "./playground.ts";
import {
  answer,
  choose,
  chosen,
  editor,
  enter,
  enterEditor,
  field,
  modelText,
  settled,
  shown,
  solveButton,
  solver,
  type,
  useStage,
} from "./stage.ts";
import fixture from "./stored-drafts.json" with { type: "json" };

const stage = useStage();
const SET = "Uncertainty set";
const OWN = "random flow mean 0.5 stdDev 0.01\nrandom temp mean 600 stdDev 30\nflow <= 0.55\ntemp <= 690\n";

async function opened(url: string | Promise<Page>) {
  const page = await (typeof url === "string" ? stage.open(`${stage.url}/playground/${url}`) : url);
  await settled(page);
  return page;
}

const stateOf = (page: Page) => page.evaluate("document.querySelector('flexibility-solver').state");
const drafts = async (page: Page) =>
  (await page.locator("#drafts option").allTextContents()).map((label) =>
    label.replace(/, \d+ \w+, [\d:]+$/, ""),
  );

describe("a hyperbox's widths", () => {
  test("are made afresh for another model, and said to be made up until they are the reader's", async () => {
    const page = await opened(stage.embed(solver(PLANE)));
    await choose(page, SET, "Hyperbox");
    await choose(page, SET, "Ellipsoid");
    await type(page, OWN);
    await choose(page, SET, "Hyperbox");
    expect(await answer(page)).toBe("3");
    expect(await shown(page)).toContain("widths were made up, from the standard deviations");
    await type(page, (await modelText(page)).replace("stdDev 30", "stdDev 90"));
    await solveButton(page).click();
    expect(await answer(page)).toBe("1");
    await type(page, (await modelText(page)).replace("positive 0.01 90", "positive 0.02 45"));
    await solveButton(page).click();
    expect(await answer(page)).toBe("2");
    expect(await shown(page)).not.toContain("made up");
  });

  test("that the model gave outlast another set and a reload", async () => {
    const page = await opened("#example=reactor-cooler");
    const [text, index] = [await modelText(page), await answer(page)];
    await choose(page, SET, "Ellipsoid");
    await reload(page);
    await choose(page, SET, "Hyperbox");
    expect([await modelText(page), await answer(page)]).toEqual([text, index]);
    expect(text).toContain("0.5 81.75");
  });
});

describe("the set", () => {
  test("that is chosen while the text has a mistake waits, through a reload, until that is mended", async () => {
    const page = await opened("");
    await type(page, OWN.replace("mean 600", "mean"));
    await choose(page, SET, "Hyperbox");
    await reload(page);
    expect([await chosen(page, SET), await answer(page)]).toEqual(["hyperbox", "Check the input"]);
    await type(page, OWN);
    await solveButton(page).click();
    expect(await answer(page)).toBe("3");
    expect(await modelText(page)).toContain("uncertainty hyperbox");
  });

  test("that is typed comes before one that waits, and is shown even if it is not on offer", async () => {
    const page = await opened(stage.embed(solver("random")));
    await choose(page, SET, "1-norm");
    const text = `${OWN}uncertainty capsule negative 1 2\n`;
    await type(page, text);
    await solveButton(page).click();
    await settled(page);
    expect([await chosen(page, SET), await modelText(page)]).toEqual(["capsule", text]);
    await type(page, OWN);
    expect(await page.getByRole("combobox", { name: SET }).locator("option").count()).toBe(5);
    expect(await chosen(page, SET)).toBe("ellipsoid");
  });
});

describe("after a design is written", () => {
  async function written(relax: string) {
    const page = await stage.embed(solver(MODELS["three-node"].model, "analyses=design"));
    await field(page, "Index").fill("12");
    await enter(page, "Relax", relax);
    await press(page, "Write this design into the model");
    await page
      .getByRole("group", { name: "Result" })
      .getByText("The design is now in the model, and so")
      .waitFor();
    expect(await field(page, "Relax").inputValue()).toBe("");
    return page;
  }

  test("a limit still holds, also if Relax is typed again", async () => {
    const relax = "line * =1, generator max=2:30";
    const page = await written(relax);
    await enter(page, "Index", "16");
    expect(await answer(page)).toBe("Unreachable");
    await enter(page, "Relax", relax);
    expect(await answer(page)).toBe("Unreachable");
  });

  test("a price can be raised in Relax, or in the text", async () => {
    const page = await written("line * =1, generator max=2");
    await field(page, "Index").fill("16");
    await enter(page, "Relax", "line * =1, generator max=10");
    expect(Number(await answer(page))).toBeCloseTo(373.92, 2);
    await type(page, (await modelText(page)).replace("cost 2", "cost 10"));
    await enter(page, "Relax", "");
    expect(Number(await answer(page))).toBeCloseTo(373.92, 2);
  });
});

test.each([1280, 390])("at %i px, “Out of date” covers neither the result nor its picture", async (width) => {
  const page = await opened(stage.embed(solver(PLANE), { viewport: { width, height: 800 } }));
  await field(page, "Size").fill("2");
  await page.getByText("Out of date").waitFor();
  const [above, below] = await Promise.all(
    [".fx-chip", ".fx-panes"].map((part) => page.locator(part).boundingBox()),
  );
  expect([above.height, above.y + above.height]).toEqual([24, below.y]);
});

test("undo takes back what was typed before the editor loaded, and the result is then up to date", async () => {
  const page = await opened(stage.embed(solver(demand(90))));
  const download = new Promise<Route>((resolve) => page.route("**/widget/editor-*", resolve));
  await editor(page).pressSequentially("# early\n");
  await (await download).continue();
  await enterEditor(page);
  await page.keyboard.type("# late\n");
  const after = async (keys: string) => {
    await page.keyboard.press(keys);
    return [await modelText(page), await page.locator(".fx-stale").count()];
  };
  while ((await modelText(page)).includes("# l")) await after("ControlOrMeta+z");
  expect(await modelText(page)).toContain("# early");
  expect(await after("ControlOrMeta+z")).toEqual([demand(90), 0]);
  expect(await after("ControlOrMeta+y")).toEqual([`# early\n${demand(90)}`, 1]);
});

describe("the playground", () => {
  test.each([
    ["an example", undefined, 0],
    ["a draft", "# mine\n", 1],
  ])("keeps every option and the axes of %s, in a link and through reloads", async (_, typed, count) => {
    const page = await opened("");
    if (typed) await editor(page).pressSequentially(typed);
    await choose(page, "Horizontal axis", "T[1]");
    await choose(page, "Analysis", "Ranking");
    await field(page, "Levels").fill("2");
    await choose(page, "Analysis", "Flexibility index");
    const [link, shared] = [await copied(page, "Copy share link"), await stateOf(page)];
    expect(shared).toMatchObject({ axes: ["T[1]", "T[4]"], others: { rank: { maxRanks: 2 } } });
    await reload(page);
    await field(page, "Size").fill("3");
    await reload(page);
    expect(await stateOf(page)).toEqual({ ...shared, options: { scale: 3 } });
    expect(await drafts(page)).toHaveLength(count);

    const other = await opened(stage.open(link));
    expect([await stateOf(other), await chosen(other, "Horizontal axis")]).toEqual([shared, "T[1]"]);
  });

  test("names a draft after its text until it is renamed, and a link carries the name", async () => {
    const page = await opened("");
    await editor(page).pressSequentially("\n");
    expect(await drafts(page)).toEqual(["Heat exchanger network (edited)"]);
    await type(page, OWN);
    expect(await drafts(page)).toEqual(["Model of flow and temp"]);
    page.once("dialog", (dialog) => dialog.accept("<b>Dryer</b>"));
    await press(page, "Rename…");
    const link = await copied(page, "Copy share link");
    await reload(page);
    await editor(page).pressSequentially("# other words\n");
    await press(page, "New");
    expect([await answer(page), await drafts(page)]).toEqual(["16", ["Model of demand", "<b>Dryer</b>"]]);

    const other = await opened(stage.open(link));
    expect(await drafts(other)).toEqual(["<b>Dryer</b>, from a link"]);
    await enter(other, "Size", "2");
    await reload(other);
    expect([await drafts(other), await field(other, "Size").inputValue()]).toEqual([["<b>Dryer</b>"], "2"]);
  });

  test.each(fixture.stored)("opens a draft and a link of $commit whole: $answer", async (stored) => {
    const { title, state } = JSON.parse(stored.value);
    const page = await opened(stored.fragment);
    expect([await stateOf(page), await answer(page)]).toEqual([state, stored.answer]);
    await page.evaluate(({ key, value }) => localStorage.setItem(key, value), stored);
    await page.goto(`${stage.url}/playground/`);
    expect([await answer(page), await stateOf(page), await drafts(page)]).toEqual([
      stored.answer,
      state,
      [title],
    ]);
    await editor(page).pressSequentially("\n");
    expect([
      await drafts(page),
      await page.evaluate("Object.keys(localStorage).filter((key) => /draft/.test(key))"),
    ]).toEqual([[title], [stored.key]]);
  });

  test.each([1280, 390])("at %i px, shows a notice clear of the widget", async (width) => {
    const page = await opened(stage.open(`${stage.url}/playground/`, { viewport: { width, height: 800 } }));
    await press(page, "Copy embed code");
    await notice(page);
    const [above, below] = await Promise.all(
      ["#notice", "#solver"].map((id) => page.locator(id).boundingBox()),
    );
    expect(above.y + above.height).toBeLessThanOrEqual(below.y);
    if (width > 390) expect(await page.evaluate("document.documentElement.scrollHeight")).toBe(800);
    await picker(page).selectOption("plane");
    expect(await page.locator("#notice").innerText()).toBe("");
  });

  test("at 1280 by 800, has no button over a row of the trade-off", async () => {
    const page = await opened(
      stage.open(`${stage.url}/playground/#example=ieee14-network`, {
        viewport: { width: 1280, height: 800 },
      }),
    );
    await choose(page, "Analysis", "Cost against index");
    const covered = await page.locator("[data-design]").evaluate((button) => {
      const box = button.getBoundingClientRect();
      return [...button.closest(".fx-text").querySelectorAll("tr")].map((row) => {
        const { top, bottom, left, right } = row.getBoundingClientRect();
        return top < box.bottom && bottom > box.top && left < box.right && right > box.left;
      });
    });
    expect(new Set(covered)).toEqual(new Set([false]));
  });
});
