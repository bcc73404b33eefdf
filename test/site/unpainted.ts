import type { Frame, Page } from "playwright-core";

/**
 * A hidden frame in a tab, in which the site's pages take turns. They run and are laid out as in the tab itself, with the
 * frame as their window, but Chromium need not paint them.
 */
export async function unpaintedFrame(page: Page, origin: string): Promise<Frame> {
  // The site lets only its own origin frame it.
  await page.goto(`${origin}/embed/`);
  await page.setContent('<iframe style="visibility: hidden; border: 0"></iframe>');
  return page.frames()[1];
}

export function resize(frame: Frame, size: { width: number; height: number }): Promise<void> {
  return frame.page().evaluate((size) => void Object.assign(document.querySelector("iframe"), size), size);
}
