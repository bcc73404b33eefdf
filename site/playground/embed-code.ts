import { FORMS } from "../../shared/analyses/menu.data.ts";
import { isPrintable } from "../../shared/model/quoted.ts";
import { type Attributes, h, toHtml } from "../../shared/output/markup.ts";
import { scriptText } from "../widget/model-text.ts";
import { shareFragment } from "../widget/share.ts";
import type { SolverState } from "../widget/state.ts";

/** A script's content cannot be escaped, so a text that HTML would change, or act on, goes in as a JSON string. */
function modelScript(text: string): string {
  const indented = `\n${text.trimEnd().replace(/^(?=.)/gm, "    ")}\n  `;
  const safe = !/<[!/a-z]/i.test(text) && isPrintable(text.replace(/[\n\t]/g, ""));
  if (safe && scriptText(indented).trimEnd() === text.trimEnd())
    return `<script type="text/plain">${indented}</script>`;
  return `<script type="application/json">${JSON.stringify(text).replaceAll("<", "\\u003c")}</script>`;
}

function attributesOf({ analysis = "solve", options = {} }: SolverState): Attributes {
  const others = Object.keys(FORMS).filter((name) => name !== analysis);
  return {
    auto: true,
    analyses: analysis !== "solve" && [analysis, ...others].join(" "),
    options: Object.keys(options).length > 0 && JSON.stringify(options),
  };
}

/** The two tags that show a state on any page. */
export function embedCode(origin: string, state: SolverState): string {
  const close = "</flexibility-solver>";
  const open = toHtml(h("flexibility-solver", attributesOf(state))).slice(0, -close.length);
  const script = toHtml(h("script", { type: "module", src: `${origin}/widget.js` }));
  return `${script}\n${open}\n  ${modelScript(state.text)}\n${close}\n`;
}

/** An iframe that shows a state, for pages that allow no scripts. */
export async function iframeCode(origin: string, state: SolverState): Promise<string> {
  const src = `${origin}/embed/${await shareFragment(state)}`;
  return `${toHtml(h("iframe", { title: "Flexibility index", width: "100%", height: 570, style: "border: 0", src }))}\n`;
}
