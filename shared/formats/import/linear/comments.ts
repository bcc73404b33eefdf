import { errorAt, splitLines } from "../../text/place.ts";

/** The text with spaces in place of what `comments` matches, so that everything else keeps its line and column. */
export function withoutComments(text: string, comments: RegExp): string {
  return text.replace(comments, (comment: string, at: number) => {
    if (comment.startsWith("/*") && !comment.endsWith("*/")) {
      const { length: line } = splitLines(text.slice(0, at));
      throw errorAt({ line }, "This comment is never closed. End it with `*/`.");
    }
    return comment.replace(/[^\r\n]/g, " ");
  });
}
