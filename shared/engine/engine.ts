// All that the analyses, the sampling and the design see of an engine. It speaks of the user's rows and columns, and of the
// set's radius. An answer holds what was proven before a halt, and the halt.
import type { Row } from "../model/rows.ts";
import type { System } from "../model/system.ts";
import { Halt, type Steps, type Work } from "./core/work.ts";
import type { Matrix, Vector } from "./numerics/dense.ts";
import type { Corner, Point } from "./numerics/polygon.ts";
import type { Frame, Plane } from "./sets/frame.ts";

/** The relative gap that each engine closes unless it is told otherwise. */
export const GAPS = { linear: 1e-6, nonlinear: 1e-4 } as const;

export interface Engine {
  readonly gap: number;
  /** How many digits of a radius or of psi it settles. */
  readonly digits: number;
  /** Whether it takes expressions that are undefined at some points. */
  readonly hasDomains: boolean;
  /** What keeps a model from being analysed at all, if anything can. */
  obstacles?(system: System, work: Work): Obstacles;
  /** Where the growing set first leaves the feasible region. */
  findIndex(system: System, goal: IndexGoal, work: Work): Steps<IndexFinding>;
  /** A proof for one system, to try on its variants. An engine that has this can stop any search for an index early. */
  teach?(system: System, gap: number, work: Work): Steps<Lesson | undefined>;
  /** Fills in the verdict on some random values as it learns it, and may halt. */
  judge(system: System, point: Vector, tolerance: number, verdict: Verdict, work: Work): Steps<void>;
  /** The search for the worst psi over the set whose index is `scale`. */
  chiSearch(system: System, scale: number, gap: number, work: Work): ChiSearch;
  /** `pooled` asks for many samples in one LP. */
  tester(
    system: System,
    frame: Frame,
    goal: { tolerance: number; pooled: boolean },
    work: Work,
  ): Steps<SampleTester>;
  /** The region on a plane. `window` holds the range of each axis, in deviations from the mean. */
  draw(system: System, plane: Plane, window: [Point, Point], work: Work): Steps<Drawing>;
  /**
   * Gives a quick test of deviations from `origin`, which holds the first columns, random or not. For one that no recourse
   * serves, that proposes the weights of rows whose sum shows it.
   */
  separator?(system: System, origin: Vector, work: Work): (deviation: Vector) => Vector | null;
  /** The middle of the region, over all the variables. It may halt. */
  center?(system: System, goal: CenterGoal, work: Work): Steps<Center>;
}

/** A halt that no budget and no finer arithmetic would help. */
export class Unproven extends Halt {
  /** `endless`: no limit was found, and none was ruled out. */
  readonly kind: "proof" | "endless";
  /** The random values near which a proof could not go on, by name, if they are known. */
  readonly near: [string, number][];

  constructor(kind: Unproven["kind"], { names }: System, near: Vector | null = null) {
    super("precision");
    this.kind = kind;
    this.near = Array.from(near ?? [], (value, j) => [names[j], value]);
  }
}

/** Groups of equalities that are nearly dependent, by their positions among the rows. */
type Dependent = number[][];

export interface Obstacles {
  /** A row with a part that has no finite value at the mean, whatever the recourse. */
  undefinedRow: { row: Row; overflows: boolean } | null;
  /** The unknowns that the constraints do not confine at the mean, with the sides on which they are open. */
  open: { column: number; below: boolean; above: boolean }[];
}

/** Only the engine that made a lesson can read it. */
export type Lesson = object;

export interface IndexGoal {
  gap: number;
  /** Asks only whether the set of this radius fits: any limit within it may end the search, and nothing beyond needs a proof. */
  horizon?: number;
  /** It must come from the same gap. */
  lesson?: Lesson;
}

/** How a lower bound was confirmed on the user's rows. Only the first two cover the whole set. */
export const CHECKS = ["rule", "intervals", "probes"] as const;

export interface IndexFinding {
  status: "optimal" | "unbounded" | "infeasible-mean" | "limit";
  /** The index is the radius to this power. */
  exponent: number;
  /** Proven bounds on the radius. */
  lower: number;
  upper: number;
  /** Null while `lower` is 0. */
  checked: (typeof CHECKS)[number] | null;
  /** The radius of the nearest limit that was found, proven or not; ∞ if none was. */
  nearest: number;
  meanFeasible: boolean;
  /** The random values at the proven limit, and perhaps the other variables after them. */
  critical: Vector | null;
  /** The weights of the rows whose sum proves `upper`, if a sum does, and how far rounding may have moved that radius. */
  limit: { radius: number; rounding: number; multipliers: Vector } | null;
  dependent: Dependent;
  halt: Halt | null;
  /** What makes the limit or, for an infeasible mean, the conflict. It may take work of its own, but never halts. */
  explain(): Steps<Explanation | null>;
}

export interface Explanation {
  /** In the model's order. */
  rows: Row[];
  /** The index that is gained per unit by which an inequality among them is relaxed. */
  gains: Map<Row, number>;
  /** Every variable, or only the random ones if no recourse was found there. */
  point: Vector | null;
  /** Where no inequality limits: rows that tie the random variables, have no solution beyond, or are undefined there. */
  wall: { kind: "tied" | "unsolvable" | "undefined"; rows: Row[] } | null;
  /** Whether other constraints are known to limit as soon. */
  shared: boolean;
}

export interface Verdict {
  feasible: boolean | null;
  /** Whether it is feasible only up to rounding. */
  barely: boolean;
  conflict: Row[];
  /** Psi, which may be infinite, and a point of all the variables that attains it. */
  psi: number | null;
  point: Vector | null;
  dependent: Dependent;
}

/** What is known of chi. It is filled in as the work goes on, so that a halt loses nothing. */
export interface ChiSearch {
  /** Proven bounds. */
  readonly lower: number;
  readonly upper: number;
  readonly passed: boolean | null;
  /** Closes the bounds to within the gap, or halts. */
  maximise(): Steps<void>;
  /** Settles `passed` where that left it open, which is often much easier than chi. */
  decide(halt: Halt | undefined): Steps<void>;
  /** The worst point so far, as in `Explanation`, with its psi and the rows that set that. It charges little. */
  worstPoint(): { psi: number; point: Vector | null; rows: Row[]; dependent: Dependent };
}

export interface SampleTester {
  /** How many samples to hand over at a time. */
  readonly batch: number;
  /** How many LPs the samples have taken so far. */
  readonly linearPrograms: number;
  readonly dependent: Dependent;
  /** Why it cannot pool samples in one LP, if it cannot. */
  readonly unpooled: "large" | "nonlinear" | null;
  /** Prepares for this many more samples. */
  learn?(left: number): Steps<void>;
  /** How many of some samples, given in the frame, are proven feasible, and how many neither way. */
  count(samples: Matrix): Steps<{ feasible: number; undecided: number }>;
}

export interface Drawing {
  /** Closed outlines, the largest part's first. Each side has the rows that make it, but for those of the window. */
  outlines: Corner<Row[] | null>[][];
  /** Whether the outlines hold the whole region even after a halt. Otherwise they are then only rough. */
  encloses: boolean;
  /** In how many places a part or a hole is not ruled out that is narrower than one of so many cells a side. */
  doubts: { count: number; cells: number } | null;
  halt: Halt | null;
}

export interface CenterGoal {
  analytic: boolean;
  /** Puts a floor of 0 under each random variable. */
  onlyPositive: boolean;
  tolerance: number;
}

export type Center =
  /** `pinned` are the inequalities that no point leaves any slack in, if there are such. */
  | { status: "optimal"; point: Vector; slack: number; pinned: Row[] | null }
  | { status: "infeasible"; conflict: Row[]; byFloors: boolean }
  /** `moves` has the sign with which each variable runs away. */
  | { status: "unbounded"; moves: Vector; floorsHelp: boolean };
