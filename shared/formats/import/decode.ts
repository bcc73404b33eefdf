import { FlexIndexError, quote } from "../../model/errors.ts";
import { errorAt, splitLines } from "../text/place.ts";

/** How to read bytes as text. */
export interface DecodeOptions {
  /** A declared charset, such as `windows-1250` or `shift_jis`. A byte-order mark overrides it. */
  encoding?: string;
  /** Told when the encoding had to be assumed. */
  onNote?: (note: string) => void;
}

const MARKS: [encoding: string, bytes: number[]][] = [
  ["utf-32", [0xff, 0xfe, 0, 0]],
  ["utf-32", [0, 0, 0xfe, 0xff]],
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

const NOT_TEXT: [kind: string, bytes: number[], remedy: string][] = [
  ["a zip archive or an Excel workbook", [0x50, 0x4b, 3, 4], "Unpack it, or save the sheet as CSV."],
  ["an Excel workbook", [0xd0, 0xcf, 0x11, 0xe0], "Save the sheet as CSV."],
  ["compressed with gzip", [0x1f, 0x8b], "Unpack it first."],
];

/** Bytes 0x80 to 0x9F of Windows-1252. Some versions of Node decode them as Latin-1's control characters. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

function startsWith(bytes: Uint8Array, start: number[]): boolean {
  return start.every((byte, at) => bytes[at] === byte);
}

/** UTF-16 without a mark shows itself: digits, spaces and line ends all have a zero on the same side. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const head = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  for (const [at, byte] of head.entries()) if (byte === 0) zeros[at % 2]++;
  const [even, odd] = zeros;
  if (Math.max(even, odd) < Math.max(head.length / 8, 4 * Math.min(even, odd), 1)) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function decoderFor(encoding: string, fatal: boolean): TextDecoder {
  try {
    return new TextDecoder(encoding.replace(/^(?:cp|win)-?(?=125\d$)/i, "windows-"), {
      fatal,
      ignoreBOM: false,
    });
  } catch {
    const remedy = "Save the text as UTF-8, or name an encoding such as `utf-16le` or `windows-1252`.";
    throw new FlexIndexError("unreadable", `The encoding ${quote(encoding)} is not supported. ${remedy}`);
  }
}

function tryDecode(bytes: Uint8Array, encoding: string): string | undefined {
  const decoder = decoderFor(encoding, true);
  try {
    const text = decoder.decode(bytes);
    if (decoder.encoding !== "windows-1252") return text;
    return text.replace(/[\u0080-\u009f]/g, (unit) => WINDOWS_1252[unit.charCodeAt(0) - 0x80]);
  } catch {
    return undefined;
  }
}

function lineOf(text: string, pattern: RegExp): number {
  return splitLines(text.slice(0, Math.max(text.search(pattern), 0))).length;
}

function decodeAs(bytes: Uint8Array, encoding: string): string {
  const text = tryDecode(bytes, encoding);
  if (text !== undefined) return text;
  const line = lineOf(decoderFor(encoding, false).decode(bytes), /\uFFFD/);
  throw errorAt(
    { line },
    `The text is not valid ${quote(encoding)}. Save it as UTF-8, or name its real encoding.`,
  );
}

function decodeUndeclared(bytes: Uint8Array, { onNote }: DecodeOptions): string {
  const utf8 = tryDecode(bytes, "utf-8");
  if (utf8 !== undefined) return utf8;
  // UTF-8 with a few stray bytes is refused at the first of them: a code page would garble all the rest.
  const lossy = decoderFor("utf-8", false).decode(bytes);
  const mostlyUtf8 = lossy.split(/[^\0-\x7f\uFFFD]/).length >= lossy.split("\uFFFD").length;
  const text = decodeAs(bytes, mostlyUtf8 ? "utf-8" : "windows-1252");
  // Code pages agree on digits and signs, so a wrong guess can misspell a name but not change a number.
  const at = text.search(/[^\0-\x7f]/);
  const word =
    /\S*$/.exec(text.slice(Math.max(at - 20, 0), at))?.[0] + text.slice(at, at + 20).split(/[\s,;"]/)[0];
  onNote?.(
    `The text is not UTF-8, so it was read as Windows-1252: line ${lineOf(text, /[^\0-\x7f]/)} has ` +
      `${quote(word)}. If that looks wrong, name the encoding, or save the file as UTF-8.`,
  );
  return text;
}

/**
 * Reads the bytes of a file or a request as text: UTF-8 or UTF-16, with or without a byte-order mark, or a
 * declared encoding. Anything else is taken as Windows-1252, with a note.
 *
 * @example
 * const text = decodeText(await readFile("plant.lp"), { encoding: "windows-1250" });
 */
export function decodeText(bytes: Uint8Array, options: DecodeOptions = {}): string {
  const binary = NOT_TEXT.find(([, start]) => startsWith(bytes, start));
  if (binary) throw new FlexIndexError("unreadable", `This is not text: it is ${binary[0]}. ${binary[2]}`);
  const encoding =
    MARKS.find(([, mark]) => startsWith(bytes, mark))?.[0] ?? unmarkedUtf16(bytes) ?? options.encoding;
  // Text in a Windows code page is all but never valid UTF-8, and one option may cover several files.
  const codePage = encoding !== undefined && decoderFor(encoding, true).encoding.startsWith("windows-");
  const utf8 = codePage ? tryDecode(bytes, "utf-8") : undefined;
  const text = utf8 ?? (encoding ? decodeAs(bytes, encoding) : decodeUndeclared(bytes, options));
  if (text.includes("\0")) {
    throw errorAt({ line: lineOf(text, /\0/) }, "This is not text: it has a zero byte. Save it as UTF-8.");
  }
  return text;
}
