// Seeded property tests against the brute-force reference of test/support/reference.ts.
import { describe, expect, test } from "vitest";
import { center, feasibility, flexibilityTest, solve } from "../../shared/api/functions.ts";
import { assertClose } from "../support/cases.ts";
import { METHODS, solveWith } from "../support/engine.ts";
import { referenceChi, referenceIndex, referencePsi, toModel } from "../support/reference.ts";
import { dice, smallModel } from "../support/small-models.ts";

const seeds = (count) => Array.from({ length: count }, (_, position) => position + 1);
const STATUS_VALUES = { unbounded: Infinity, "infeasible-mean": -1 };

function assertIndex(result, expected, seed) {
  const actual = result.status === "optimal" ? result.index : STATUS_VALUES[result.status];
  if (expected > 0 && expected < Infinity) {
    assertClose(actual, expected, `the index of seed ${seed}`);
    expect(result.bounds.lower).toBeLessThanOrEqual(expected * (1 + 1e-8));
    expect(result.bounds.lower).toBeGreaterThanOrEqual(result.bounds.upper * (1 - 1e-6));
  } else if (expected === 0) assertClose(actual, 0, `the index of seed ${seed}`);
  else expect(actual, `seed ${seed}`).toBe(expected);
}

/** An infinite psi or chi is given as null. */
function assertLevel(actual, expected, what) {
  if (Number.isFinite(expected))
    expect(Math.abs(actual - expected), what).toBeLessThan(1e-6 * Math.abs(expected) + 1e-9);
  expect(actual === null, what).toBe(!Number.isFinite(expected));
}

describe("solve", () => {
  test("agrees with the reference, on models of every outcome", async () => {
    const statuses = new Set();
    for (const seed of seeds(600)) {
      const plain = smallModel(seed);
      const result = await solve(toModel(plain));
      assertIndex(result, referenceIndex(plain), seed);
      statuses.add(result.index === 0 ? "zero" : result.status);
    }
    expect([...statuses].sort()).toEqual(["infeasible-mean", "optimal", "unbounded", "zero"]);
  });

  test.each(Object.entries(METHODS))(
    "agrees with the reference by %s, without a list",
    async (_, methods) => {
      for (const seed of seeds(300)) {
        const plain = smallModel(seed);
        const result = await solveWith(methods, toModel(plain));
        const expected = referenceIndex(plain);
        assertIndex(result, expected, seed);
      }
    },
  );

  test("agrees with the reference on boxes by cones alone, without a list", async () => {
    const isBox = ({ uncertainty }) => uncertainty.type === "hyperbox" || uncertainty.p === "inf";
    const boxes = seeds(600).filter((seed) => isBox(smallModel(seed)));
    expect(boxes.length).toBeGreaterThan(150);
    for (const seed of boxes) {
      const plain = smallModel(seed);
      assertIndex(await solveWith(["cones"], toModel(plain)), referenceIndex(plain), seed);
    }
  });

  const CHANGES = {
    "permuting rows": (plain, { roll }) => {
      const rows = plain.rows.map((row) => [roll(0, 1000), row]).sort(([a], [b]) => a - b);
      return toModel({ ...plain, rows: rows.map(([, row]) => row) });
    },
    "rescaling rows and recourse by up to 1e10": (plain, { roll }) =>
      toModel(plain, {
        rows: plain.rows.map(() => 1.7 * 10 ** roll(-10, 10)),
        columns: [0, 1, 2].map(() => 0.3 * 10 ** roll(-8, 8)),
      }),
    "repeating rows, in other units": (plain, { roll, pick }) => {
      const rows = [...plain.rows, pick(plain.rows), pick(plain.rows), pick(plain.rows)];
      return toModel({ ...plain, rows }, { rows: rows.map(() => roll(1, 9) / 7) });
    },
  };

  test.each(Object.entries(CHANGES))("keeps its index after %s", async (_, change) => {
    for (const seed of seeds(200)) {
      const plain = smallModel(seed);
      assertIndex(await solve(change(plain, dice(-seed))), referenceIndex(plain), seed);
    }
  });

  test("keeps a finite index and a modest critical point when recourse gets bounds of 1e30", async () => {
    for (const seed of seeds(200)) {
      const plain = smallModel(seed);
      const expected = referenceIndex(plain);
      if (expected === Infinity) continue;
      const model = toModel(plain);
      const { pick } = dice(-seed);
      model.constraints.push(
        ...model.recourse.map((name) => pick([`${name} <= 1e30`, `-1e30 <= ${name} <= 1e30`])),
      );
      const result = await solve(model);
      assertIndex(result, expected, seed);
      expect(
        Math.max(0, ...Object.values(result.criticalPoint ?? {}).map(Math.abs)),
        `seed ${seed}`,
      ).toBeLessThan(1e6);
      assertIndex(await solveWith(METHODS["splitting normals and the set"], model), expected, seed);
    }
  });

  test("names a minimal set of constraints, which are tight at a feasible critical point", async () => {
    for (const seed of seeds(200)) {
      const plain = smallModel(seed);
      const { status, index, activeConstraints, criticalPoint } = await solve(toModel(plain));
      if (status !== "optimal") continue;
      const indexWith = (numbers) =>
        referenceIndex({
          ...plain,
          rows: plain.rows.filter((row, i) => row.equality || numbers.includes(i + 1)),
        });
      expect(Math.abs(indexWith(activeConstraints) - index), `seed ${seed}`).toBeLessThan(
        1e-6 * index + 1e-9,
      );
      for (const left of activeConstraints) {
        expect(
          indexWith(activeConstraints.filter((number) => number !== left)),
          `seed ${seed}`,
        ).toBeGreaterThan(index * (1 + 1e-6));
      }
      const values = Object.values(criticalPoint);
      for (const [i, { a, b, rhs, equality }] of plain.rows.entries()) {
        const excess = [...a, ...b].reduce((sum, value, j) => sum + value * values[j], -rhs);
        expect(
          equality || activeConstraints.includes(i + 1) ? Math.abs(excess) : excess,
          `seed ${seed}`,
        ).toBeLessThan(1e-8);
      }
    }
  });
});

test("feasibility gives the reference's psi, and a conflict that is infeasible alone", async () => {
  for (const seed of seeds(300)) {
    const plain = smallModel(seed);
    const { roll } = dice(-seed);
    const point = plain.mean.map((value) => value + roll(-3, 3));
    const { psi, feasible, conflict } = await feasibility(toModel(plain), { point });
    const expected = referencePsi(plain, point);
    assertLevel(psi, expected, `seed ${seed}`);
    expect(feasible).toBe(expected <= 0);
    const rows = conflict.map(({ constraint }) => plain.rows[constraint - 1]);
    expect(referencePsi({ ...plain, rows }, point) > 0).toBe(!feasible);
  }
});

test("the flexibility test gives the reference's chi, for every set", async () => {
  for (const seed of seeds(300)) {
    const plain = smallModel(seed);
    const scale = [0.5, 1, 4][seed % 3];
    const { status, chi, passed } = await flexibilityTest(toModel(plain), { scale });
    const expected = referenceChi(plain, scale);
    expect(status).toBe("complete");
    assertLevel(chi, expected, `seed ${seed}`);
    expect(passed, `seed ${seed}`).toBe(expected <= 1e-9);
  }
});

test("the feasible center has the reference's largest smallest slack, and attains it", async () => {
  for (const seed of seeds(200)) {
    const plain = smallModel(seed);
    if (plain.mean.length + plain.rows[0].b.length > 4) continue;
    const result = await center(toModel(plain));
    const best = -referencePsi(
      { mean: [], rows: plain.rows.map((row) => ({ ...row, a: [], b: [...row.a, ...row.b] })) },
      [],
    );
    expect(result.status, `seed ${seed}`).toBe(
      best === Infinity ? "unbounded" : best < 0 ? "infeasible" : "optimal",
    );
    if (result.status !== "optimal") continue;
    assertLevel(result.slack, best, `seed ${seed}`);
    expect(referencePsi(plain, Object.values(result.center))).toBeLessThan(-best + 1e-6);
  }
});
