// The real Worker, with routes added that look inside it and make it fail.
import type { Highs } from "highs";
import app from "../../functions/index.ts";
import { withHighs } from "../../shared/engine/lp/runtime.ts";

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
  highs.withModel({ ...shape, ...bounds, colCost: filled(1), matrix }, (model) => model.run());
}

app.get("/api/v1/probe/memory", async (c) =>
  c.json(await withHighs(async (highs) => (await highs()).memoryBytes)),
);
app.get("/api/v1/probe/lp/:size", async (c) => {
  await withHighs(async (highs) => solveOfSize(await highs(), Number(c.req.param("size"))));
  return c.json("solved");
});
app.get("/api/v1/probe/fault", () => {
  throw new TypeError("Cannot read the secret constraint");
});

export default app;
