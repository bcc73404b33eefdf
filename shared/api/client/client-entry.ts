// `flexindex/client`: the client without the engine. Whatever it takes from the schemas and the table is a type.
export { type ErrorCode, FlexIndexError, type Issue } from "../../model/errors.ts";
export type { Model } from "../../model/schema.ts";
export { type Client, type ClientOptions, createClient, type RequestControl } from "./client.ts";
export { ApiError } from "./error.ts";
export type { FollowControl, Job, JobProgress } from "./job.ts";
export type { Health, Problem } from "./protocol.ts";
