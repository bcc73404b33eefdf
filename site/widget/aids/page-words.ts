// The library's messages name options and flags. A page has controls in their place, and these are its words for them.
// Whole phrases are matched, since a lone word in backticks may be one of the user's names.
import { FORMS, ROUTES } from "../../../shared/analyses/menu.data.ts";
import type { Markup } from "../../../shared/output/markup.ts";
import { h } from "../../../shared/output/markup.ts";
import { prose } from "../report-markup.ts";

/** The menu's titles for the calls that a message lists. */
function titlesOf(calls: string): string {
  const titles = (calls.match(/(?<=`)\w+(?=`)/g) ?? []).flatMap((name) => FORMS[ROUTES[name]]?.title ?? []);
  return new Intl.ListFormat("en-GB", { type: "disjunction" }).format(titles);
}

const PHRASES: [RegExp, string | ((...match: string[]) => string)][] = [
  // Places in a JSON request. A message about the model starts with its line.
  [/ \(`model\.[^`]*`\)/g, ""],
  [/(?<=^Line \d+: )`model\.[^`]*\.(\w+)(?:\[\d+\])*`/, "`$1`"],
  // The analyses.
  [/`\w+`(?= is for linear models only)/, "this analysis"],
  [/(?<=Linearise it, or )use (.*), which take it/, (_, names) => `pick ${titlesOf(names)}, which take it`],
  [/The call `scenarios`/, "The Scenarios analysis"],
  [/which `center` can do/, "which the Center analysis can find a place for"],
  [
    /Add `scenarios` to it.*/,
    "Add a line such as `scenario peak`, and below it what changes, after `mean`, `add` or `remove`. The playground can import a grid with its outages.",
  ],
  [/write `scenarios` into the model/, "write `scenario` lines into the model"],
  // Their controls.
  [
    /(?:`(?:index|confidence|maxCost)`(?: and )?)+ are targets, and only one can hold\..*/,
    "More than one target is filled in. Keep one, and empty the rest.",
  ],
  [/Give an `index`, or change the set/, "Give an Index, or pick Ellipsoid"],
  [/Give it one with `index`/, "Give it one in Up to index"],
  [/the rest of `maxCost`/, "the rest of the cost that was given"],
  [/(to loosen|given) in `relax`/, "$1 in Relax"],
  [/Leave `side` out/, "Leave the side out"],
  [/larger `scale`/, "larger Size"],
  [/Give a `scale`/, "Give a Size"],
  [/`onlyPositive`(?= (would|excludes|leaves|needs|does) |: only)/, "Non-negative"],
  [/turn `onlyPositive` off/, "untick Non-negative"],
  [/Pass the option `onlyPositive`/, "Tick Non-negative here"],
  [
    /(?<=^`options\.confidence` is )(\d[\d.]*)\. Give a number that is at most 1\./,
    "$1, which is more than 100%. Did you mean $1%?",
  ],
  [/(?<=^`options\.confidence` is )1, (.*) such as 0\.99/, "100%, $1 such as 99%"],
  // Options that no control sets.
  [/ A larger `budget` gets further\./, ""],
  [/ With a `gap` of .*/, ""],
  [/, and for a `gap` as fine as rounding/, ""],
  [/the `(budget|gap)`(?=\.$| that was asked)/, "the $1"],
  // The playground's import dialog.
  [/ \(--(?:random|data|decimal)\)/g, ""],
  [/\(--spread 0\.1\)/, "(such as 10%)"],
  [/ \(--fix\)/, " in Values to fix"],
  [/ \(--relax-integers\)/, " with Relax integers"],
  [/Leave out --fix and --relax-integers/, "Leave Values to fix empty, and untick Relax integers"],
  [/Set the `decimal` option to `point` or `comma`/, "Choose the Decimal mark of the tables"],
  [/the `decimal` option/, "the chosen decimal mark"],
];

/** A message as a page puts it, under an analysis. */
export function pageWords(message: string, analysis = "solve"): string {
  const phrased = PHRASES.reduce((text, [phrase, words]) => text.replace(phrase, words as string), message);
  return phrased.replace(/`options\.(\w+)[^`]*`/g, (_, key) => {
    const label = FORMS[analysis].fields.find((field) => field.key === key)?.label.replace(/^or /, "");
    // Only a link, or the page's author, can have set an option that has no control.
    return label ? label[0].toUpperCase() + label.slice(1) : `The option \`${key}\``;
  });
}

/** Markup in which each paragraph of prose is put in the page's words. */
export function reworded(markup: Markup, analysis: string): Markup {
  const { tag, attributes, children } = markup;
  if (tag === "p" && children.every((child) => typeof child === "string" || child.tag === "code")) {
    const message = children
      .map((child) => (typeof child === "string" ? child : `\`${child.children}\``))
      .join("");
    const words = pageWords(message, analysis);
    return words === message ? markup : h(tag, attributes, prose(words));
  }
  return h(
    tag,
    attributes,
    children.map((child) => (typeof child === "string" ? child : reworded(child, analysis))),
  );
}
