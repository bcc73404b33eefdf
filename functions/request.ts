// From the text of a request to the arguments of a call. The call itself validates the model and the options.
import { CALL_NAMES, CALLS, type CallName } from "../shared/analyses/table.ts";
import { parseJson } from "../shared/formats/text/json.ts";
import { inWords, quote } from "../shared/model/errors.ts";
import { modelSchema } from "../shared/model/schema.ts";
import { invalid } from "../shared/model/shape.ts";
import { MAX_NAME_LENGTH } from "../shared/model/size-limits.ts";
import { checkJsonBulk, checkModelTextBulk, looksLikeJson } from "./bulk.ts";
import type { Body } from "./request-body.ts";

export interface CallArguments {
  model: unknown;
  options: unknown;
}

/** What a job is asked to do. `notes` are those of its body. */
export interface JobRequest extends CallArguments {
  call: CallName;
  notes: string[];
}

const CALL_FIELDS = ["model", "options"];
const JOB_FIELDS = ["call", ...CALL_FIELDS];
const MODEL_FIELDS = new Set(Object.keys(modelSchema.shape));
const OPTION_FIELDS = new Set(CALL_NAMES.flatMap((name) => Object.keys(CALLS[name].options.shape)));

/** The model and the options, as they were parsed: a schema's copy would lose a name such as `__proto__`. */
export function readArguments({ text, isJson }: Body): CallArguments {
  if (!isJson && !looksLikeJson(text)) {
    checkModelTextBulk(text);
    return { model: text, options: undefined };
  }
  const request = readObject(text, CALL_FIELDS);
  if (!("model" in request) && ("random" in request || "constraints" in request)) {
    // As plain text, a model file is a model in either of its forms.
    if (!isJson) return { model: text, options: undefined };
    const message =
      'The body is a model, but the request needs it in a field. Send `{ "model": <your model> }`.';
    throw invalid(["model"], message);
  }
  return readFields(request, CALL_FIELDS);
}

/** The same for a job, whose request also names the call. */
export function readJobRequest({ text, notes }: Body): JobRequest {
  const request = readObject(looksLikeJson(text) ? text : "null", JOB_FIELDS);
  const call = CALL_NAMES.find((name) => CALLS[name].route === request.call);
  if (call) return { call, ...readFields(request, JOB_FIELDS), notes };
  const fault =
    typeof request.call === "string"
      ? `There is no call ${quote(request.call)}`
      : "The request names no call";
  const routes = CALL_NAMES.map((name) => CALLS[name].route).join(", ");
  throw invalid(["call"], `${fault}. Set \`call\` to one of ${routes}.`);
}

function shapeOf(fields: string[]): string {
  return `\`{ ${fields.map((field) => `"${field}": ...`).join(", ")} }\``;
}

function readObject(text: string, fields: string[]): Record<string, unknown> {
  checkJsonBulk(text);
  const request = parseJson(text);
  if (typeof request === "object" && request !== null && !Array.isArray(request))
    return request as Record<string, unknown>;
  throw invalid([], `The body is not a JSON object. Send ${shapeOf(fields)}.`);
}

function readFields(request: Record<string, unknown>, fields: string[]): CallArguments {
  const unknown = Object.keys(request).find((field) => !fields.includes(field));
  if (unknown !== undefined) {
    const message = `The request has the unknown field ${quote(unknown)}. ${remedyFor(unknown, fields)}`;
    throw invalid([unknown.slice(0, MAX_NAME_LENGTH)], message);
  }
  const { model, options } = request;
  if (model === undefined) throw invalid(["model"], `The request has no \`model\`. Send ${shapeOf(fields)}.`);
  if (typeof model === "string") checkModelTextBulk(model);
  return { model, options: options ?? undefined };
}

function remedyFor(field: string, fields: string[]): string {
  if (MODEL_FIELDS.has(field)) return "Move it into `model`.";
  if (OPTION_FIELDS.has(field)) return "Move it into `options`.";
  return `Its only fields are ${inWords(fields.map(quote), fields.length)}.`;
}
