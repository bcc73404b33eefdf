// How far a plant stays feasible along a ray from its mean: by one LP on its rows, or by the simplex method in exact
// arithmetic on its decimals. Neither shares code with the library. Both give -1 if the mean itself is infeasible.

/** The rows, over the plant's other variables and then the distance. */
function tableOf({ random, recourse, state, rows }) {
  const names = [...recourse, ...state];
  return rows.map(({ terms, sense, rhs }) => ({
    own: names.map((name) => terms[name] ?? 0),
    random: random.map(({ name }) => terms[name] ?? 0),
    sense,
    rhs,
  }));
}

const dot = (x, y) => x.reduce((sum, value, j) => sum + value * y[j], 0);

export function distanceByProgram(highs, plant, direction) {
  const table = tableOf(plant);
  const mean = plant.random.map((variable) => variable.mean);
  const matrix = table.map(({ own, random }) => [...own, dot(random, direction)]);
  const limits = table.map(({ random, rhs }) => rhs - dot(random, mean));
  const shape = { numCols: matrix[0].length, numRows: matrix.length };
  const last = shape.numCols - 1;
  const starts = [0];
  for (const line of matrix) starts.push(starts.at(-1) + line.filter(Boolean).length);
  const data = {
    ...shape,
    colCost: matrix[0].map((_, j) => (j === last ? -1 : 0)),
    colLower: matrix[0].map((_, j) => (j === last ? 0 : -Infinity)),
    colUpper: matrix[0].map(() => Infinity),
    rowLower: table.map(({ sense }, i) => (sense === "<=" ? -Infinity : limits[i])),
    rowUpper: table.map(({ sense }, i) => (sense === ">=" ? Infinity : limits[i])),
    matrix: {
      format: "csr",
      ...shape,
      starts,
      indices: matrix.flatMap((line) => [...line.keys()].filter((j) => line[j] !== 0)),
      values: matrix.flat().filter(Boolean),
    },
  };
  return highs.withModel(data, (model) => {
    model.options.set({
      output_flag: false,
      presolve: "off",
      primal_feasibility_tolerance: 1e-9,
      dual_feasibility_tolerance: 1e-9,
    });
    model.raw.run();
    const { optimal, unbounded, infeasible } = highs.constants.modelStatus;
    const status = model.getModelStatus();
    return status === optimal
      ? -model.getObjectiveValue()
      : ({ [unbounded]: Infinity, [infeasible]: -1 }[status] ?? Number.NaN);
  });
}

const PLACES = 40;
const ONE = 10n ** BigInt(PLACES);
const gcd = (x, y) => (y === 0n ? (x < 0n ? -x : x) : gcd(y, x % y));

/** A decimal times ONE. */
function whole(value) {
  const [digits, exponent] = value.toExponential().split("e");
  const shift = PLACES + Number(exponent) - (digits.split(".")[1]?.length ?? 0);
  return (
    (BigInt(digits.replace(".", "")) * 10n ** BigInt(Math.max(shift, 0))) / 10n ** BigInt(Math.max(-shift, 0))
  );
}

/** Rows of whole numbers with row[0] + Σ row[j]·(variable j) = scale·(the row's own variable), which is at least 0. */
class Dictionary {
  scale = 1n;

  constructor(rows, objective) {
    this.rows = rows;
    this.objective = objective;
    this.rowNames = rows.map((_, i) => i + objective.length);
    this.columnNames = objective.map((_, j) => j);
  }

  pivot(r, c) {
    const line = this.rows[r];
    const sign = line[c] < 0n ? -1n : 1n;
    for (const other of [...this.rows, this.objective]) {
      if (other === line) continue;
      const factor = other[c];
      for (let j = 0; j < other.length; j++)
        other[j] = sign * (j === c ? factor : (other[j] * line[c] - factor * line[j]) / this.scale);
    }
    [this.rows[r], this.scale] = [
      line.map((value, j) => sign * (j === c ? this.scale : -value)),
      sign * line[c],
    ];
    [this.rowNames[r], this.columnNames[c]] = [this.columnNames[c], this.rowNames[r]];
  }

  /** The least of some positions by name, which is Bland's rule against cycling. */
  first(positions, names) {
    return positions.sort((a, b) => names[a] - names[b])[0];
  }

  /** Moves to a feasible point with these columns; false if there is none. */
  start(columns) {
    for (;;) {
      const r = this.first(
        [...this.rows.keys()].filter((i) => this.rows[i][0] < 0n),
        this.rowNames,
      );
      if (r === undefined) return true;
      const c = this.first(
        columns.filter((j) => this.rows[r][j] > 0n),
        this.columnNames,
      );
      if (c === undefined) return false;
      this.pivot(r, c);
    }
  }

  maximise(columns) {
    for (;;) {
      const c = this.first(
        columns.filter((j) => this.objective[j] > 0n),
        this.columnNames,
      );
      if (c === undefined) return Number((this.objective[0] * ONE) / this.scale) / Number(ONE);
      const { rows, rowNames } = this;
      const [r] = [...rows.keys()]
        .filter((i) => rows[i][c] < 0n)
        .sort(
          (p, q) => Number(rows[q][0] * rows[p][c] - rows[p][0] * rows[q][c]) || rowNames[p] - rowNames[q],
        );
      if (r === undefined) return Infinity;
      this.pivot(r, c);
    }
  }
}

export function exactDistance(plant, direction) {
  const mean = plant.random.map((variable) => variable.mean);
  const wholeDot = (x, y) => x.reduce((sum, value, j) => sum + whole(value) * whole(y[j]), 0n);
  const rows = tableOf(plant).flatMap(({ own, random, sense, rhs }) => {
    const slack = [
      whole(rhs) * ONE - wholeDot(random, mean),
      -wholeDot(random, direction),
      ...own.map((value) => -whole(value) * ONE),
    ];
    const divisor = slack.reduce(gcd) || 1n;
    return { "<=": [1n], ">=": [-1n], "==": [1n, -1n] }[sense].map((sign) =>
      slack.map((value) => (sign * value) / divisor),
    );
  });
  const dictionary = new Dictionary(
    rows,
    rows[0].map((_, j) => BigInt(j === 1)),
  );
  // Each free variable is solved for, and its row is then of no further interest.
  const slacks = [];
  for (let c = 2; c < dictionary.objective.length; c++) {
    const r = dictionary.rows.findIndex((line) => line[c] !== 0n);
    if (r < 0) continue;
    dictionary.pivot(r, c);
    dictionary.rows.splice(r, 1);
    dictionary.rowNames.splice(r, 1);
    slacks.push(c);
  }
  return dictionary.start(slacks) ? dictionary.maximise([1, ...slacks]) : -1;
}
