import { formatNumber, listLabels } from "../../analyses/numbers.ts";
import type { SliceResult } from "../../analyses/slice/slice-schema.ts";
import { type Child, h, type Markup } from "../markup.ts";
import {
  axes,
  CHARACTER_WIDTH,
  canvas,
  DEFAULT_HEIGHT,
  DEFAULT_WIDTH,
  dot,
  line,
  type Point,
  type Size,
  text,
} from "./canvas.ts";

/** How to draw a slice. */
export interface SliceStyle extends Size {
  /** A point to mark in place of the slice's critical point. */
  marker?: { label: string; at: Point };
  /** Whether the slice passes beside the mean, which may then be drawn outside the set. */
  projected?: boolean;
  /** Where the other random variables are held, such as "mean". */
  heldAt?: string;
  /** What the legend calls the set. */
  setLabel?: string;
  /** Labels for the region's sides, in the order of the constraints. The default is their numbers. */
  names?: readonly string[];
}

/** The point that a picture marks, if any. */
export function markerOf(slice: SliceResult, style: SliceStyle): SliceStyle["marker"] {
  return (
    style.marker ?? (slice.criticalPoint ? { label: "Critical point", at: slice.criticalPoint } : undefined)
  );
}

function distance(a: Point, b: Point): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

/** Where along a side its label may go, best first. */
const LABEL_PLACES = [0.5, 0.35, 0.65, 0.2, 0.8];

/** The sides of the region, where a curve that the same constraints make counts as one. */
export function sidesOf({ edges }: SliceResult): { points: Point[]; constraints: number[] }[] {
  const sides: ReturnType<typeof sidesOf> = [];
  for (const { from, to, constraints } of edges) {
    const last = sides.at(-1);
    if (last && `${last.points.at(-1)} ${last.constraints}` === `${from} ${constraints}`)
      last.points.push(to);
    else sides.push({ points: [from, to], constraints });
  }
  return sides;
}

/** A side of the region in pixels, with its label just outside it, in view and clear of the marked point. */
function edge(points: Point[], label: string, box: Point, marked?: Point, critical?: Point): Child {
  let total = 0;
  const pieces = points.slice(1).map((to, at) => {
    const length = distance(points[at], to);
    total += length;
    return { from: points[at], to, length, end: total };
  });
  // A curve's pieces are chords, which pass its points at a distance.
  const near = pieces.length > 1 ? 0.2 : 0.02;
  const passes =
    critical &&
    pieces.some(({ from, to, length }) => distance(from, critical) + distance(critical, to) - length < near);
  const limiting = passes ? " fx-limiting" : "";
  const halfWidth = (label.length * CHARACTER_WIDTH) / 2;
  const placesOn = (side: number): Point[] =>
    LABEL_PLACES.map((share) => {
      const { from, to, length, end } = pieces.find(({ end }) => end >= share * total) ?? pieces[0];
      const [dx, dy, back] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length, end - share * total];
      return [
        to[0] - back * dx - side * dy * (halfWidth + 7),
        to[1] - back * dy + side * dx * (11 + halfWidth * Math.abs(dy)),
      ];
    });
  // A small hole has no room for its label.
  const place = [...placesOn(1), ...(pieces.length > 1 ? placesOn(-1) : [])].find(([x, y]) => {
    const inView = x > halfWidth && x < box[0] - halfWidth && y > 6 && y < box[1] - 6;
    return inView && (!marked || distance(marked, [x, y]) > halfWidth + 20);
  });
  return [
    pieces.map(({ from, to }) => line(passes ? "fx-edge fx-binding" : "fx-edge", from, to)),
    total > 28 && place && text(`fx-tag${limiting}`, place, label),
  ];
}

/** What a screen reader says of a slice. */
export function describeSlice(slice: SliceResult, style: SliceStyle, dimensions: 1 | 2): string {
  const values = (point: Point): string =>
    slice.variables
      .slice(0, dimensions)
      .map((name, axis) => `${name} = ${formatNumber(point[axis] ?? 0, 4)}`)
      .join(", ");
  const marker = markerOf(slice, style);
  const shapes = slice.set.length > 0 ? "The feasible region and the uncertainty set" : "The feasible region";
  return `${shapes}. Mean: ${values(slice.mean)}.${marker ? ` ${marker.label}: ${values(marker.at)}.` : ""}`;
}

/**
 * Draws the feasible region, the uncertainty set, the mean and the critical point on two labelled axes.
 *
 * @example
 * toHtml(slicePlot(await slice(model, { at: "critical" }), { width: 480, height: 320 }));
 */
export function slicePlot(slice: SliceResult, style: SliceStyle = {}): Markup {
  const { width = DEFAULT_WIDTH, height = DEFAULT_HEIGHT } = style;
  const { box, place, grid, around } = axes(slice.window, slice.variables, width, height);
  const outline = (className: string, corners: Point[]): Child =>
    corners.length > 0 && h("polygon", { class: className, points: corners.map(place).join(" ") });
  const name = (constraint: number): string => style.names?.[constraint - 1] ?? String(constraint);
  const marker = markerOf(slice, style);
  const marked = marker && place(marker.at);
  const critical = slice.criticalPoint ? place(slice.criticalPoint) : undefined;

  return canvas(
    width,
    height,
    describeSlice(slice, style, 2),
    around(
      // One polygon visits every ring from the first corner. The ways there and back cancel, and holes run the other way.
      outline(
        "fx-region",
        slice.rings.flatMap((ring, at) =>
          at > 0 ? [slice.region[0], ...ring, ring[0], slice.region[0]] : ring,
        ),
      ),
      grid,
      outline("fx-set", slice.set),
      sidesOf(slice).map(({ points, constraints }) =>
        edge(points.map(place), listLabels(constraints.map(name)), box, marked, critical),
      ),
      critical && line("fx-ray", place(slice.mean), critical),
      dot("fx-mean", place(slice.mean), 4),
      marked && dot("fx-marker", marked, 5.5),
    ),
  );
}
