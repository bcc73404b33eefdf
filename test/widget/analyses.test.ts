import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { demand, HEAT_EXCHANGER, PLANE } from "./models.ts";
import { choose, enter, events, modelText, settled, shown, solver, useStage } from "./stage.ts";

const stage = useStage();

type Point = [number, number];

/** The picture's shapes in the pixels of the screen. */
function drawn(page: Page) {
  return page.locator(".fx-plot").evaluate((plot) => {
    const points = (selector: string, read: (shape: Element) => number[][]) =>
      [...plot.querySelectorAll<SVGGraphicsElement>(selector)].flatMap((shape) =>
        read(shape).map(([x, y]) => {
          const point = new DOMPoint(x, y).matrixTransform(shape.getScreenCTM() ?? undefined);
          return [point.x, point.y] as Point;
        }),
      );
    const corners = (shape: Element) => [...(shape as SVGPolygonElement).points].map(({ x, y }) => [x, y]);
    const at = (x: string, y: string) => (shape: Element) => [
      [Number(shape.getAttribute(x)), Number(shape.getAttribute(y))],
    ];
    return {
      region: points(".fx-region", corners),
      set: points(".fx-set", corners),
      marker: points(".fx-marker", at("cx", "cy"))[0],
      mean: points(".fx-mean", at("cx", "cy"))[0],
      ticks: points(".fx-tick", at("x", "y")),
      labels: [...plot.querySelectorAll(".fx-tick")].map((tick) => [
        Number(tick.textContent),
        tick.getAttribute("text-anchor"),
      ]),
    };
  });
}

/** How far a point is inside a convex outline: 0 on it, and negative outside. */
function depth([x, y]: Point, outline: Point[]) {
  const distances = outline.map(([x1, y1], at) => {
    const [x2, y2] = outline[(at + 1) % outline.length];
    const length = Math.hypot(x2 - x1, y2 - y1);
    return length < 0.5 ? Infinity : ((y2 - y1) * (x - x1) - (x2 - x1) * (y - y1)) / length;
  });
  return Math.min(...distances);
}

async function opened(model: object | string, attributes?: string) {
  const page = await stage.embed(solver(model, attributes));
  await settled(page);
  return page;
}

describe("the picture", () => {
  test.each(["Ellipsoid", "Hyperbox", "1-norm", "2-norm", "∞-norm"])(
    "of the plane has the %s touch the boundary at the critical point",
    async (name) => {
      const page = await opened(PLANE);
      await choose(page, "Uncertainty set", name);
      const { region, set, marker, mean, ticks, labels } = await drawn(page);
      expect(Math.abs(depth(marker, region))).toBeLessThan(0.5);
      expect(Math.abs(depth(marker, set))).toBeLessThan(0.5);
      expect(Math.min(...set.map((corner) => depth(corner, region)))).toBeGreaterThan(-0.5);
      expect(depth(mean, set)).toBeGreaterThan(10);

      // Read the marker off the labelled axes, as a person would.
      const { criticalPoint } = (await events(page, "result", 2))[1];
      for (const [axis, variable] of ["x", "y"].entries()) {
        const [a, b] = labels.flatMap(([value, anchor], at) =>
          (anchor === "end") === (axis === 1) ? [[Number(value), ticks[at][axis]]] : [],
        );
        expect(a[0] + ((marker[axis] - a[1]) * (b[0] - a[0])) / (b[1] - a[1])).toBeCloseTo(
          criticalPoint[variable],
          1,
        );
      }
      expect(await page.locator(".fx-axis").allTextContents()).toEqual(["x", "y"]);
    },
  );

  test("starts on the pair that matters, and follows the reader's pick without a result event", async () => {
    const page = await opened(HEAT_EXCHANGER);
    expect(await page.locator(".fx-axis").allTextContents()).toEqual(["T[3]", "T[4]"]);
    await choose(page, "Horizontal axis", "T[1]");
    await choose(page, "Vertical axis", "T[1]");
    expect(await page.locator(".fx-axis").allTextContents()).toEqual(["T[4]", "T[1]"]);
    const { region, marker } = await drawn(page);
    expect(Math.abs(depth(marker, region))).toBeLessThan(0.5);
    expect(await events(page, "result")).toHaveLength(1);
  });

  test.each(["Ellipsoid", "Hyperbox", "1-norm"])(
    "of one random variable is a line, for the %s",
    async (name) => {
      const page = await opened(demand(90));
      await choose(page, "Uncertainty set", name);
      expect(await page.getByRole("img").getAttribute("aria-label")).toContain(
        "Critical point: demand = 90.",
      );
      const right = (selector: string) =>
        page.locator(selector).evaluate((node: SVGRectElement) => node.getBBox().x + node.getBBox().width);
      expect(await right(".fx-set")).toBeCloseTo(await right(".fx-region"), 0);
    },
  );

  test("shows a set of the size that the reader asks for", async () => {
    const page = await opened(PLANE);
    await enter(page, "Size", "6");
    const { region, set } = await drawn(page);
    expect(Math.min(...set.map((corner) => depth(corner, region)))).toBeLessThan(-5);
    expect(await shown(page)).toContain("3.57143");
  });
});

describe("the index", () => {
  test("comes with its meaning, its constraints and its critical point", async () => {
    const page = await opened(demand(90));
    expect(await shown(page)).toMatch(
      /4\s+The system stays feasible within 2 standard deviations.*95\.45%.*capacity\s+0\.8.*demand\s+90/s,
    );
  });

  test("follows the set's controls, which rewrite the text and keep the reader's deviations", async () => {
    const text = `${demand(90)}uncertainty hyperbox negative 1 positive 20\n`;
    const page = await opened(text);
    await choose(page, "Uncertainty set", "∞-norm");
    expect(await modelText(page)).toBe(
      `${demand(90).replace("\n", "  # hyperbox -1 +20\n")}uncertainty pnorm inf\n`,
    );
    await choose(page, "Uncertainty set", "Hyperbox");
    await page.getByRole("checkbox", { name: "Non-negative" }).check();
    const indices = (await events(page, "result", 4)).map((result: { index: number }) => result.index);
    expect(indices).toEqual([0.5, 10, 0.5, 0.5].map((index) => expect.closeTo(index)));
    expect(await modelText(page)).toContain("uncertainty hyperbox onlyPositive");
  });

  test.each([
    ["unbounded", "random a mean 0 stdDev 1\nrecourse z\na <= z", "", /Unbounded\s+The index is infinite/],
    ["infeasible-mean", demand(70), "", /Infeasible mean\s+The system cannot operate.*capacity/s],
    ["limit", HEAT_EXCHANGER, `options='{"budget":0}'`, /budget ran out/],
  ])("explains the status %s", async (status, model, attributes, words) => {
    const page = await opened(model, `auto ${attributes}`);
    expect((await events(page, "result"))[0].status).toBe(status);
    expect(await shown(page)).toMatch(words);
    expect(await page.getByRole("img").count()).toBe(1);
  });
});

describe("the other analyses", () => {
  test("are offered as the attributes say", async () => {
    const page = await opened(PLANE, `auto analyses="rank solve" options='{"maxRanks":2}'`);
    expect(
      await page.getByRole("combobox", { name: "Analysis" }).locator("option").allTextContents(),
    ).toEqual(["Ranking", "Flexibility index"]);
    expect((await events(page, "result"))[0].ranks).toHaveLength(2);
    await choose(page, "Analysis", "Flexibility index");
    expect(await shown(page)).toContain("3.57143");
  });

  test("ranking draws bars in proportion", async () => {
    const page = await opened(PLANE, "auto analyses=rank");
    const widths = await page
      .locator(".fx-bar")
      .evaluateAll((bars) => bars.map((bar) => bar.getBoundingClientRect().width));
    expect(widths.map((width) => (width / widths[2]) * 8)).toEqual(
      [25 / 7, 6.4, 8, 25 / 3].map((index) => expect.closeTo(index, 1)),
    );
    expect(await page.getByRole("combobox", { name: "Analysis" }).count()).toBe(0);
  });

  test("the stochastic index takes its samples and seed", async () => {
    const page = await opened(PLANE, `auto analyses=stochastic options='{"seed":7}'`);
    await enter(page, "Samples", "20000");
    expect((await events(page, "result", 2))[1]).toMatchObject({
      samples: 20000,
      seed: 7,
      value: expect.closeTo(0.962, 2),
    });
    expect(await shown(page)).toMatch(/96\.\d+%.*20,000 Gaussian samples.*95% interval/s);
    await enter(page, "Samples", "20,000");
    expect(await shown(page)).toMatch(/Samples: 20,000 cannot be read.*no thousands separator/);
  });

  test("feasibility names the conflict at a point, and marks it however far away", async () => {
    const page = await opened(PLANE, "auto analyses=feasibility");
    expect(await shown(page)).toMatch(/Feasible\s+Every constraint can be met at the mean/);
    await enter(page, "Point", "y = 60");
    expect(await shown(page)).toMatch(/Infeasible.*x \+ y <= 14/s);
    const { region, marker } = await drawn(page);
    expect(depth(marker, region)).toBeLessThan(0);
    expect(marker[1]).toBeGreaterThan((await page.getByRole("img").boundingBox())?.y ?? Infinity);
  });

  test("feasibility has a picture even if the model gives no covariance", async () => {
    const page = await opened("random a mean 1\nrandom b mean 1\na + b <= 3", "auto analyses=feasibility");
    expect(await page.locator(".fx-edge").count()).toBe(1);
  });

  test("both centers are found, and a missing one is explained", async () => {
    const page = await opened(PLANE, "auto analyses=center");
    expect(await shown(page)).toContain("4.66667");
    await choose(page, "Kind", "Analytic");
    expect(await shown(page)).toMatch(/Analytic center.*2\.88546.*7\.48573/s);
    expect(await shown(await opened(HEAT_EXCHANGER, "auto analyses=center"))).toContain("Unbounded");
  });

  test("the flexibility test passes below the index and fails above it", async () => {
    const page = await opened(PLANE, "auto analyses=flexibility-test");
    expect(await shown(page)).toContain("Passed");
    await enter(page, "Size", "4");
    expect(await shown(page)).toMatch(/Failed.*constraint 1\./s);
    const { region, marker } = await drawn(page);
    expect(depth(marker, region)).toBeLessThan(0);
  });
});
