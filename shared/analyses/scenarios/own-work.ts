import { reporting, type Steps, type Work } from "../../engine/core/work.ts";

/** Runs steps that count their work from 0 in `own`, and keeps `outer` up to date with it. */
export function* within<Result>(steps: Steps<Result>, own: Work, outer: Work): Steps<Result> {
  const before = outer.spent;
  const count = (): object => {
    outer.spent = before + Math.floor(own.spent);
    return {};
  };
  const result = yield* reporting(own.scoped(steps), count);
  count();
  return result;
}
