import { decodeText } from "../../shared/formats/import/decode.ts";
import { detectFormat } from "../../shared/formats/import/detect.ts";
import { parseModelText } from "../../shared/formats/text/parse.ts";
import { FlexIndexError, quote } from "../../shared/model/errors.ts";
import { download } from "../widget/export/download.ts";
import { editableText } from "../widget/model-text.ts";

/** Far above what the API takes, and well below what would stall the page. */
const MAX_FILE_BYTES = 32 * 2 ** 20;

/** A model that was read from a file. */
export interface Opened {
  name: string;
  text: string;
  notes: readonly string[];
}

export async function bytesOf(file: File): Promise<Uint8Array> {
  if (file.size > MAX_FILE_BYTES) {
    const limit = `${MAX_FILE_BYTES / 2 ** 20} MiB`;
    throw new FlexIndexError(
      "too-large",
      `${quote(file.name)} is larger than ${limit}. Use the command line for it.`,
    );
  }
  return new Uint8Array(await file.arrayBuffer());
}

/**
 * Reads a model file, or gives undefined for a format that has to be imported. A model with mistakes opens
 * too, since the editor is the place to mend it.
 */
export async function openFile(file: File): Promise<Opened | undefined> {
  const notes: string[] = [];
  const text = decodeText(await bytesOf(file), { onNote: (note) => notes.push(note) });
  if (!text.trim())
    throw new FlexIndexError("unreadable", "The file is empty. Choose one that holds a model.");
  if (detectFormat(text, file.name) !== "model") return undefined;
  return { name: file.name, text: editableText(text), notes };
}

/** Downloads a model: as text exactly as typed, or as JSON, for which it must parse. */
export function saveFile(title: string, text: string, format: "txt" | "json"): void {
  const content = format === "txt" ? text : `${JSON.stringify(parseModelText(text), null, 2)}\n`;
  const stem =
    title
      .replace(/\.\w+$/, "")
      .toLowerCase()
      .match(/[\p{L}\p{N}_]+/gu)
      ?.join("-") ?? "model";
  download(`${stem}.${format}`, new Blob([content]));
}
