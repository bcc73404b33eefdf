// What a slice needs of an engine.
import type { Vector } from "../../engine/math/dense.ts";
import type { Corner, Point } from "../../engine/math/polygon.ts";
import type { Plane } from "../../engine/sets/section.ts";
import type { Steps, Work } from "../../engine/work.ts";
import type { System } from "../../model/system.ts";

/** How large to draw the set. */
export interface Size {
  /** The limiting radius or, while that is `unfinished`, its lower bound. Null if there is none. */
  radius: number | null;
  infeasibleMean: boolean;
  critical: Vector | null;
  /** Why the index has only bounds, if it has. */
  unfinished: string | null;
}

/** A closed outline, in deviations from the mean. Each side has its constraints, but for those of the window. */
export type Outline = Corner<number[] | null>[];

export interface Drawing {
  /** The first goes around the largest part of the region. */
  outlines: Outline[];
  complete: boolean;
  notes: string[];
}

export interface Method {
  size(system: System, work: Work): Steps<Size>;
  /** `window` holds the range of each axis, in deviations from the mean. */
  draw(system: System, plane: Plane, window: [Point, Point], work: Work): Steps<Drawing>;
}
