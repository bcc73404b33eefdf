// A reader of the manual: a browser tab of their own, and their hands on a live example.
import type { Locator } from "playwright-core";
import { onTestFinished } from "vitest";
import { sharedBrowser } from "../support/browser.ts";
import { sharedOrigin } from "../support/shared.ts";

export const WAIT = { timeout: 30_000 };
export const PHONE = { width: 390, height: 844 };

export const [origin, browser] = await Promise.all([sharedOrigin(), sharedBrowser()]);

export async function newPage(options = {}) {
  const page = await browser.newPage({
    baseURL: origin,
    viewport: { width: 1280, height: 720 },
    ...options,
  });
  onTestFinished(() => page.close());
  return page;
}

export const textOf = (example: Locator) =>
  example.locator("flexibility-solver").evaluate(({ model }) => model);

/** The result that an example shows, once that is neither on its way nor out of date. */
export async function answerOf(example: Locator) {
  await example.locator(".fx-output:not(.fx-busy, .fx-stale) .fx-report").first().waitFor();
  return example.locator("flexibility-solver").evaluate(({ shown }) => shown?.result);
}

/** Types over the model with what `change` makes of it. */
export async function edit(example: Locator, change: (text: string) => string) {
  const text = change(await textOf(example));
  const editor = example.getByRole("textbox", { name: "Model", exact: true });
  await editor.focus();
  await example.locator(".cm-content").waitFor();
  await editor.press("ControlOrMeta+a");
  await example.page().keyboard.insertText(text);
}

export async function solve(example: Locator) {
  await example.getByRole("button", { name: "Solve", exact: true }).click();
  return answerOf(example);
}
