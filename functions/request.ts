// From the text of a request to the arguments of a call. The call itself validates the model and the options.
import { CALL_NAMES, CALLS } from "../shared/analyses/table.ts";
import { parseJson } from "../shared/formats/text/json.ts";
import { FlexIndexError, quote } from "../shared/model/errors.ts";
import { MAX_NAME_LENGTH } from "../shared/model/limits.ts";
import { modelSchema } from "../shared/model/schema.ts";
import type { Body } from "./body.ts";
import { checkJsonBulk, checkModelTextBulk, looksLikeJson } from "./bulk.ts";

export interface CallArguments {
  model: unknown;
  options: unknown;
}

const SHAPE = '`{ "model": ..., "options": ... }`';
const MODEL_FIELDS = new Set(Object.keys(modelSchema.shape));
const OPTION_FIELDS = new Set(CALL_NAMES.flatMap((name) => Object.keys(CALLS[name].options.shape)));

/** The model and the options, as they were parsed: a schema's copy would lose a name such as `__proto__`. */
export function readArguments({ text, isJson }: Body): CallArguments {
  if (!isJson && !looksLikeJson(text)) {
    checkModelTextBulk(text);
    return { model: text, options: undefined };
  }
  checkJsonBulk(text);
  const request = parseJson(text);
  if (typeof request !== "object" || request === null || Array.isArray(request)) {
    throw new FlexIndexError("invalid", {
      message: `The body is not a JSON object. Send ${SHAPE}.`,
      path: [],
    });
  }
  if (!("model" in request) && ("random" in request || "constraints" in request)) {
    // As plain text, a model file is a model in either of its forms.
    if (!isJson) return { model: text, options: undefined };
    const message =
      'The body is a model, but the request needs it in a field. Send `{ "model": <your model> }`.';
    throw new FlexIndexError("invalid", { message, path: ["model"] });
  }
  return readFields(request);
}

function readFields(request: { model?: unknown; options?: unknown }): CallArguments {
  const unknown = Object.keys(request).find((field) => field !== "model" && field !== "options");
  if (unknown !== undefined) {
    const message = `The request has the unknown field ${quote(unknown)}. ${remedyFor(unknown)}`;
    throw new FlexIndexError("invalid", { message, path: [unknown.slice(0, MAX_NAME_LENGTH)] });
  }
  const { model, options } = request;
  if (model === undefined) {
    throw new FlexIndexError("invalid", {
      message: `The request has no \`model\`. Send ${SHAPE}.`,
      path: ["model"],
    });
  }
  if (typeof model === "string") checkModelTextBulk(model);
  return { model, options: options ?? undefined };
}

function remedyFor(field: string): string {
  if (MODEL_FIELDS.has(field)) return "Move it into `model`.";
  if (OPTION_FIELDS.has(field)) return "Move it into `options`.";
  return "Its only fields are `model` and `options`.";
}
