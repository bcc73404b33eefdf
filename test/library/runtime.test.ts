import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { withHighs } from "../../shared/engine/numerics/lp/runtime.ts";
import { configureSolver, solve } from "../../shared/index.ts";
import { loadModel } from "../support/cases.ts";

const model = loadModel("classic/heat-exchanger");
const bytes = readFileSync(new URL("../../node_modules/highs/build/highs.wasm", import.meta.url));
const instance = () => withHighs((highs) => highs());

const failWith = (error: Error) =>
  withHighs(async (highs) => {
    await highs();
    throw error;
  });

test("a caller's own error passes through, and the instance is kept", async () => {
  const before = await instance();
  const error = new RangeError("from onProgress");
  await expect(failWith(error)).rejects.toBe(error);
  expect(await instance()).toBe(before);
});

test("a trap fails every call on that instance, and the next gets a fresh one", async () => {
  const before = await instance();
  const bystander = withHighs(async (highs) => {
    await highs();
    await expect(failWith(new WebAssembly.RuntimeError("unreachable"))).rejects.toMatchObject({
      code: "solver",
    });
    return "computed on a damaged heap";
  });
  await expect(bystander).rejects.toMatchObject({
    code: "solver",
    message: expect.stringContaining("HiGHS failed"),
  });
  expect(await instance()).not.toBe(before);
});

test("the solver may be given as bytes or as a module, also after a wrong file", async () => {
  configureSolver({ wasm: bytes.subarray(0, 100) });
  await expect(solve(model)).rejects.toMatchObject({
    code: "solver",
    message: expect.stringContaining("could not be loaded"),
  });
  for (const wasm of [bytes, await WebAssembly.compile(bytes)]) {
    configureSolver({ wasm });
    expect((await solve(model)).index).toBeCloseTo(3.60036, 5);
  }
});
