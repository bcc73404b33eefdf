// How the cones of each norm leave Newton's system for the best rule.
import {
  addScaled,
  cholesky,
  choleskySolve,
  dot,
  forwardSolve,
  type Matrix,
  rowsOf,
  transpose,
  vector,
} from "../../../numerics/dense.ts";
import { addLowerProduct, gramOf, mirrored, multiplyInto } from "../../../numerics/product.ts";
import { type Eliminator, totalsOf } from "./rule-newton.ts";

/** Each row is one cone. All columns of N share one matrix, E η² Eᵀ, but for a term of rank one per row. */
export const eliminateBall: Eliminator = (E, { w, eta, size, count: m }, make, work) => {
  work.arithmetic(m ** 3 / 7 + 4 * m * m);
  const tails = rowsOf(w.tail, m);
  const shared = cholesky(
    gramOf(
      E.map((row) => row.map((value, i) => value * eta[i])),
      make,
      work,
    ),
  );
  // The columns and the rows of L⁻¹E, for the factor L of the shared matrix.
  const reduced = transpose(E, m, make).map((column) => forwardSolve(shared, column));
  const reducedRows = transpose(reduced, E.length, make);
  const [capacitance, alike] = [gramOf(reduced, make, work), gramOf(tails, make, work)];
  for (const [i, row] of capacitance.entries()) {
    for (let j = 0; j <= i; j++) row[j] *= alike[i][j];
    row[i] += 0.5 / eta[i] ** 2;
  }
  cholesky(capacitance);
  const T = gramOf(
    make(m, m).map((row, i) => forwardSolve(capacitance, row.fill(w.head[i], i, i + 1))),
    make,
    work,
  );
  for (let i = 0; i < m; i++) T[i][i] -= eta[i] ** 2;
  /** The multipliers on each row's N that keep the lines' equations when those are moved by `moves`. */
  const reactionTo = (moves: Matrix, into: Matrix): Matrix =>
    multiplyInto(into, reduced, multiplyInto(make(E.length, size), reducedRows, moves, work), work);
  return {
    T,
    solve(target) {
      work.arithmetic(2 * m * m + 12 * m * size);
      const [tail, reaction] = [target.tail.slice(), new Float64Array(m * size)];
      const [moves, reactions] = [rowsOf(tail, m), rowsOf(reaction, m)];
      const free = Float64Array.from(reactionTo(moves, reactions), (row, i) => -dot(row, tails[i]));
      return {
        rest: choleskySolve(capacitance, free.slice()).map((value, i) => target.head[i] + w.head[i] * value),
        given(gain) {
          const along = choleskySolve(
            capacitance,
            vector(m, (i) => free[i] - w.head[i] * gain[i]),
          );
          for (const [i, row] of moves.entries()) addScaled(row, along[i], tails[i]);
          reaction.fill(0);
          for (const [i, row] of reactionTo(moves, reactions).entries())
            addScaled(moves[i], -(eta[i] ** 2), row);
          const head = vector(m, (i) => target.head[i] + eta[i] ** 2 * gain[i] + w.head[i] * along[i]);
          return { primal: { head, tail }, dual: { head: gain, tail: reaction } };
        },
      };
    },
  };
};

/** Each entry is a cone, whose W² is [[a, b], [b, a]]. So each column of N has a matrix of its own, E diag(a) Eᵀ. */
export const eliminateBox: Eliminator = (E, { w, eta, count }, make, work) => {
  const [lines, m] = [E.length, E[0].length];
  const n = count / m;
  work.allow(n * lines * lines + 30 * count);
  work.arithmetic(count * (8 + lines * (3 + lines / 4)) + (n * lines ** 3) / 6);
  const a = eta.map((value, p) => value ** 2 * (2 * w.head[p] ** 2 - 1));
  const b = eta.map((value, p) => 2 * value ** 2 * w.head[p] * w.tail[p]);
  const [columns, G, Gt, T] = [transpose(E, m, make), make(lines, m), make(m, lines), make(m, m)];
  const factors = Array.from({ length: n }, (_, j) => {
    for (let l = 0; l < lines; l++) for (let i = 0; i < m; i++) G[l][i] = E[l][i] * a[i * n + j];
    const factor = cholesky(addLowerProduct(make(lines, lines), G, columns, work));
    for (let l = 0; l < lines; l++) {
      const row = G[l];
      for (let i = 0; i < m; i++) row[i] = E[l][i] * b[i * n + j];
      for (let earlier = 0; earlier < l; earlier++) addScaled(row, -factor[l][earlier], G[earlier]);
      for (let i = 0; i < m; i++) {
        row[i] *= factor[l][l];
        Gt[i][l] = -row[i];
      }
    }
    addLowerProduct(T, Gt, G, work);
    return factor;
  });
  for (const [i, total] of totalsOf(a, m).entries()) T[i][i] += total;
  const reactionTo = (moves: Float64Array): Float64Array => {
    work.arithmetic(n * lines * (lines + 6) + 6 * count);
    const pulls = transpose(multiplyInto(make(lines, n), E, rowsOf(moves, m), work), n);
    for (const [j, pull] of pulls.entries()) choleskySolve(factors[j], pull);
    const reaction = new Float64Array(count);
    multiplyInto(rowsOf(reaction, m), columns, transpose(pulls, lines), work);
    return reaction;
  };
  return {
    T: mirrored(T),
    solve: (target) => ({
      rest: totalsOf(
        reactionTo(target.tail).map((value, p) => target.head[p] - b[p] * value),
        m,
      ),
      given(gain) {
        const gains = vector(count, (p) => gain[Math.floor(p / n)]);
        const tail = vector(count, (p) => target.tail[p] - b[p] * gains[p]);
        const reaction = reactionTo(tail);
        for (let p = 0; p < count; p++) tail[p] -= a[p] * reaction[p];
        // This form follows N, where the terms of the plain one would cancel.
        const head = vector(
          count,
          (p) => target.head[p] - (b[p] * (target.tail[p] - tail[p]) + eta[p] ** 4 * gains[p]) / a[p],
        );
        return { primal: { head, tail }, dual: { head: gains, tail: reaction } };
      },
    }),
  };
};
