import type { FlexibilitySolver } from "../widget/element.ts";
import { hasUnstoredDrafts } from "./drafts.ts";
import { embedCode, iframeCode } from "./embed-code.ts";
import { type Opened, openFile, saveFile } from "./files.ts";
import { importDialog } from "./import-dialog.ts";
import { byId, copy, dismissNotice, notify, notifyFailure } from "./notice.ts";
import { offerBrowser } from "./offer.ts";
import { isRunning } from "./runs.ts";
import { Workspace } from "./workspace.ts";

await customElements.whenDefined("flexibility-solver");
const solver = byId<FlexibilitySolver>("solver");
const workspace = new Workspace(solver);
const fileInput = byId<HTMLInputElement>("file");

function accept(verb: string, { name, text, notes }: Opened): void {
  notify(`${verb} ${name}`, notes);
  workspace.add(text, name);
}

/** Runs an action on an element's event, and tells the reader if it fails. */
function on(id: string, type: string, failure: string, action: () => unknown): void {
  byId(id).addEventListener(type, async () => {
    dismissNotice();
    try {
      await action();
    } catch (error) {
      notifyFailure(failure, error);
    }
  });
}

const showImport = importDialog(
  () => solver.model,
  (opened) => accept("Imported", opened),
);

byId("open").addEventListener("click", () => fileInput.click());
byId("import").addEventListener("click", () => showImport());
byId("dismiss").addEventListener("click", dismissNotice);
byId("model").addEventListener("input", dismissNotice);

addEventListener("beforeunload", (event) => {
  if (hasUnstoredDrafts() || isRunning()) event.preventDefault();
});

on("new", "click", "There is no new model", () => workspace.create());
on("rename", "click", "The model could not be renamed", () => workspace.rename());
on("discard", "click", "The draft could not be deleted", () => workspace.discard());
on("file", "change", "The file could not be opened", async () => {
  const file = fileInput.files?.[0];
  // Otherwise choosing the same file again would fire no event.
  fileInput.value = "";
  if (!file) return;
  const opened = await openFile(file);
  if (opened) accept("Opened", opened);
  else showImport(file);
});
on("save-text", "click", "The model could not be saved", () =>
  saveFile(workspace.title, solver.model, "txt"),
);
on("save-json", "click", "Mend this first, or save the model as text", () =>
  saveFile(workspace.title, solver.model, "json"),
);
on("share", "click", "There is no link", async () => copy("Share link", await workspace.share()));
on("embed", "click", "There is no embed code", () =>
  copy("Embed code", embedCode(location.origin, solver.state)),
);
on("iframe", "click", "There is no iframe code", async () =>
  copy("Iframe code", await iframeCode(location.origin, solver.state)),
);

offerBrowser(solver);
await workspace.start();
