// Many second-order cones {(head, tail): head ≥ ‖tail‖} of one size, and their Nesterov–Todd scaling.
import { addScaled, type Vector } from "./dense.ts";

/** One vector per cone. The tail of cone p is tail[p·size .. (p+1)·size]. */
export interface ConeVector {
  head: Vector;
  tail: Vector;
}

/** The longest step that leaves no value negative. */
export function longestStep(values: Vector, step: Vector): number {
  return values.reduce(
    (least, value, i) => (step[i] < 0 ? Math.min(least, -value / step[i]) : least),
    Infinity,
  );
}

export class Cones {
  readonly count: number;
  readonly size: number;
  /** The scaling point w, with head² − ‖tail‖² = 1, and the factor η: the primal is η²(2wwᵀ − J) times the dual. */
  readonly w: ConeVector;
  readonly eta: Vector;

  constructor(count: number, size: number) {
    this.count = count;
    this.size = size;
    this.w = this.create();
    this.eta = new Float64Array(count);
  }

  create(): ConeVector {
    return { head: new Float64Array(this.count), tail: new Float64Array(this.count * this.size) };
  }

  /** The dot product of the tails of cone p. */
  tails(x: Vector, y: Vector, p: number): number {
    let sum = 0;
    for (let j = p * this.size, end = j + this.size; j < end; j++) sum += x[j] * y[j];
    return sum;
  }

  /** head² − ‖tail‖², in the form that does not cancel. */
  private determinant({ head, tail }: ConeVector, p: number): number {
    const length = Math.sqrt(this.tails(tail, tail, p));
    return (head[p] - length) * (head[p] + length);
  }

  scale(primal: ConeVector, dual: ConeVector): void {
    const { w, eta, size } = this;
    for (let p = 0; p < this.count; p++) {
      const q = Math.sqrt(this.determinant(primal, p));
      const y = Math.sqrt(this.determinant(dual, p));
      const product = primal.head[p] * dual.head[p] + this.tails(primal.tail, dual.tail, p);
      const twice = Math.sqrt(2 + (2 * product) / (q * y));
      w.head[p] = (primal.head[p] / q + dual.head[p] / y) / twice;
      for (let j = p * size; j < (p + 1) * size; j++)
        w.tail[j] = (primal.tail[j] / q - dual.tail[j] / y) / twice;
      eta[p] = Math.sqrt(q / y);
    }
  }

  /** Overwrites `out` with Wx, or with W⁻¹x for the power -1, where W is the square root of the scaling. */
  transform(x: ConeVector, power: 1 | -1, out: ConeVector): ConeVector {
    const { w, size } = this;
    for (let p = 0; p < this.count; p++) {
      const factor = power === 1 ? this.eta[p] : 1 / this.eta[p];
      const inner = this.tails(w.tail, x.tail, p);
      const share = power * x.head[p] + inner / (1 + w.head[p]);
      out.head[p] = factor * (w.head[p] * x.head[p] + power * inner);
      for (let j = p * size; j < (p + 1) * size; j++) out.tail[j] = factor * (x.tail[j] + share * w.tail[j]);
    }
    return out;
  }

  /**
   * Mehrotra's corrector: the change in the primal, at a fixed dual, that aims at the gap `mu` and makes up for the
   * second-order term of the predicted steps. Those steps are used up.
   */
  corrected(
    primal: ConeVector,
    dual: ConeVector,
    mu: number,
    primalStep: ConeVector,
    dualStep: ConeVector,
  ): ConeVector {
    const { size } = this;
    const a = this.transform(primalStep, -1, primalStep);
    const b = this.transform(dualStep, 1, dualStep);
    const point = this.transform(dual, 1, this.create());
    for (let p = 0; p < this.count; p++) {
      const head = mu - a.head[p] * b.head[p] - this.tails(a.tail, b.tail, p);
      for (let j = p * size; j < (p + 1) * size; j++)
        a.tail[j] = -a.head[p] * b.tail[j] - b.head[p] * a.tail[j];
      // Division by the scaled point, in the cone's Jordan algebra.
      a.head[p] = (point.head[p] * head - this.tails(point.tail, a.tail, p)) / this.determinant(point, p);
      for (let j = p * size; j < (p + 1) * size; j++)
        a.tail[j] = (a.tail[j] - a.head[p] * point.tail[j]) / point.head[p];
    }
    this.transform(a, 1, a);
    for (const part of ["head", "tail"] as const) addScaled(a[part], -1, primal[part]);
    return a;
  }

  /** The longest step from x that stays in every cone. */
  longestStep(x: ConeVector, step: ConeVector): number {
    let inverse = 0;
    for (let p = 0; p < this.count; p++) {
      const c = this.determinant(x, p);
      const b = x.head[p] * step.head[p] - this.tails(x.tail, step.tail, p);
      inverse = Math.max(inverse, (Math.sqrt(Math.max(0, b * b - c * this.determinant(step, p))) - b) / c);
    }
    return 1 / inverse;
  }
}
