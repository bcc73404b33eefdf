// The playground's controls.
import type { Page } from "playwright-core";
import { expect } from "vitest";
import { settled } from "./stage.ts";

export const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();
export const picker = (page: Page) => page.getByRole("combobox", { name: "Example or draft" });
export const file = (name: string, content: string | Buffer) => ({
  name,
  mimeType: "",
  buffer: Buffer.from(content),
});

export async function notice(page: Page) {
  await page.locator("#notice strong").waitFor();
  return page.locator("#notice").innerText();
}

export async function copied(page: Page, button: string) {
  await press(page, button);
  expect(await notice(page)).toContain("copied");
  return page.evaluate(() => navigator.clipboard.readText());
}

export async function open(page: Page, name: string, content: string | Buffer) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Open…")]);
  await chooser.setFiles(file(name, content));
}

export async function reload(page: Page) {
  await page.reload();
  await settled(page);
}
