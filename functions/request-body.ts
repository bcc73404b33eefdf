// From the bytes of a request to its text: the media type, the size and the charset.

import { decodeText } from "../shared/formats/import/decode.ts";
import { FlexIndexError, quote } from "../shared/model/errors.ts";
import { BODY_LIMITS, pastLimit } from "./limits.ts";
import { Refusal } from "./problem-documents.ts";

export interface Body {
  text: string;
  /** Whether the request says that it is JSON. Otherwise the text shows what it is. */
  isJson: boolean;
  /** What had to be assumed to read it. */
  notes: string[];
}

interface Format {
  isJson: boolean;
  encoding?: string;
}

const JSON_TYPE = /^(?:application|text)\/(?:[\w.-]+\+)?json$/;
/** A client that is cut off while it sends may never see the refusal, so this much is read and thrown away. */
const MAX_DISCARDED_BYTES = 16 * BODY_LIMITS.bodyBytes;

/** Reads a request's body, holding no more of it than the limit. */
export async function readBody(request: Request): Promise<Body> {
  const format = readHeaders(request.headers);
  return decodeBody(await readBytes(request), format);
}

/** The text of a body that has arrived. */
export function decodeBody(bytes: Uint8Array, { isJson, encoding }: Format): Body {
  const notes: string[] = [];
  const text = decodeText(bytes, { encoding, onNote: (note) => notes.push(note) });
  if (text.trim() === "") {
    throw new Refusal(
      400,
      'The body is empty. Send `{ "model": ... }` as JSON, or a model in the text form.',
    );
  }
  return { text, isJson, notes };
}

/** What the headers say of a body. */
export function readHeaders(headers: Headers): Format {
  const contentType = headers.get("Content-Type") ?? "";
  const type = contentType.split(";")[0].trim().toLowerCase();
  const isJson = JSON_TYPE.test(type);
  if (!isJson && type !== "text/plain" && type !== "") {
    throw new Refusal(
      415,
      `The Content-Type is ${quote(type)}. Send the header \`Content-Type: application/json\`, or \`text/plain\` for a model in the text form.`,
    );
  }
  const compression = headers.get("Content-Encoding")?.toLowerCase();
  if (compression && compression !== "identity") {
    throw new Refusal(415, `The Content-Encoding is ${quote(compression)}. Send the body uncompressed.`);
  }
  const encoding = /;\s*charset\s*=\s*"?([^\s";]+)/i.exec(contentType)?.[1];
  try {
    // With no bytes to decode, only an unknown charset can fail.
    decodeText(new Uint8Array(), { encoding });
  } catch (error) {
    throw error instanceof FlexIndexError ? new Refusal(415, error.message) : error;
  }
  return { isJson, encoding };
}

async function readBytes(request: Request): Promise<Uint8Array> {
  const tooLarge = (): FlexIndexError => pastLimit("bodyBytes", "The body has", "bytes");
  const length = Number(request.headers.get("Content-Length"));
  if (length > BODY_LIMITS.bodyBytes) throw tooLarge();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  try {
    // HTTP ends a body at its stated length, and one read takes far less CPU time than a stream does.
    if (length > 0) return await request.bytes();
    for await (const chunk of request.body?.values({ preventCancel: true }) ?? []) {
      size += chunk.length;
      if (size <= BODY_LIMITS.bodyBytes) chunks.push(chunk);
      else if (size > MAX_DISCARDED_BYTES) break;
    }
  } catch {
    throw new Refusal(400, "The body broke off before its end. Send the request again.");
  }
  if (size > BODY_LIMITS.bodyBytes) throw tooLarge();
  return new Blob(chunks).bytes();
}
