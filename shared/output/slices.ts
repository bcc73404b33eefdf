// Which slice of the feasible region shows a result best.
import { formatNumber } from "../analyses/numbers.ts";
import type { SlicePicture } from "../analyses/report.ts";
import type { SliceOptions, SliceResult } from "../analyses/slice/slice-schema.ts";
import type { Model, Uncertainty } from "../model/schema.ts";
import { hasSides, traitsOf } from "../model/set-traits.ts";
import { spreads } from "../model/spreads.ts";
import type { Point } from "./plots/canvas.ts";
import type { SliceStyle } from "./plots/slice-plot.ts";

export type Pair = [string, string];
export type FetchSlice = (model: Model, options: SliceOptions) => Promise<SliceResult>;

/** What a picture is about. */
export interface Subject extends Omit<SlicePicture, "point"> {
  model: Model;
  point: Map<string, number>;
}

export function subjectOf(picture: SlicePicture, model: Model): Subject {
  return { ...picture, model, point: new Map(Object.entries(picture.point ?? {})) };
}

/** Where the variables that are on neither axis are held. */
export function heldAt({ options, label }: Subject): string {
  return options.at === "mean" ? "mean" : (label ?? "critical point").toLowerCase();
}

/** The two variables along which the point lies furthest from the mean, in the model's order. */
export function bestPair({ model, point }: Subject): Pair {
  const widths = spreads(model);
  const [x, y = x] = model.random
    .map(({ name, mean }, at) => {
      const distance = Math.abs((point.get(name) ?? mean) - mean) / (widths[at] || 1);
      // Rounding keeps noise from breaking a tie.
      return { name, at, distance: Number(distance.toFixed(6)) };
    })
    .sort((a, b) => b.distance - a.distance)
    .slice(0, 2)
    .sort((a, b) => a.at - b.at);
  return [x.name, y.name];
}

const SQUARE: Uncertainty = { type: "pnorm", p: "inf" };

function hasSet({ uncertainty, covariance, random }: Model): boolean {
  return !traitsOf(uncertainty).gaussian || Boolean(covariance) || random[0].stdDev !== undefined;
}

/** A slice needs two variables, so a lone one gets a partner that no constraint mentions. */
function withPartner(model: Model): Model {
  const [only] = model.random;
  const taken = new Set([
    only.name,
    ...(model.recourse ?? []),
    ...(model.state ?? []),
    ...(model.design ?? []).map(({ name }) => name),
  ]);
  let name = "_";
  while (taken.has(name)) name += "_";
  const set = model.uncertainty;
  const uncertainty: Uncertainty | undefined = hasSides(set)
    ? { ...set, negative: [...set.negative, 1], positive: [...set.positive, 1] }
    : set;
  return {
    ...model,
    random: [only, { name, mean: 0, stdDev: only.stdDev === undefined ? undefined : 1 }],
    covariance: model.covariance && [
      [model.covariance[0][0], 0],
      [0, 1],
    ],
    uncertainty,
  };
}

/** The interval itself if it holds the value with a margin, or else one that does. */
function reaching(range: Point, value: number): Point {
  const [low, high] = [Math.min(range[0], value), Math.max(range[1], value)];
  const margin = (high - low) * 0.1;
  return value > range[0] && value < range[1] ? range : [low - margin, high + margin];
}

/** Asks for the slice of a subject on two axes, and says how to draw it. */
export async function sliceOf(
  subject: Subject,
  pair: Pair,
  fetchSlice: FetchSlice,
): Promise<[SliceResult, SliceStyle]> {
  const lone = subject.model.random.length === 1;
  // The set only frames the picture here, and an ellipsoid without a covariance would be refused.
  const given =
    subject.showsSet || hasSet(subject.model) ? subject.model : { ...subject.model, uncertainty: SQUARE };
  const model = lone ? withPartner(given) : given;
  const options: SliceOptions = { ...subject.options, variables: lone ? undefined : pair };
  let slice = await fetchSlice(model, options);
  const at = slice.variables.map((name, axis) => subject.point.get(name) ?? slice.mean[axis]) as Point;
  const marker = subject.label ? { label: subject.label, at } : undefined;
  const window = { x: reaching(slice.window.x, at[0]), y: reaching(slice.window.y, at[1]) };
  if (marker && (window.x !== slice.window.x || window.y !== slice.window.y)) {
    slice = await fetchSlice(model, { ...options, window });
  }
  const criticalPoint = subject.showsSet && !marker ? slice.criticalPoint : null;
  const held = new Map(Object.entries(slice.held));
  const projected = model.random.some(
    ({ name, mean }) => Math.abs((held.get(name) ?? mean) - mean) > 1e-9 * Math.abs(mean),
  );
  const { scale } = options;
  const setLabel = scale === undefined ? undefined : `Size ${formatNumber(scale, 4)}`;
  return [
    { ...slice, criticalPoint, set: subject.showsSet ? slice.set : [] },
    { marker, projected, setLabel, heldAt: heldAt(subject) },
  ];
}
