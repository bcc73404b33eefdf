// Routes that look inside the Worker and make it fail.
import type { Highs } from "highs";
import { app } from "../../functions/app.ts";
import { withOwnSolver } from "../../functions/compute.ts";
import { withHighs } from "../../shared/engine/numerics/lp/runtime.ts";

/** Solves min Σx with each x ≥ 1, as `size` rows. */
function solveOfSize(highs: Highs, size: number) {
  const filled = (value: number) => new Float64Array(size).fill(value);
  const counting = (length: number) => Int32Array.from({ length }, (_, at) => at);
  const shape = { numCols: size, numRows: size };
  const matrix = {
    ...shape,
    format: "csc",
    starts: counting(size + 1),
    indices: counting(size),
    values: filled(1),
  } as const;
  const bounds = { colLower: filled(0), colUpper: filled(9), rowLower: filled(1), rowUpper: filled(9) };
  const model = highs.createModel({ ...shape, ...bounds, colCost: filled(1), matrix });
  model.run();
  return model;
}

app.get("/api/v1/probe/memory", async (c) =>
  c.json(await withHighs(async (highs) => (await highs()).memoryBytes)),
);
app.get("/api/v1/probe/lp/:size", async (c) => {
  await withHighs(async (highs) => solveOfSize(await highs(), Number(c.req.param("size"))).dispose());
  return c.json("solved");
});
// Leaves what a request leaves when Cloudflare ends it for CPU time: a model, and a call that never returns.
app.get("/api/v1/probe/abandon", async (c) => {
  await new Promise<void>((left) =>
    withOwnSolver(async (highs) => {
      solveOfSize(await highs(), 15_000);
      left();
      await new Promise(() => {});
    }),
  );
  return c.json("abandoned");
});
app.get("/api/v1/probe/fault", function readConstraint() {
  throw new TypeError("Cannot read the constraint\n    at the secret place");
});
