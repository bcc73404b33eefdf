import { rowsOf } from "../../model/rows.ts";
import { type Engine, GAPS } from "../engine.ts";
import { nearlyDependent } from "../reduce/near-dependence.ts";
import { problemOf } from "../reduce/problem.ts";
import { findCenter } from "./center/find-center.ts";
import { findLimit } from "./find-limit.ts";
import { LinearChi } from "./linear-chi.ts";
import { indexFindingOf } from "./linear-index.ts";
import { drawPolygon } from "./linear-outline.ts";
import { linearTester } from "./linear-tester.ts";
import type { Precedent } from "./precedent.ts";
import { Violation } from "./violation.ts";

export const LINEAR: Engine = {
  gap: GAPS.linear,
  digits: 14,
  hasDomains: false,

  *findIndex(system, { lesson, ...goal }, work) {
    return indexFindingOf(
      system,
      yield* findLimit(system, { ...goal, precedent: lesson as Precedent }, work),
    );
  },

  *teach(system, gap, work) {
    return (yield* findLimit(system, { gap, teaches: true }, work)).precedent;
  },

  *judge(system, point, tolerance, verdict, work) {
    const violation = new Violation({ ...problemOf(system), mean: point }, work);
    const { reduction } = violation;
    yield;
    const origin = new Float64Array(point.length);
    const { value, circuit, z } = violation.checkedAt(origin);
    const feasible = value <= tolerance;
    Object.assign(verdict, {
      feasible,
      conflict: circuit && !feasible ? rowsOf(system, reduction.multipliersOf(circuit)) : [],
      dependent: nearlyDependent(reduction, work),
      psi: value,
      point: value === Infinity ? null : reduction.pointAt(origin, z),
    });
  },

  separator(system, origin, work) {
    const violation = new Violation({ ...problemOf(system), mean: origin }, work);
    return (deviation) => {
      const { circuit } = violation.serve(deviation);
      return circuit && violation.reduction.multipliersOf(circuit);
    };
  },

  chiSearch: (system, scale, gap, work) => new LinearChi(system, scale, gap, work),
  tester: linearTester,
  draw: drawPolygon,
  center: findCenter,
};
