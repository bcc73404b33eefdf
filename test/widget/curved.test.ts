import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { tokenize } from "../../site/widget/editor/colours.ts";
import { loadModel } from "../support/cases.ts";
import { events, settled, solver, useStage } from "./stage.ts";

const stage = useStage();

async function opened(model: object | string, attributes?: string): Promise<Page> {
  const page = await stage.embed(solver(model, attributes));
  await settled(page);
  return page;
}

test("a hole in the region is left unfilled, and has one label", async () => {
  const page = await opened("random x mean 0 stdDev 1\nrandom y mean 0 stdDev 1\n(x - 2)^2 + y^2 >= 0.25");
  expect((await events(page, "result"))[0]).toMatchObject({ status: "optimal", index: 2.25 });
  const filled = await page.locator(".fx-plot").evaluate((plot) => {
    const at = (selector: string) =>
      ["cx", "cy"].map((name) => Number(plot.querySelector(selector)?.getAttribute(name)));
    const [[mean, y], [critical]] = [at(".fx-mean"), at(".fx-marker")];
    const region = plot.querySelector(".fx-region") as SVGPolygonElement;
    return [1, 2, 2.6].map((x) =>
      region.isPointInFill(new DOMPoint(mean + ((critical - mean) * x) / 1.5, y)),
    );
  });
  expect(filled).toEqual([true, false, true]);
  expect(await page.locator(".fx-tag").allTextContents()).toEqual(["1"]);
});

test("the line of one random variable shows each part of the region", async () => {
  const page = await opened(loadModel("nonlinear/exchanger-flow"), 'auto analyses="flexibility-test"');
  expect(await page.locator(".fx-region").count()).toBe(2);
});

test("the editor colours a function only where it is called", () => {
  const line = "exp + logmean (a, expo(b)) <= sqrt(exp)";
  const keywords = tokenize(line).filter(({ kind }) => kind === "keyword");
  expect(keywords.map(({ from, to }) => line.slice(from, to))).toEqual(["logmean", "sqrt"]);
});
