export type Point = [number, number];

/** A corner of a convex polygon, with a label for the side that starts at it. */
export interface Corner<Label> {
  at: Point;
  label: Label;
}

export function rectangle([left, right]: Point, [bottom, top]: Point): Point[] {
  return [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
}

/** The part of a polygon where an affine `excess` is at most 0. Corners that stay are the same objects as before. */
export function clip<Label>(
  polygon: Corner<Label>[],
  excess: (at: Point) => number,
  label: Label,
): Corner<Label>[] {
  const values = polygon.map(({ at }) => excess(at));
  return polygon.flatMap((corner, i) => {
    const next = (i + 1) % polygon.length;
    const [from, to] = [values[i], values[next]];
    const share = from / (from - to);
    const at = corner.at.map((value, axis) => value + share * (polygon[next].at[axis] - value)) as Point;
    if (from > 0) return to < 0 ? [{ at, label: corner.label }] : [];
    if (to <= 0) return [corner];
    return from < 0 ? [corner, { at, label }] : [{ at: corner.at, label }];
  });
}
