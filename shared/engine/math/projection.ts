// The nearest point of a polyhedron, by the dual active-set method of Goldfarb and Idnani with an identity Hessian.
import { Halt, type Work } from "../work.ts";
import { addScaled, combine, dot, type Matrix, norm, type Vector, vector } from "./dense.ts";

/** An orthonormal basis of the span of some vectors, grown one vector at a time. */
export class Span {
  readonly basis: Matrix = [];
  /** The coordinates of each vector that was added: the columns of an upper triangular matrix. */
  private readonly coordinates: Vector[] = [];

  /** Splits x into its coordinates in the basis and the rest. Two passes keep the rest orthogonal. */
  split(x: Vector): { along: Vector; rest: Vector } {
    const along = new Float64Array(this.basis.length);
    const rest = x.slice();
    for (let pass = 0; pass < 2; pass++) {
      for (let i = 0; i < along.length; i++) {
        const share = dot(this.basis[i], rest);
        along[i] += share;
        addScaled(rest, -share, this.basis[i]);
      }
    }
    return { along, rest };
  }

  /** Adds a vector that is not in the span. */
  add(x: Vector): void {
    const { along, rest } = this.split(x);
    const length = norm(rest);
    this.basis.push(rest.map((value) => value / length));
    this.coordinates.push(Float64Array.of(...along, length));
  }

  /** The point of the span that has these products with the added vectors. */
  pointWith(products: Vector): Vector {
    const along = new Float64Array(products.length);
    for (const [i, column] of this.coordinates.entries())
      along[i] = (products[i] - dot(column, along, i)) / column[i];
    return combine(this.basis, along, this.basis[0].length);
  }

  /** The weights on the added vectors that give the point with these coordinates. */
  weightsOf(along: Vector): Vector {
    const weights = along.slice();
    for (let i = weights.length - 1; i >= 0; i--) {
      weights[i] /= this.coordinates[i][i];
      addScaled(weights, -weights[i], this.coordinates[i], i);
    }
    return weights;
  }
}

export interface Projection {
  point: Vector;
  /** The constraints that hold the point, their multipliers, and the span of their normals. */
  active: number[];
  multipliers: number[];
  span: Span;
}

/** The point nearest to `start` with normals[i]·x ≥ −floors[i]. Normals have length 1, and floors are ≥ 0. */
export function project(start: Vector, normals: Matrix, floors: Vector, work: Work): Projection {
  const state: Projection = { point: start.slice(), active: [], multipliers: [], span: new Span() };
  const tolerance = 1e-13 * norm(start);
  for (let round = 0; round < 20 * (normals.length + 1); round++) {
    work.arithmetic(1000 + start.length * (normals.length + 8 * state.active.length));
    const slack = vector(normals.length, (i) => dot(normals[i], state.point) + floors[i]);
    for (const i of state.active) slack[i] = 0;
    const worst = slack.reduce((best, value, i) => (value < slack[best] ? i : best), 0);
    if (!(slack[worst] < -tolerance)) return state;
    if (!enforce(state, worst, normals, floors, work)) return state;
  }
  throw new Halt("precision");
}

/** Moves the point onto a broken constraint. False if only rounding broke it, since the origin is feasible. */
function enforce(state: Projection, entering: number, normals: Matrix, floors: Vector, work: Work): boolean {
  const normal = normals[entering];
  let multiplier = 0;
  for (;;) {
    const { along, rest } = state.span.split(normal);
    const falls = state.span.weightsOf(along);
    const curvature = dot(rest, rest);
    let step = curvature > 1e-20 ? -(dot(normal, state.point) + floors[entering]) / curvature : Infinity;
    let leaving = -1;
    for (const [position, held] of state.multipliers.entries()) {
      if (falls[position] > 1e-12 && held / falls[position] < step)
        [step, leaving] = [held / falls[position], position];
    }
    if (step === Infinity) return false;
    addScaled(state.point, step, rest);
    multiplier += step;
    state.multipliers = state.multipliers.map((held, position) => Math.max(0, held - step * falls[position]));
    if (leaving < 0) break;
    state.active.splice(leaving, 1);
    state.multipliers.splice(leaving, 1);
    work.arithmetic(2 * normal.length * state.active.length ** 2);
    state.span = new Span();
    for (const i of state.active) state.span.add(normals[i]);
  }
  state.active.push(entering);
  state.multipliers.push(multiplier);
  state.span.add(normal);
  return true;
}
