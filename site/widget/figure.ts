import type { Block, Picture } from "../../shared/analyses/report.ts";
import type { SliceOptions, SliceResult } from "../../shared/analyses/slice/slice-schema.ts";
import type { Model } from "../../shared/model/schema.ts";
import type { Size } from "../../shared/output/plots/canvas.ts";
import { framedPlot } from "../../shared/output/plots/framed-plot.ts";
import { INEXACT, sliceLegend } from "../../shared/output/plots/legend.ts";
import { bestPair, heldAt, type Pair, type Subject, sliceOf, subjectOf } from "../../shared/output/slices.ts";
import { type Ask, problemOf } from "./api.ts";
import { create, toDom } from "./dom.ts";
import { loadViews } from "./reports.ts";
import type { Session } from "./session.ts";

export type Drawing = (size: Size) => Element;

/** The picture of a result. It is drawn again at each size, so that its text never shrinks. */
export class Figure {
  readonly #canvas = create("div", { class: "fx-canvas" });
  readonly #caption = create("div", { class: "fx-caption" });
  readonly #axes = ["Horizontal axis", "Vertical axis"].map((label) =>
    create("select", { "aria-label": label }),
  );
  readonly #held = create("span");
  readonly #picker = create(
    "div",
    { class: "fx-picker", hidden: true },
    this.#axes[1],
    "vs",
    this.#axes[0],
    this.#held,
  );
  readonly element = create(
    "div",
    { class: "fx-figure", hidden: true },
    this.#picker,
    this.#canvas,
    this.#caption,
  );
  /** The slice that is drawn, unless another is on its way. */
  slice?: Awaited<ReturnType<typeof sliceOf>>;
  #drawing?: Drawing;
  #request?: AbortController;
  #current?: { subject: Subject; ask: Ask; pair: Pair };
  readonly #session: Session;

  constructor(session: Session) {
    this.#session = session;
    new ResizeObserver(() => this.#draw()).observe(this.#canvas);
    for (const [axis, select] of this.#axes.entries())
      select.addEventListener("change", () => this.#pick(axis, select.value));
  }

  clear(): void {
    this.#request?.abort();
    this.#present(undefined);
    this.element.hidden = true;
  }

  /** Shows a result's picture. A failure to get it is said in its place, since the result itself stands. */
  async show(
    picture: Picture | undefined,
    model: Model,
    ask: Ask,
    onSelect: (blocks: Block[]) => void,
  ): Promise<void> {
    this.#request?.abort();
    if (!picture) return this.clear();
    this.element.hidden = false;
    const names = model.random.map(({ name }) => name);
    this.#picker.hidden = picture.kind !== "slice" || names.length < 3;
    if (picture.kind !== "slice") {
      const select = (blocks: Block[]): void => {
        onSelect(blocks);
        this.#draw();
      };
      return this.#present(...(await loadViews()).chart(picture, select));
    }
    const subject = subjectOf(picture, model);
    const { axes } = this.#session.state;
    const pair = axes?.every((name) => names.includes(name)) ? axes : bestPair(subject);
    for (const select of this.#axes) select.replaceChildren(...names.map((name) => new Option(name, name)));
    this.#held.textContent = `others at the ${heldAt(subject)}`;
    await this.#slice(subject, ask, pair);
  }

  #pick(axis: number, name: string): void {
    if (!this.#current) return;
    const { subject, ask, pair } = this.#current;
    // Picking the other axis' variable swaps the two.
    const other = pair[1 - axis] === name ? pair[axis] : pair[1 - axis];
    const axes: Pair = axis === 0 ? [name, other] : [other, name];
    this.#session.edit({ axes });
    this.#slice(subject, ask, axes);
  }

  async #slice(subject: Subject, ask: Ask, pair: Pair): Promise<void> {
    this.#request?.abort();
    this.#request = new AbortController();
    const { signal } = this.#request;
    this.#current = { subject, ask, pair };
    this.slice = undefined;
    for (const [axis, select] of this.#axes.entries()) select.value = pair[axis];
    this.element.ariaBusy = "true";
    try {
      const fetchSlice = (model: Model, options: SliceOptions): Promise<SliceResult> =>
        ask("slice", { model, options }, signal) as Promise<SliceResult>;
      const [slice, style] = await sliceOf(subject, pair, fetchSlice);
      const plot = subject.model.random.length === 1 ? (await loadViews()).linePlot : framedPlot;
      signal.throwIfAborted();
      this.#present(
        (box) => toDom(plot(slice, { ...style, ...box })),
        toDom(sliceLegend(slice, style)),
        ...(slice.status === "limit" ? [create("p", {}, INEXACT)] : []),
      );
      this.slice = [slice, style];
    } catch (error) {
      if (!signal.aborted)
        this.#present(() => create("p", {}, `There is no picture. ${problemOf(error).detail}`));
    }
  }

  #present(drawing: Drawing | undefined, ...caption: Element[]): void {
    this.#drawing = drawing;
    this.element.ariaBusy = null;
    this.#caption.replaceChildren(...caption);
    this.#draw();
  }

  #draw(): void {
    // A hidden element has no size. It is drawn again once it has one.
    const box = {
      width: this.#canvas.clientWidth || undefined,
      height: this.#canvas.clientHeight || undefined,
    };
    this.#canvas.replaceChildren(...(this.#drawing ? [this.#drawing(box)] : []));
  }
}
