// What the widget needs only to change a model, or to explain a mistake. It is bundled apart, and loads on first use.
export { explainErrorPage } from "../../../shared/api/client/error-pages.ts";
export { parseModelText } from "../../../shared/formats/text/parse.ts";
export { reworded } from "./page-words.ts";
export { suggest } from "./suggest.ts";
export { takeDesign } from "./write-design.ts";
export { writeSet } from "./write-set.ts";
