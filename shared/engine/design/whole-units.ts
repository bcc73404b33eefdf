// Branch and bound on the master's warm LP. HiGHS' own cannot be stopped by counted work.
import type { Choice } from "../../model/design-variables.ts";
import type { Steps, Work } from "../core/work.ts";
import { vector } from "../numerics/dense.ts";
import type { Range } from "./demands.ts";
import type { Best, Master, Plan } from "./master.ts";
import { stepOf } from "./tighten.ts";

interface Node extends Range {
  /** No design in the range costs less. */
  bound: number;
}

/** What is known of the least cost. The search raises it as it goes, so that a halt loses nothing. */
export interface Floor {
  cost: number;
}

/** The variable that is farthest from a whole number, weighed by its cost; -1 if all are whole. */
function mostFractional({ design }: Plan, choices: readonly Choice[]): number {
  let [chosen, record] = [-1, -1];
  for (const [j, { integer, cost }] of choices.entries()) {
    const distance = Math.abs(design[j] - Math.round(design[j]));
    if (!integer || distance === 0) continue;
    if (distance * Math.abs(cost) > record) [chosen, record] = [j, distance * Math.abs(cost)];
  }
  return chosen;
}

/** The cheapest plan in whole units, within a relative `gap`, or null if there is none. */
export function* cheapestWhole(
  master: Master,
  choices: readonly Choice[],
  range: Range,
  gap: number,
  floor: Floor,
  work: Work,
): Steps<Plan | null> {
  const costs = vector(choices.length, (j) => choices[j].cost);
  const step = master.query.price
    ? 0
    : stepOf(
        costs,
        choices.map(({ integer }) => integer),
      );
  const raised = (cost: number): number =>
    step ? step * Math.ceil(cost / step - 1e-8 * (1 + Math.abs(cost / step))) : cost;
  // Sorted, with the least bound last.
  const open: Node[] = [{ ...range, bound: floor.cost }];
  const keep = (node: Node): void => {
    work.allow(2 * (10 + choices.length) * open.length);
    work.arithmetic(10 * open.length);
    open.splice(open.findLastIndex(({ bound }) => bound >= node.bound) + 1, 0, node);
  };
  let best: Best | null = null;
  let leastClosed = Infinity;
  const closes = (bound: number): boolean => {
    if (!best || bound < best.value - Math.max(gap, 1e-12) * Math.abs(best.cost)) return false;
    leastClosed = Math.min(leastClosed, bound);
    return true;
  };
  for (let node = open.pop(); node && !closes(node.bound); node = open.pop()) {
    floor.cost = Math.min(node.bound, leastClosed);
    // More of a thing seldom hurts, so a dive that rounds up soon finds a design. With no upper limits it must be cut off.
    for (let depth = 0; ; depth++) {
      const plan = master.solve(node);
      yield;
      if (!plan) break;
      const bound: number = Math.max(node.bound, plan.endless ? -Infinity : raised(plan.bound));
      if (closes(bound)) break;
      const j = mostFractional(plan, choices);
      if (j < 0) {
        if (plan.endless) return plan;
        if (!best || plan.value < best.value) best = plan;
        leastClosed = Math.min(leastClosed, bound);
        break;
      }
      keep({ lower: node.lower, upper: node.upper.with(j, Math.floor(plan.design[j])), bound });
      node = { lower: node.lower.with(j, Math.ceil(plan.design[j])), upper: node.upper, bound };
      if (depth <= 4 * choices.length) continue;
      keep(node);
      break;
    }
  }
  if (best) floor.cost = Math.min(best.value, leastClosed);
  return best;
}
