// Budgets count work and never read a clock: a deployed Worker's clock stands still, and a count gives the same
// answer on every machine. One unit is about a microsecond on the machine of the performance page.
import type { Highs } from "highs";
import type { Progress } from "./control.ts";

/** Long work, which pauses now and then so that it can report progress or be cancelled. */
export type Steps<Result> = Generator<Omit<Progress, "work"> | undefined, Result, void>;

export const MULTIPLY_ADDS_PER_UNIT = 600;

/** Ends a computation that cannot go on. Analyses catch it, and report what they have proven so far. */
export class Halt extends Error {
  readonly reason: "budget" | "memory" | "precision";
  /** Whether it came before any search, so that asking for a wider gap would meet it again. */
  readonly early: boolean;

  constructor(reason: Halt["reason"], { early = false } = {}) {
    super(reason);
    this.early = early;
    this.reason = reason;
    // A halt is kept with its result, and the frames of a stack would keep all that the search held.
    this.stack = `Halt: ${reason}`;
  }
}

/** The outcome of a step that the caller can do without; null if the arithmetic was too coarse for it. */
export function unlessImprecise<Result>(step: () => Result): Result | null {
  try {
    return step();
  } catch (error) {
    if (error instanceof Halt && error.reason === "precision") return null;
    throw error;
  }
}

/** Something in HiGHS' memory, of which it takes about as much as `size` numbers of a matrix do in JavaScript's. */
export interface Resource {
  size: number;
  dispose(): void;
}

/** What one call may spend, and the HiGHS models that it has to give back. */
export class Work {
  readonly highs: Highs;
  /** The most numbers that one matrix or cache may hold, and all the LPs together. */
  matrixEntries: number;
  spent = 0;
  private budget: number;
  private readonly owned: Resource[] = [];

  constructor(highs: Highs, budget: number, matrixEntries: number) {
    this.highs = highs;
    this.budget = budget;
    this.matrixEntries = matrixEntries;
  }

  get remaining(): number {
    return this.budget - this.spent;
  }

  /** Pays for work, or halts if the budget does not cover it. */
  charge(units: number): void {
    if (units > this.remaining) throw new Halt("budget");
    this.spent += units;
  }

  /** Pays for this many multiply-adds in a tight loop. */
  arithmetic(count: number): void {
    this.charge(count / MULTIPLY_ADDS_PER_UNIT);
  }

  /** Runs a short step that reports what was already paid for, and so must not halt for the budget. */
  unbudgeted<Result>(step: () => Result): Result {
    const { budget } = this;
    this.budget = Infinity;
    try {
      return step();
    } finally {
      this.budget = budget;
      this.spent = Math.min(this.spent, budget);
    }
  }

  /** Halts if a matrix of this many numbers would not fit. Call it before allocating one. */
  allow(entries: number): void {
    if (entries > this.matrixEntries) throw new Halt("memory");
  }

  /** Sets memory aside for the rest of the call. */
  reserve(entries: number): void {
    this.matrixEntries -= entries;
  }

  /** Halts if the resources that are in use would not fit, together with this much more. */
  allowResource(size: number): void {
    this.allow(this.owned.reduce((sum, resource) => sum + resource.size, size));
  }

  /** Makes the enclosing `scoped` dispose of a resource. */
  own(resource: Resource): void {
    this.owned.push(resource);
  }

  /** Disposes of a resource of the current scope early. */
  release(resource: Resource): void {
    this.owned.splice(this.owned.lastIndexOf(resource), 1);
    resource.dispose();
  }

  /** Runs steps on at most `share` units. A halt is returned, not thrown. */
  *attempt<Result>(steps: Steps<Result>, share: number = this.remaining): Steps<Result | Halt> {
    const { budget } = this;
    this.budget = Math.min(budget, this.spent + share);
    try {
      return yield* steps;
    } catch (error) {
      if (error instanceof Halt) return error;
      throw error;
    } finally {
      this.budget = budget;
    }
  }

  /** Runs steps, and then frees what they made. */
  *scoped<Result>(steps: Steps<Result>): Steps<Result> {
    const ownedBefore = this.owned.length;
    try {
      return yield* steps;
    } catch (error) {
      // After an abort the instance is discarded, and calling into it again would hide the cause.
      if (error instanceof WebAssembly.RuntimeError) this.owned.length = 0;
      throw error;
    } finally {
      for (const resource of this.owned.splice(ownedBefore)) resource.dispose();
    }
  }
}

/** Adds to the progress that some steps report. */
export function* reporting<Result>(
  steps: Steps<Result>,
  progress: () => Omit<Progress, "work">,
): Steps<Result> {
  try {
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      yield { ...step.value, ...progress() };
    }
  } finally {
    // Passes on a cancellation, so that the steps free what they hold.
    steps.return(undefined as Result);
  }
}
