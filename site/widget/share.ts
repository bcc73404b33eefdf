// Share links. A fragment is `v1=` and then, in base64url, the zlib-compressed UTF-8 JSON of a `Shared`.
// Links that are out in the world must open for ever: a new format takes a new version, beside this one.
import { FlexIndexError } from "../../shared/model/errors.ts";
import { partsOf, type SolverState } from "./state.ts";

/** What a link holds. `title` names the model in the playground. */
export type Shared = SolverState & { title?: string };

/** The most that a link may unpack to. A few kilobytes could otherwise swell to fill the memory. */
export const MAX_SHARED_BYTES = 4 * 2 ** 20;
/** Chromium opens no address past 2 MiB, and Firefox none past 1 MiB. */
const MAX_FRAGMENT_LENGTH = 1_000_000;

const SHARE_FRAGMENT = /^#?v(\d+)=(.*)$/s;

/** Passes bytes through a stream, and gives up as soon as too many come out. */
async function transform(
  bytes: Uint8Array<ArrayBuffer>,
  stream: GenericTransformStream,
): Promise<Uint8Array | undefined> {
  let at = 0;
  // A stream unpacks all of a piece before it hands any on, so only small pieces keep the limit.
  const pieces = new ReadableStream({
    pull(controller): void {
      if (at >= bytes.length) controller.close();
      else controller.enqueue(bytes.slice(at, at + 1024));
      at += 1024;
    },
  });
  const reader = pieces.pipeThrough<Uint8Array<ArrayBuffer>>(stream).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let length = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    length += next.value.length;
    if (length > MAX_SHARED_BYTES) {
      await reader.cancel();
      return undefined;
    }
    chunks.push(next.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/**
 * The fragment, with its `#`, that opens a state in the playground or in `/embed`.
 *
 * @example
 * const link = `https://example.org/playground/${await shareFragment({ text })}`;
 */
export async function shareFragment(state: SolverState, title?: string): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify({ ...state, title }));
  const packed = json.length <= MAX_SHARED_BYTES && (await transform(json, new CompressionStream("deflate")));
  const base64 = packed && btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
  if (!base64 || base64.length > MAX_FRAGMENT_LENGTH) {
    throw new FlexIndexError("too-large", "The model is too large for a link. Save it, and share the file.");
  }
  return `#v1=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** The state in a fragment, or undefined if the fragment is not a share link. A damaged link throws. */
export async function readFragment(fragment: string): Promise<Shared | undefined> {
  const [, version, payload] = SHARE_FRAGMENT.exec(fragment) ?? [];
  if (version === undefined) return undefined;
  if (version !== "1") {
    throw new FlexIndexError(
      "unreadable",
      "This link was made by a newer FlexIndex. Open it on the site that made it.",
    );
  }
  try {
    // Mail and chat programs take the full stop or bracket after a link to be part of it.
    const binary = atob(
      payload
        .replace(/[.,;)>\]]{1,3}$/, "")
        .replaceAll("-", "+")
        .replaceAll("_", "/"),
    );
    const json = await transform(
      Uint8Array.from(binary, (unit) => unit.charCodeAt(0)),
      new DecompressionStream("deflate"),
    );
    if (!json) {
      const limit = `${MAX_SHARED_BYTES / 2 ** 20} MiB`;
      throw new FlexIndexError(
        "too-large",
        `This link unpacks to more than ${limit}. Ask for the model as a file.`,
      );
    }
    const value = JSON.parse(new TextDecoder().decode(json));
    const state = toState(value);
    if (state) return typeof value.title === "string" ? { ...state, title: value.title } : state;
  } catch (error) {
    if (error instanceof FlexIndexError) throw error;
  }
  throw new FlexIndexError(
    "unreadable",
    "This link is damaged, and was probably cut short. Copy all of it, or ask for it again.",
  );
}

/** The state in a value that was stored or sent, or undefined if it holds none. */
export function toState(value: unknown): SolverState | undefined {
  const { text, options = {}, ...rest } = partsOf(value);
  return text === undefined ? undefined : { text, ...rest, ...(rest.analysis && { options }) };
}
