// Runs a page's fences that are marked ```ts run or ```js run, in order and as one module, and puts what each prints under
// it. A fence that prints must say what, as prints="3.60036", or the build stops.
import type { Element } from "hast";
import type { Code, Parent, Root, RootContent } from "mdast";
import { runModule } from "./run-module.ts";

const SEPARATOR = "\u001e";

function runnableFences(parent: Parent): { fence: Code; parent: Parent }[] {
  return parent.children.flatMap((node) => {
    if (node.type === "code") return /^run\b/.test(node.meta ?? "") ? [{ fence: node, parent }] : [];
    return "children" in node ? runnableFences(node) : [];
  });
}

/** Rounds numbers to six digits and joins lines, so that an expectation need not spell out either. */
function normalize(text: string): string {
  const rounded = text.replace(/-?\d+\.\d+(e[-+]\d+)?/g, (number) => String(+Number(number).toPrecision(6)));
  return rounded.replace(/\s+/g, " ");
}

/** Whether the text holds the phrase, and not as a part of a longer number or word. */
function holds(text: string, phrase: string): boolean {
  const escaped = normalize(phrase).replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return new RegExp(`(?<![\\w.-])${escaped}(?!\\w|\\.\\d)`).test(normalize(text));
}

function check(fence: Code, output: string): void {
  const expected = [...(fence.meta ?? "").matchAll(/\bprints="([^"]*)"/g)].map(([, phrase]) => phrase);
  const missing = expected.find((phrase) => !holds(output, phrase));
  if (missing === undefined && (expected.length > 0 || output === "")) return;
  const fault = missing === undefined ? 'needs prints="..."' : `should print "${missing}"`;
  throw new Error(`The code at line ${fence.position?.start.line} ${fault}. It printed:\n${output}`);
}

function outputNode(output: string): RootContent {
  const samp: Element = {
    type: "element",
    tagName: "samp",
    properties: {},
    children: [{ type: "text", value: output }],
  };
  return {
    type: "paragraph",
    children: [],
    data: { hName: "pre", hProperties: { className: ["printed"] }, hChildren: [samp] },
  };
}

/** The remark plugin. */
export function runFences(): (tree: Root) => Promise<void> {
  return async (tree) => {
    const fences = runnableFences(tree);
    if (fences.length === 0) return;
    const source = fences.map(({ fence }) => fence.value).join(`\n;console.log("${SEPARATOR}");\n`);
    const outputs = (await runModule(source)).split(`${SEPARATOR}\n`);
    for (const [at, { fence, parent }] of fences.entries()) {
      const output = outputs[at].trimEnd();
      check(fence, output);
      fence.meta = /\btitle="[^"]*"/.exec(fence.meta ?? "")?.[0];
      if (output) parent.children.splice(parent.children.indexOf(fence) + 1, 0, outputNode(output));
    }
  };
}
