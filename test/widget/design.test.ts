import { expect, test } from "vitest";
import { loadModel } from "../support/cases.ts";
import { events, modelText, settled, shown, solver, type, useStage, violations } from "./stage.ts";

const stage = useStage();
const write = (page) => page.getByRole("button", { name: "Write this design into the model" });

const TEXT = `random d mean 80 stdDev 5
design a upper 10  # <b>pipe</b>
design b cost 4

d <= 75 + a + b
cap: d <= 90
`;

test("a point of the curve is chosen by key or by click, and one action writes its design", async () => {
  const page = await stage.embed(solver(TEXT, `auto analyses="tradeoff solve" options='{"index": 4}'`));
  await settled(page);
  const slider = page.getByRole("slider", { name: "Point" });
  expect(await slider.getAttribute("aria-valuetext")).toBe("Flexibility index 4, Cost 30");
  await slider.press("ArrowLeft");
  expect(await shown(page)).toMatch(/index of 1, at a cost of 10\s+Variable.*\s+a\s+0\s+10\s+10\s+Write/);
  expect(await violations(page)).toEqual([]);
  await write(page).press("Enter");
  await expect.poll(() => modelText(page)).toBe(TEXT.replace("upper 10", "upper 10 value 10"));
  expect(await page.getByRole("status").innerText()).toBe("The design is now in the model.");

  await page.locator("[data-point='2']").click();
  await write(page).click();
  await expect.poll(() => modelText(page)).toContain("design b cost 4 value 5\n");
  await page.getByRole("combobox", { name: "Analysis" }).selectOption("solve");
  expect((await events(page, "result", 2))[1].index).toBe(4);
});

test("a typed `relax` designs the model, and an edit takes the action away", async () => {
  const page = await stage.embed(solver(TEXT, `analyses="design"`));
  await page.getByRole("textbox", { name: "Index" }).fill("9");
  await page.getByRole("textbox", { name: "Relax" }).fill("cap=2");
  await page.keyboard.press("Enter");
  expect((await events(page, "result"))[0].cost).toBe(60);
  await write(page).click();
  await expect
    .poll(() => modelText(page))
    .toMatch(/design `?extra\[2\]`? cost 2 value 5\n[\s\S]*cap: d <= 90 \+ extra\[2\]/);
  await type(page, TEXT);
  expect(await write(page).count()).toBe(0);
});

test("the IEEE-14 curve, with its 25 capacities, fits in one call of the API", async () => {
  const body = JSON.stringify({
    model: loadModel("design/ieee14-network"),
    options: { index: 7, samples: 10_000 },
  });
  const response = await fetch(`${stage.url}/api/v1/tradeoff`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body,
  });
  const { status, points } = await response.json();
  expect([status, points.at(-1).index]).toEqual(["optimal", expect.closeTo(7, 5)]);
});
