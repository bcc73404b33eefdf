// What `solve` does not need to show a common model, such as the other analyses. It is bundled apart, and loads on first use.
import type { Call } from "../../shared/analyses/call.ts";
import { formatNumber } from "../../shared/analyses/numbers.ts";
import type { Block, Curve, Picture } from "../../shared/analyses/report.ts";
import { barsPlot } from "../../shared/output/plots/bars-plot.ts";
import { curvePlot } from "../../shared/output/plots/curve-plot.ts";
import { sharePlot } from "../../shared/output/plots/share-plot.ts";
import { create, toDom } from "./dom.ts";
import type { Drawing } from "./figure.ts";
import css from "./styles/views.css?inline";

export { decodeText } from "../../shared/formats/import/decode.ts";
export { linePlot } from "../../shared/output/plots/line-plot.ts";
export { act } from "./export/actions.ts";

const sheet = new CSSStyleSheet();
sheet.replaceSync(css);

export function addStyles(root: ShadowRoot): void {
  if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets.push(sheet);
}

type Chart = [drawing: Drawing, ...controls: Element[]];

export async function reporterOf(route: string): Promise<Call["report"]> {
  return (await import(`../../shared/analyses/${route}/${route}-report.ts`)).default;
}

/** A point is selected by a click on it, or with a slider, which serves the keyboard. The last comes first. */
function selectable(curve: Curve, onSelect: (blocks: Block[]) => void): Chart {
  const last = curve.points.length - 1;
  const slider = create("input", { type: "range", max: last, value: last });
  const select = (): void => {
    const { at, blocks } = curve.points[slider.valueAsNumber];
    slider.ariaValueText = at.map((value, axis) => `${curve.axes[axis]} ${formatNumber(value)}`).join(", ");
    onSelect(blocks);
  };
  slider.addEventListener("input", select);
  select();
  const drawing: Drawing = (size) => {
    const plot = toDom(curvePlot(curve, slider.valueAsNumber, size));
    plot.addEventListener("click", ({ target }) => {
      slider.value = (target as Element).closest<SVGElement>("[data-point]")?.dataset.point ?? slider.value;
      select();
    });
    return plot;
  };
  return [drawing, create("label", { class: "fx-slider" }, "Point", slider)];
}

export function chart(
  picture: Exclude<Picture, { kind: "slice" }>,
  onSelect: (blocks: Block[]) => void,
): Chart {
  if (picture.kind === "curve") return selectable(picture, onSelect);
  return [
    (size) => toDom(picture.kind === "bars" ? barsPlot(picture, size) : sharePlot(picture.share, size)),
  ];
}
