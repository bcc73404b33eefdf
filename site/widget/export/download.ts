// Hands a reader a file, or a text for the clipboard.
import { FlexIndexError } from "../../../shared/model/errors.ts";
import type { PictureFile } from "../../../shared/output/picture-file.ts";
import { create } from "../dom.ts";

/** A PNG is this many times the SVG's size, which makes it sharp on a full screen. */
const PNG_SCALE = 2;
const KEEP_ADDRESS_MS = 60_000;

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  create("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_ADDRESS_MS);
}

export async function toPng({ svg, width, height }: PictureFile): Promise<Blob> {
  const image = create("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode().catch(() => {
    throw new FlexIndexError(
      "remote",
      "This page's security policy does not allow making a PNG. Save the SVG.",
    );
  });
  const canvas = new OffscreenCanvas(PNG_SCALE * width, PNG_SCALE * height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

export async function copy(text: string, button: HTMLElement): Promise<void> {
  try {
    return await navigator.clipboard.writeText(text);
  } catch {
    // A page on plain HTTP, or in a frame, may have no such access. It can still copy what is selected.
  }
  const field = create("textarea", { readonly: true }, text);
  field.style.position = "fixed";
  button.after(field);
  field.select();
  const copied = document.execCommand("copy");
  field.remove();
  button.focus();
  if (!copied) throw new FlexIndexError("remote", "The browser refused to copy. Try again, or save a file.");
}
