import { h } from "../../shared/output/markup.ts";
import { pageWords } from "../widget/aids/page-words.ts";
import { create, toDom } from "../widget/dom.ts";
import { prose } from "../widget/report-markup.ts";

/** The element that the page's own markup has under an id. */
export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

export function paragraphs(messages: readonly string[]): Element[] {
  return messages.map((message) => toDom(h("p", {}, prose(pageWords(message)))));
}

export function messagesOf(error: unknown): string[] {
  return (error instanceof Error ? error.message : String(error)).split("\n");
}

function show(failed: boolean, ...content: Element[]): void {
  byId("notice").dataset.tone = failed ? "bad" : "plain";
  byId("notice-text").replaceChildren(...content);
  // A long notice scrolls, which the keyboard must be able to do.
  byId("notice-text").tabIndex = content.length > 1 ? 0 : -1;
}

/** Tells the reader what has happened, until they dismiss it or something else does. */
export function notify(title: string, details: readonly string[] = []): void {
  show(false, create("strong", {}, title), ...paragraphs(details));
}

export function notifyFailure(title: string, error: unknown): void {
  show(true, create("strong", {}, title), ...paragraphs(messagesOf(error)));
}

export function dismissNotice(): void {
  show(false);
}

/** Copies a text, and shows it too, since the browser may refuse to copy. */
export async function copy(what: string, text: string): Promise<void> {
  const rows = text.includes("\n<") ? 4 : 1;
  const box = create(
    "textarea",
    { readonly: true, rows, wrap: "off", "aria-label": what, "aria-live": "off" },
    text,
  );
  try {
    await navigator.clipboard.writeText(text);
    show(false, create("strong", {}, `${what} copied`), box);
  } catch {
    show(false, create("strong", {}, `${what}: select it and copy it`), box);
    box.focus();
    box.select();
  }
}
