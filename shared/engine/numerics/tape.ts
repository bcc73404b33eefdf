/** How many vectors `runLanes` takes at once. Their sums stay in registers, which makes each several times cheaper. */
export const LANES = 8;

/** A list of sparse assignments x[target] = Σ factor · x[source], recorded once and run for many vectors x. */
export class Tape {
  private readonly targets: number[] = [];
  private readonly ends: number[] = [];
  private readonly sources: Int32Array;
  private readonly factors: Float64Array;
  private terms = 0;

  /** It has room for this many terms. */
  constructor(room: number) {
    this.sources = new Int32Array(room);
    this.factors = new Float64Array(room);
  }

  /** The multiply-adds of one run, with its overhead. */
  get cost(): number {
    return this.terms + 2 * this.targets.length;
  }

  /** Adds a term to the assignment that is being recorded. */
  term(source: number, factor: number): void {
    if (this.terms === this.sources.length) throw new RangeError("The tape is full.");
    this.sources[this.terms] = source;
    this.factors[this.terms++] = factor;
  }

  /** Ends the assignment that is being recorded. */
  assign(target: number): void {
    this.targets.push(target);
    this.ends.push(this.terms);
  }

  run(x: Float64Array): void {
    const { targets, ends, sources, factors } = this;
    for (let t = 0, p = 0; t < targets.length; t++) {
      let sum = 0;
      for (const end = ends[t]; p < end; p++) sum += factors[p] * x[sources[p]];
      x[targets[t]] = sum;
    }
  }

  /** Runs on vectors that are interleaved: entry i of vector v is x[LANES · i + v]. */
  runLanes(x: Float64Array): void {
    const { targets, ends, sources, factors } = this;
    for (let t = 0, p = 0; t < targets.length; t++) {
      let s0 = 0;
      let s1 = 0;
      let s2 = 0;
      let s3 = 0;
      let s4 = 0;
      let s5 = 0;
      let s6 = 0;
      let s7 = 0;
      for (const end = ends[t]; p < end; p++) {
        const from = sources[p] << 3;
        const factor = factors[p];
        s0 += factor * x[from];
        s1 += factor * x[from + 1];
        s2 += factor * x[from + 2];
        s3 += factor * x[from + 3];
        s4 += factor * x[from + 4];
        s5 += factor * x[from + 5];
        s6 += factor * x[from + 6];
        s7 += factor * x[from + 7];
      }
      const to = targets[t] << 3;
      x[to] = s0;
      x[to + 1] = s1;
      x[to + 2] = s2;
      x[to + 3] = s3;
      x[to + 4] = s4;
      x[to + 5] = s5;
      x[to + 6] = s6;
      x[to + 7] = s7;
    }
  }
}
