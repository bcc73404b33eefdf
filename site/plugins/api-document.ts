import { openApiDocument } from "../../functions/openapi.ts";
import type { Schema } from "./schema-fields.ts";

interface Payload {
  description?: string;
  content: Record<string, { schema: Schema }>;
}

/** One method of one path. */
export interface Operation {
  method: string;
  path: string;
  operationId: string;
  summary: string;
  tags: string[];
  requestBody?: Payload;
  responses: Record<string, Payload>;
}

const document = openApiDocument();

/** The OpenAPI document's introduction, in Markdown. */
export const INTRODUCTION: string = document.info.description ?? "";

export const SCHEMAS = document.components?.schemas as Record<string, Schema>;

export const OPERATIONS: Operation[] = Object.entries(document.paths ?? {}).flatMap(([path, methods]) =>
  Object.entries(methods).map(([method, operation]) => ({
    ...operation,
    method: method.toUpperCase(),
    path,
  })),
);
