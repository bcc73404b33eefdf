import type { Engine } from "../engine.ts";
import { reduceFully } from "../reduce/implied.ts";
import { nearlyDependent } from "../reduce/near-dependence.ts";
import type { Polyhedron } from "../reduce/polyhedron.ts";
import { problemOf } from "../reduce/problem.ts";
import { isLarge } from "./methods/cones/cones.ts";
import { shortcutTester } from "./testers/shortcuts.ts";
import { SparseTester } from "./testers/sparse-tester.ts";
import { VulnerabilityTester } from "./testers/vulnerability.ts";

export const linearTester: Engine["tester"] = function* (system, frame, { tolerance, pooled }, work) {
  const express = (rows: Polyhedron): Polyhedron => frame.express(rows, work);
  // Psi is within the tolerance exactly where the system holds with every inequality relaxed by it.
  const { reduction } = yield* reduceFully({ ...problemOf(system), relaxation: tolerance }, express, work);
  const dependent = nearlyDependent(reduction, work);
  const sparse = isLarge(reduction) ? new SparseTester(reduction, frame, work) : undefined;
  const tester =
    sparse ??
    (pooled
      ? new VulnerabilityTester(express(reduction.polyhedron), work)
      : yield* shortcutTester(express(reduction.polyhedron), work));
  return {
    batch: tester.batch,
    get linearPrograms() {
      return tester.linearPrograms;
    },
    dependent,
    unpooled: sparse ? "large" : null,
    learn: sparse?.learn.bind(sparse),
    // biome-ignore lint/correctness/useYield: a batch is short.
    *count(samples) {
      return { feasible: tester.count(samples), undecided: 0 };
    },
  };
};
