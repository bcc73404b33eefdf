// What keeps the element and the page around it out of each other's way.

/** Keeps what is typed from the page's shortcuts. Tab and Escape still serve its dialogs. */
export function keepKeys(frame: HTMLElement): void {
  for (const type of ["keydown", "keypress", "keyup"] as const)
    frame.addEventListener(type, (event) => {
      const typing = (event.target as Element).closest(".fx-editor, input, select");
      if (typing && event.key !== "Tab" && event.key !== "Escape") event.stopPropagation();
    });
}

/**
 * A page that declares no colour scheme leaves the choice to the reader's system. No event tells of a later
 * declaration, so the sheet gives `color-scheme` a transition, which does. A hidden element has none, but is resized.
 */
export function followScheme(host: HTMLElement, frame: HTMLElement): () => void {
  const follow = (): void => {
    const undeclared =
      getComputedStyle(host).colorScheme === "normal" && !document.querySelector("meta[name=color-scheme]");
    frame.classList.toggle("fx-system", undeclared);
  };
  host.shadowRoot?.addEventListener("transitionrun", follow);
  new ResizeObserver(follow).observe(host);
  return follow;
}

/** Fires an event that bubbles. An `error` ends at the document, since the window takes it for a script's crash. */
export function fire(host: HTMLElement, type: string, detail?: unknown): void {
  const event = new CustomEvent(type, { detail, bubbles: true, composed: true });
  const stop = (heard: Event): void => {
    if (heard === event) event.stopPropagation();
  };
  document.addEventListener("error", stop);
  host.dispatchEvent(event);
  document.removeEventListener("error", stop);
}
