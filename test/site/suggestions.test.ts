// Every edit that the manual suggests is made in a browser, with the values that its sentence gives, and must do what
// the page says. A new suggestion fails here until it has an entry.
import { expect, test } from "vitest";
import { attributes, PAGES } from "./built.ts";
import { answerOf, browser, edit, newPage, solve, textOf } from "./reader.ts";

const VERBS =
  "add|change|choose|click|decrease|delete|drag|edit|increase|lower|move|pick|press|raise|reduce|remove|replace|select|set|switch|tick|try|type|untick|write";
const ORDER = new RegExp(`(?:^|[.:,;] |\\bthen )(?:${VERBS}) `, "i");

/** Runs in the browser: each paragraph in a section with a live example, or that points to one. */
function paragraphsOf(pages) {
  return pages.flatMap(([path, html]) => {
    const main = new DOMParser().parseFromString(html, "text/html").querySelector("main");
    const nodes = [...main.querySelectorAll("h2, h3, [data-example], :is(p, li):not([data-example] *)")];
    return nodes.flatMap((node, at) => {
      if (!node.matches("p, li")) return [];
      const text = node.textContent.replace(/\s+/g, " ").trim();
      const ends = ({ dataset, localName }) => dataset.example || /^h\d/.test(localName);
      const [before, after] = [nodes.slice(0, at), nodes.slice(at)];
      const near = /(model|example) above/.test(text)
        ? before.findLast(({ dataset }) => dataset.example)
        : /(model|example) below/.test(text)
          ? after.find(({ dataset }) => dataset.example)
          : [after.find(ends), before.findLast(ends)].find((end) => end?.dataset.example);
      const code = node.nextElementSibling?.querySelector("[data-code]")?.dataset.code;
      return near ? { path, text, id: near.dataset.example, code: code?.replaceAll("\x7f", "\n") } : [];
    });
  });
}

const tab = await browser.newPage();
const paragraphs = await tab.evaluate(
  paragraphsOf,
  [...PAGES].filter(([, html]) => attributes(html, "data-example").length > 0),
);
await tab.close();

/** Gives the constraint of this name another last number. */
async function raise(example, name, to, from = "\\S+") {
  const line = new RegExp(`^(${name}: .* )${from}$`, "m");
  expect(await textOf(example)).toMatch(line);
  await edit(example, (text) => text.replace(line, `$1${to}`));
  return solve(example);
}

/** A suggestion's words, and how to follow them. */
const SUGGESTIONS = [
  [
    /Change a mean or a constraint, and press Solve/,
    async ({ example, before }) => {
      expect((await raise(example, "H2 outlet", 3155)).index).toBeGreaterThan(before.index);
      await edit(example, (text) => text.replace("mean 313", "mean 316"));
      expect((await solve(example)).index).toBeLessThan(before.index);
    },
  ],
  [
    /Raise (\w+) from (\d+) to (\d+) and press Solve, and another constraint takes over/,
    async ({ example }, name, from, to) => {
      const { sensitivities } = await raise(example, name, to, from);
      expect(sensitivities.length).toBeGreaterThan(0);
      expect(sensitivities.map((one) => one.name)).not.toContain(name);
    },
  ],
  [
    /Raise the (\w+) from (\d+) to ([\d.]+), and the index gains about a hundredth of ([\d.]+\d)/,
    async ({ example, before }, name, from, to, gain) => {
      expect(100 * ((await raise(example, name, to, from)).index - before.index)).toBeCloseTo(gain, 2);
    },
  ],
  [
    /Raise (.+) to (\d+) in the model above, and watch the limit move to the line/,
    async ({ example }, name, to) => {
      expect((await raise(example, name, to)).sensitivities).toMatchObject([
        { name: expect.stringMatching(/^line 2/) },
      ]);
    },
  ],
  [
    /Add a line (.+) to the model below, to see what a smaller cooler costs/,
    async ({ example, before }, line) => {
      await edit(example, (text) => `${text}\n${line}`);
      const { status, index } = await solve(example);
      expect(status).toBe("optimal");
      expect(index).toBeLessThan(0.99 * before.index);
    },
  ],
  [
    /Try the other sets on it/,
    async ({ example }) => {
      const sets = example.getByRole("combobox", { name: "Uncertainty set" });
      const indices = [];
      for (const label of await sets.getByRole("option").allTextContents()) {
        await sets.selectOption({ label });
        indices.push((await answerOf(example)).index);
      }
      // The page's own code prints these.
      expect(indices.toSorted((a, b) => a - b)).toEqual(
        [0.5, 3.60036, 5, 6.32456, 6.66667].map((index) => expect.closeTo(index, 4)),
      );
    },
  ],
  [
    /To take out another line, add these lines at the top of the model/,
    async ({ example, before, code }) => {
      await edit(example, (text) => `${code}\n${text}`);
      const { scenarios } = await solve(example);
      const [, line] = /a\[(\d+)\] == 0/.exec(code);
      expect(scenarios.map(({ name }) => name)).toEqual([
        `line ${line} out`,
        ...before.scenarios.map(({ name }) => name),
      ]);
      expect(scenarios[0].index).toBeLessThan(0.99 * before.scenarios[0].index);
    },
  ],
  [
    /Tick (\S+) to leave such demands out, and there is a design/,
    async ({ example }, name) => {
      await example.getByRole("checkbox", { name }).check();
      expect(await answerOf(example)).toMatchObject({ status: "optimal", cost: expect.any(Number) });
    },
  ],
  [
    /(Write this design into the model) sets each value, after which any other analysis studies that design/,
    async ({ example, before }, name) => {
      const text = await textOf(example);
      await example.getByRole("button", { name }).click();
      await expect.poll(() => textOf(example)).not.toBe(text);
      await example.getByRole("combobox", { name: "Analysis" }).selectOption("solve");
      expect((await answerOf(example)).index).toBeCloseTo(before.index, 4);
    },
  ],
  [
    /(?:Select a point|click a point or use the slider) to see what it buys/,
    async ({ example }) => {
      const bought = () => example.locator(".fx-selected").textContent();
      await example.getByRole("slider").press("Home");
      const first = await bought();
      await example.getByRole("slider").press("End");
      await expect.poll(bought).not.toBe(first);
    },
  ],
  [
    /lets you pick the axes/,
    async ({ example }) => {
      await example.getByRole("combobox", { name: "Vertical axis" }).selectOption("T[1]");
      await example.locator(".fx-canvas svg text", { hasText: "T[1]" }).first().waitFor();
    },
  ],
];

/** Orders that stand near a live example, and are not about it. */
const OTHER_ORDERS = [/choose one deep inside/, /add onlyPositive to any set/, /raise them to powers/];

test("every suggestion of the manual is tried, and every entry is still in the manual", () => {
  const known = [...SUGGESTIONS.map(([words]) => words), ...OTHER_ORDERS];
  const untried = paragraphs.filter(({ text }) =>
    ORDER.test(known.reduce((rest, words) => rest.replace(words, "…"), text)),
  );
  expect(untried.map(({ path, text }) => `${path}: ${text}`)).toEqual([]);
  expect(known.filter((words) => !paragraphs.some(({ text }) => words.test(text)))).toEqual([]);
});

const trials = SUGGESTIONS.flatMap(([words, follow]) =>
  paragraphs.flatMap((paragraph) => {
    const [sentence, ...values] = words.exec(paragraph.text) ?? [];
    return sentence ? { ...paragraph, sentence, values, follow } : [];
  }),
);

test.for(trials)("$path: $sentence", async ({ path, id, code, values, follow }) => {
  const page = await newPage();
  await page.goto(path);
  const example = page.locator(`[data-example="${id}"]`);
  await follow({ example, code, before: await answerOf(example) }, ...values);
});
