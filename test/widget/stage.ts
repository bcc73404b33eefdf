// The real Worker, Chromium, and a second origin on 127.0.0.1 whose pages embed the widget.

import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { AxeResults } from "axe-core";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { sharedBrowser } from "../support/browser.ts";
import { sharedOrigin } from "../support/shared.ts";

type Screen = Pick<BrowserContextOptions, "viewport" | "colorScheme">;

type Handler = (response: ServerResponse, path: string, request: IncomingMessage) => unknown;

const AXE = readFileSync(new URL(import.meta.resolve("axe-core/axe.min.js")), "utf8");
const VIEWPORT = { width: 1100, height: 800 };

/** Records the widget's events as they reach the document, and whatever the page's security policy refuses. */
function record() {
  const seen: Record<string, unknown[]> = { result: [], error: [], securitypolicyviolation: [] };
  Object.assign(window, { seen });
  for (const type of Object.keys(seen)) {
    document.addEventListener(type, (event) =>
      seen[type].push(
        event instanceof CustomEvent
          ? event.detail
          : (event as SecurityPolicyViolationEvent).violatedDirective,
      ),
    );
  }
}

/** Leaves a tab as a new one is, but for its caches. */
async function reset(page: Page) {
  await Promise.all([
    ...page
      .context()
      .pages()
      .map((other) => other !== page && other.close()),
    page.unrouteAll({ behavior: "ignoreErrors" }),
  ]);
  // A page may store a draft as it is left, so the storage is cleared from a file of the same origin.
  const { origin } = new URL(page.url());
  if (origin === (await sharedOrigin())) {
    await page.goto(`${origin}/favicon.svg`);
    await page.evaluate("localStorage.clear(); sessionStorage.clear()");
  }
}

/** A new tab, with nothing compiled, costs more than most tests. So those of a process take turns in one. */
let kept: Page | undefined;
const crashes: string[] = [];

export function useStage() {
  const handlers = new Map<string, Handler>();
  const server = createServer((request, response) => {
    const [, name, rest] = /^\/(\d*)(.*)/.exec(request.url ?? "") ?? [];
    const handler = handlers.get(name);
    if (handler) handler(response, rest, request);
    else response.writeHead(404).end();
  });
  let origin: string;
  let browser: Browser;
  let keptIsFree = true;

  beforeAll(async () => {
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    [origin, browser] = await Promise.all([sharedOrigin(), sharedBrowser()]);
  });
  afterEach(async () => {
    const others = browser.contexts().filter((context) => context !== kept?.context());
    await Promise.all([...others.map((context) => context.close()), kept && !keptIsFree && reset(kept)]);
    keptIsFree = true;
    expect(crashes.splice(0)).toEqual([]);
  });
  afterAll(() => server.close().closeAllConnections());

  async function newTab() {
    const permissions = ["clipboard-read", "clipboard-write"];
    const context = await browser.newContext({ viewport: VIEWPORT, permissions });
    await context.addInitScript(record);
    const page = await context.newPage();
    page.on("pageerror", (error) => crashes.push(error.message));
    return page;
  }

  const stage = {
    get url() {
      return origin;
    },
    /** Answers every path below a new address of the other origin, and gives that address. */
    standIn(handler: Handler) {
      const name = String(handlers.size);
      handlers.set(name, handler);
      return `http://127.0.0.1:${(server.address() as AddressInfo).port}/${name}`;
    },
    /** Serves a file from the other origin, and gives its address. */
    serve(body: string | Buffer, type: string, headers: Record<string, string> = {}) {
      return stage.standIn((response, path) =>
        response.writeHead(path ? 404 : 200, { "Content-Type": type, ...headers }).end(body),
      );
    },
    /** Serves a page from the other origin. */
    host(body: string, headers?: Record<string, string>) {
      const html = `<!doctype html><html lang="en"><title>Host</title><main><h1>Host</h1>${body}</main></html>`;
      return stage.serve(html, "text/html; charset=utf-8", headers);
    },
    /** While the kept tab is in use, the page gets a tab and a context of its own. */
    async open(url: string, { viewport = VIEWPORT, colorScheme = "light" }: Screen = {}) {
      const page = (keptIsFree && kept) || (await newTab());
      if (keptIsFree) [kept, keptIsFree] = [page, false];
      await Promise.all([page.setViewportSize(viewport), page.emulateMedia({ colorScheme })]);
      await page.goto(url);
      return page;
    },
    /** Opens a page of the other origin that has the widget's script tag and this body. */
    embed(body: string, screen?: Screen, headers?: Record<string, string>) {
      const url = stage.host(`<script type="module" src="${origin}/widget.js"></script>${body}`, headers);
      return stage.open(url, screen);
    },
  };
  return stage;
}

/** The element, with a JSON model or a text. */
export function solver(model: object | string, attributes = "auto") {
  const content = JSON.stringify(model).replaceAll("<", "\\u003c");
  return `<flexibility-solver ${attributes}><script type="application/json">${content}</script></flexibility-solver>`;
}

/** The details of the events of one type, once there are at least `count`. */
export async function events(page: Page, type: "result" | "error" | "securitypolicyviolation", count = 1) {
  const read = async () => JSON.parse(await page.evaluate(`JSON.stringify(seen.${type})`));
  await expect.poll(async () => (await read()).length, { timeout: 60_000 }).toBeGreaterThanOrEqual(count);
  return read();
}

export const editor = (page: Page) => page.getByRole("textbox", { name: "Model", exact: true });
export const solveButton = (page: Page) => page.getByRole("button", { name: "Solve" });
export const shown = (page: Page) => page.getByRole("group", { name: "Result" }).innerText();
export const modelText = (page: Page) =>
  page.evaluate<string>("document.querySelector('flexibility-solver').model");

/** Enters the editor, and waits until CodeMirror has taken over. */
export async function enterEditor(page: Page) {
  await editor(page).focus();
  await page.locator(".cm-content").waitFor();
}

export async function type(page: Page, text: string) {
  await enterEditor(page);
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

/** Waits until no result or picture is on its way. */
export async function settled(page: Page) {
  await page.locator(".fx-report").first().waitFor();
  await page.locator("[aria-busy=true]").first().waitFor({ state: "detached" });
}

/** Every violation that axe finds in the page's main content, of any impact. */
export async function violations(page: Page) {
  await page.evaluate(AXE);
  const found = await page.evaluate<AxeResults>("axe.run('main')");
  return found.violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.html).join(" ")}`);
}

export async function choose(page: Page, control: string, label: string) {
  await page.getByRole("combobox", { name: control }).selectOption({ label });
  await settled(page);
}

export async function enter(page: Page, field: string, text: string) {
  await page.getByRole("textbox", { name: field }).fill(text);
  await page.keyboard.press("Enter");
  await settled(page);
}

export async function answer(page: Page) {
  await settled(page);
  return page.locator(".fx-headline strong").textContent();
}

export const field = (page: Page, name: string) => page.getByRole("textbox", { name, exact: true });
export const chosen = (page: Page, name: string) => page.getByRole("combobox", { name }).inputValue();
