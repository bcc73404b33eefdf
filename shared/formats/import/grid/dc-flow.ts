// A grid as DC power flow. Powers are in MW. Angles are in radians times baseMVA, which keeps the flow
// equations near 1: x * ratio * f = angle[from] - angle[to] - shift.
import type { Model, RandomVariable } from "../../../model/schema.ts";
import type { Term } from "../../../model/sum.ts";
import { errorAt } from "../../text/place.ts";
import { formatSum, tidy } from "../nonzero-sum.ts";
import { counted } from "../wording.ts";
import { available, load, type Means, output } from "./injections.ts";
import type { Branch, Unit } from "./matpower.ts";
import type { Network } from "./network.ts";

interface Named {
  name: string;
  expr: string;
}

export const flow = ({ row }: Branch): string => `f[${row}]`;
const angle = (bus: number): string => `angle[${bus}]`;
export const unitName = ({ row, bus }: Unit): string => `generator ${row} (bus ${bus})`;
export const branchName = ({ row, fbus, tbus }: Branch): string => `branch ${row} (${fbus}-${tbus})`;
const isRated = ({ rateA }: Branch): boolean => rateA > 0 && rateA < Infinity;

export function unitLimits(unit: Unit, random: Means): Named[] {
  if (random.has(output(unit))) return [];
  const { Pmin, Pmax, line } = unit;
  const name = unitName(unit);
  if (Pmin > Pmax || Pmin === Infinity || Pmax === -Infinity) {
    throw errorAt(
      { line },
      `No output of ${name} lies between its Pmin and its Pmax. Correct them.`,
      "invalid",
    );
  }
  const most = random.has(available(unit)) ? available(unit) : Pmax;
  return [
    ...(Pmin > -Infinity ? [{ name: `${name} min`, expr: `${output(unit)} >= ${Pmin}` }] : []),
    ...(most !== Infinity ? [{ name: `${name} max`, expr: `${output(unit)} <= ${most}` }] : []),
  ];
}

function flowLimits(branch: Branch): Named[] {
  const { rateA, line } = branch;
  const name = branchName(branch);
  if (rateA < 0)
    throw errorAt({ line }, `The rateA of ${name} is negative. Write 0 for no limit.`, "invalid");
  if (!isRated(branch)) return [];
  return [
    { name: `${name} reverse limit`, expr: `${flow(branch)} >= ${-rateA}` },
    { name: `${name} forward limit`, expr: `${flow(branch)} <= ${rateA}` },
  ];
}

const toAngle = (degrees: number, baseMVA: number): number => (degrees * Math.PI * baseMVA) / 180;

/** As in MATPOWER, two zeros mean no limit, and so does a full turn. The phase shift plays no part. */
function angleLimits(branch: Branch, baseMVA: number): Named[] {
  const { fbus, tbus, angmin, angmax, line } = branch;
  if (angmin === 0 && angmax === 0) return [];
  const name = branchName(branch);
  if (angmin > angmax || angmin === Infinity || angmax === -Infinity) {
    throw errorAt(
      { line },
      `No angle of ${name} lies between its angmin and its angmax. Correct them.`,
      "invalid",
    );
  }
  const limit = (side: string, relation: string, degrees: number): Named => ({
    name: `${name} angle ${side}`,
    expr: `${angle(fbus)} - ${angle(tbus)} ${relation} ${toAngle(degrees, baseMVA)}`,
  });
  return [
    ...(angmin > -360 ? [limit("min", ">=", angmin)] : []),
    ...(angmax < 360 ? [limit("max", "<=", angmax)] : []),
  ];
}

function reference(bus: number, at: number): Named {
  return { name: `bus ${bus} reference`, expr: `${angle(bus)} == ${at}` };
}

function flowEquation(branch: Branch, baseMVA: number): Named {
  // A ratio of 0 marks a line, which has no transformer.
  const reactance = tidy(branch.x * (branch.ratio || 1));
  const shift = toAngle(branch.angle, baseMVA);
  const difference = formatSum([[1, angle(branch.fbus)], [-1, angle(branch.tbus)], [-shift]]);
  return {
    name: `${branchName(branch)} flow`,
    expr: `${formatSum([[reactance, flow(branch)]])} == ${difference}`,
  };
}

/** All the constraints that are a branch's own. */
export function branchConstraints(branch: Branch, baseMVA: number): Named[] {
  return [...flowLimits(branch), flowEquation(branch, baseMVA), ...angleLimits(branch, baseMVA)];
}

export function balances({ buses, units, branches }: Network, random: Means): Named[] {
  const inflows = new Map(buses.map(({ bus_i }): [number, Term[]] => [bus_i, []]));
  for (const unit of units) inflows.get(unit.bus)?.push([1, output(unit)]);
  for (const branch of branches) {
    inflows.get(branch.fbus)?.push([-1, flow(branch)]);
    inflows.get(branch.tbus)?.push([1, flow(branch)]);
  }
  return buses.flatMap((bus) => {
    const inflow = inflows.get(bus.bus_i) ?? [];
    // A shunt draws Gs MW at the nominal voltage.
    const demand: Term[] = random.has(load(bus)) ? [[1, load(bus)], [bus.Gs]] : [[tidy(bus.Pd + bus.Gs)]];
    if (inflow.length === 0 && !random.has(load(bus))) return [];
    return { name: `bus ${bus.bus_i} balance`, expr: `${formatSum(inflow)} == ${formatSum(demand)}` };
  });
}

export function flowModel(network: Network, random: RandomVariable[], means: Means, notes: string[]): Model {
  const { buses, units, branches, references, held, baseMVA } = network;
  const unrated = branches.filter((branch) => !isRated(branch)).length;
  if (unrated > 0)
    notes.push(`Flow is unlimited on ${counted(unrated, "branch", "branches")} with no rateA.`);
  return {
    version: 1,
    description:
      "DC power flow. Loads d, outputs g and flows f are in MW.\n" +
      `Angles are in radians times the base of ${baseMVA} MVA.`,
    random,
    recourse: units.map(output).filter((name) => !means.has(name)),
    state: [...branches.map(flow), ...buses.map(({ bus_i }) => angle(bus_i))],
    constraints: [
      ...units.flatMap((unit) => unitLimits(unit, means)),
      ...branches.flatMap(flowLimits),
      ...branches.map((branch) => flowEquation(branch, baseMVA)),
      ...balances(network, means),
      ...references.map(({ bus_i }) => reference(bus_i, 0)),
      // These come last so that a constraint's number does not depend on them.
      ...branches.flatMap((branch) => angleLimits(branch, baseMVA)),
      ...held.map(({ bus_i, Va }) => reference(bus_i, toAngle(Va, baseMVA))),
    ],
  };
}
