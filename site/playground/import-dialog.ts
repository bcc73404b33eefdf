import type { ImportOptions, ImportResult } from "../../shared/formats/import/import-model.ts";
import { formatModelText } from "../../shared/formats/text/format.ts";
import { FlexIndexError } from "../../shared/model/errors.ts";
import { hasSides } from "../../shared/model/set-traits.ts";
import { readField, writeField } from "../widget/fields.ts";
import { bytesOf, type Opened } from "./files.ts";
import { byId, messagesOf, paragraphs } from "./notice.ts";

function chosen(id: string): File | undefined {
  return byId<HTMLInputElement>(id).files?.[0];
}

/** A model has room for a table's deviations only in a hyperbox, so that becomes its set. */
function keepDeviations({ model, notes, deviations }: ImportResult): ImportResult {
  if (!deviations || hasSides(model.uncertainty)) return { model, notes };
  const uncertainty = {
    type: "hyperbox" as const,
    ...deviations,
    onlyPositive: model.uncertainty?.onlyPositive,
  };
  const note =
    "The set is the hyperbox of the table's deviations. Pick Ellipsoid to use the standard deviations.";
  return { model: { ...model, uncertainty }, notes: [...notes, note] };
}

/** A bare number of 1 or more is far likelier a percentage than a share, so the reader is asked which. */
function readSpread(typed: string): number | undefined {
  const spread = readField({ key: "spread", label: "Spread", kind: "share" }, typed) as number | undefined;
  if (spread === undefined || spread < 1 || typed.includes("%")) return spread;
  const [meant, read] = [`${spread}%`, writeField(spread, "share")];
  throw new FlexIndexError(
    "invalid",
    `Did you mean a spread of ${meant}? As a share, ${spread} is ${read} of each load. Write \`${meant}\` or \`${read}\`.`,
  );
}

async function importChosen(openText: string): Promise<Opened> {
  const [file, random, data, fix] = ["import-file", "import-random", "import-data", "import-fix"].map(chosen);
  if (!file && !data)
    throw new FlexIndexError("invalid", "Choose a model file, or observed data for the open model.");
  const spread = readSpread(byId<HTMLInputElement>("import-spread").value);
  const { importModel } = await import("../../shared/formats/import/import-model.ts").catch(() => {
    throw new FlexIndexError(
      "remote",
      "The importer could not be loaded. Check your connection, and reload the page.",
    );
  });
  const imported = importModel(file ? await bytesOf(file) : openText, {
    fileName: file?.name,
    random: random && (await bytesOf(random)),
    data: data && (await bytesOf(data)),
    fix: fix && (await bytesOf(fix)),
    relaxIntegers: byId<HTMLInputElement>("import-relax").checked,
    outages: (byId<HTMLSelectElement>("import-outages").value || undefined) as ImportOptions["outages"],
    spread,
    decimal: (byId<HTMLSelectElement>("import-decimal").value || undefined) as ImportOptions["decimal"],
    encoding: byId<HTMLInputElement>("import-encoding").value.trim() || undefined,
  });
  const { model, notes } = keepDeviations(imported);
  return { name: (file ?? data)?.name ?? "", text: formatModelText(model), notes };
}

/** Wires up the dialog, and gives the function that shows it, with a model file already chosen if there is one. */
export function importDialog(
  openText: () => string,
  onImport: (opened: Opened) => void,
): (file?: File) => void {
  const dialog = byId<HTMLDialogElement>("import-dialog");
  const form = byId<HTMLFormElement>("import-form");
  const failure = byId("import-failure");
  byId("import-cancel").addEventListener("click", () => dialog.close());
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    failure.replaceChildren();
    try {
      const opened = await importChosen(openText());
      if (!dialog.open) return;
      dialog.close();
      onImport(opened);
    } catch (error) {
      if (messagesOf(error).some((message) => message.includes("--fix"))) {
        byId<HTMLDetailsElement>("import-integers").open = true;
      }
      // A file that is mended on disk must be chosen again, but the other choices stay.
      const changed = error instanceof DOMException && error.name === "NotReadableError";
      failure.replaceChildren(
        ...paragraphs(
          changed ? ["A file has changed since it was chosen. Choose it again."] : messagesOf(error),
        ),
      );
    }
  });
  return (file) => {
    form.reset();
    failure.replaceChildren();
    const transfer = new DataTransfer();
    if (file) transfer.items.add(file);
    byId<HTMLInputElement>("import-file").files = transfer.files;
    dialog.showModal();
  };
}
