// The tables of each call's result, whole and unrounded. Programs read them, so a column keeps its name and its
// place, and a new one goes last. Each has a `status`, so that an unfinished table cannot pass for a whole one.
import { purchase } from "../analyses/design/design-report.ts";
import type { DesignResult } from "../analyses/design/design-schema.ts";
import type { ConstraintLabel } from "../analyses/outcome.ts";
import { limitsAmong, nameWithSide, telling } from "../analyses/scenarios/limited-by.ts";
import { worstFirst } from "../analyses/scenarios/worst-first.ts";
import type { SolveResult } from "../analyses/solve/solve-schema.ts";
import type { CallName, ResultOf } from "../analyses/table.ts";
import { nameOf, textOf } from "../model/rows.ts";
import type { Model } from "../model/schema.ts";
import type { Cell } from "./to-csv.ts";

export interface Table<Result = ResultOf<CallName>> {
  title: string;
  /** The header, and then the rows. */
  cells(result: Result, model: Model): Cell[][];
}

type Index = Pick<SolveResult, "status" | "index" | "bounds" | "confidenceLevel">;
type Values = Record<string, number> | null;

const own = (text: string): Cell => ({ own: text });
const header = (names: string): Cell[] => names.split(" ").map(own);

const INDEX = "status index lower upper confidenceLevel";
function indexCells({ status, index, bounds, confidenceLevel }: Index): Cell[] {
  return [own(status), index, bounds?.lower, bounds?.upper, confidenceLevel];
}

const LABEL = "constraint name side";
const labelCells = ({ constraint, name, side }: ConstraintLabel): Cell[] => [
  constraint,
  name,
  side && own(side),
];

/** A row for each limit, after the same first cells. Those stand alone if there is none. */
function limitRows(first: Cell[], limits: (ConstraintLabel & { value?: number })[]): Cell[][] {
  const rows = limits.map((limit) => [...first, ...labelCells(limit), limit.value]);
  return rows.length > 0 ? rows : [[...first, null, null, null, null]];
}

function pointCells(status: string, point: Values, { random }: Model): Cell[][] {
  const means = new Map(random.map(({ name, mean }) => [name, mean]));
  const rows = Object.entries(point ?? {}).map(([name, value]) => [
    own(status),
    name,
    value,
    means.get(name),
  ]);
  return [header("status variable value mean"), ...rows];
}

/** A row for each point that there is, and a column for each variable. */
function wide(columns: string, points: [first: Cell[], values: Values][]): Cell[][] {
  const given = points.flatMap(([first, values]) =>
    values ? [{ first, values: new Map(Object.entries(values)) }] : [],
  );
  const names = [...new Set(given.flatMap(({ values }) => [...values.keys()]))];
  return [
    [...header(columns), ...names],
    ...given.map(({ first, values }) => [...first, ...names.map((name) => values.get(name))]),
  ];
}

const CHANGE = "variable from to addedCost";
function changeRows(first: Cell[], design: Values, relaxed: DesignResult["relaxed"], model: Model): Cell[][] {
  return purchase("", model, design ?? {}, relaxed).flatMap((block) =>
    block.kind === "table" ? block.rows.map((row) => [...first, ...row]) : [],
  );
}

const limitingSets: Table<Pick<DesignResult, "status" | "limits">> = {
  title: "Limiting constraints",
  cells: ({ status, limits }) => [
    header(`status set scenario ${LABEL}`),
    ...limits.flatMap(({ scenario, constraints }, at) =>
      constraints.map((label) => [own(status), at + 1, scenario, ...labelCells(label)]),
    ),
  ],
};

/** By call and by name. The first of each call is its main one. */
const TABLES: { [Name in CallName]: Record<string, Table<ResultOf<Name>>> } = {
  solve: {
    constraints: {
      title: "Index and constraints",
      cells: (result) => [
        header(`${INDEX} ${LABEL} sensitivity`),
        ...limitRows(indexCells(result), [...(result.conflict ?? []), ...result.sensitivities]),
      ],
    },
    point: {
      title: "Critical point",
      cells: ({ status, criticalPoint }, model) => pointCells(status, criticalPoint, model),
    },
  },
  rank: {
    constraints: {
      title: "Levels",
      cells: ({ ranks }) => [
        header(`rank ${INDEX} ${LABEL} sensitivity`),
        ...ranks.flatMap((level, at) => limitRows([at + 1, ...indexCells(level)], level.sensitivities)),
      ],
    },
    points: {
      title: "Critical points",
      cells: ({ ranks }) =>
        wide(
          "rank status",
          ranks.map(({ status, criticalPoint }, at) => [[at + 1, own(status)], criticalPoint]),
        ),
    },
  },
  stochastic: {
    estimate: {
      title: "Estimate",
      cells: ({ status, value, interval, samples, undecided, seed }) => [
        header("status value lower upper samples undecided seed"),
        [own(status), value, ...interval, samples, undecided, seed],
      ],
    },
  },
  feasibility: {
    point: { title: "Point", cells: ({ status, point }, model) => pointCells(status, point, model) },
    constraints: {
      title: "Constraints in conflict",
      cells: ({ status, psi, conflict }) => [
        header(`status psi ${LABEL}`),
        ...conflict.map((label) => [own(status), psi, ...labelCells(label)]),
      ],
    },
  },
  center: {
    point: { title: "Position", cells: ({ status, center }, model) => pointCells(status, center, model) },
  },
  flexibilityTest: {
    constraints: {
      title: "Constraints that set chi",
      cells: ({ status, passed, chi, bounds, activeConstraints }, { constraints }) => {
        const first = [own(status), passed, chi, bounds.lower, bounds.upper];
        const rows = activeConstraints.map((number) => {
          const source = constraints[number - 1];
          return [...first, number, nameOf(source) ?? textOf(source)];
        });
        return [
          header("status passed chi lower upper constraint name"),
          ...(rows.length > 0 ? rows : [[...first, null, null]]),
        ];
      },
    },
    point: {
      title: "Worst point",
      cells: ({ status, criticalPoint }, model) => pointCells(status, criticalPoint, model),
    },
  },
  slice: {
    corners: {
      title: "Corners",
      cells: ({ status, variables, rings }) => [
        [...header("status outline"), ...variables],
        ...rings.flatMap((ring, at) => ring.map((corner) => [own(status), at + 1, ...corner])),
      ],
    },
    sides: {
      title: "Sides",
      cells: ({ status, edges }) => [
        header("status fromX fromY toX toY constraints"),
        ...edges.map(({ from, to, constraints }) => [
          own(status),
          ...from,
          ...to,
          own(constraints.join(", ")),
        ]),
      ],
    },
    set: {
      title: "The set's outline",
      cells: ({ status, variables, set }) => [
        [own("status"), ...variables],
        ...set.map((at) => [own(status), ...at]),
      ],
    },
    held: { title: "Held at", cells: ({ status, held }, model) => pointCells(status, held, model) },
  },
  design: {
    changes: {
      title: "What to change",
      cells: ({ status, design, relaxed }, model) => [
        header(`status ${CHANGE}`),
        ...changeRows([own(status)], design, relaxed, model),
      ],
    },
    constraints: limitingSets,
  },
  tradeoff: {
    points: {
      title: "Points",
      cells: ({ status, points }) =>
        wide(
          "status index cost stochasticIndex",
          points.map(({ index, cost, stochasticIndex, design }) => [
            [own(status), index, cost, stochasticIndex],
            design,
          ]),
        ),
    },
    changes: {
      title: "What to change, for each point",
      cells: ({ status, points, relaxed }, model) => [
        header(`status index cost ${CHANGE}`),
        ...points.flatMap(({ index, cost, design }) =>
          changeRows([own(status), index, cost], design, relaxed, model),
        ),
      ],
    },
    constraints: limitingSets,
  },
  scenarios: {
    scenarios: {
      title: "Scenarios",
      cells: ({ scenarios }) => {
        const limitsOf = limitsAmong(scenarios);
        return [
          header(`scenario ${INDEX} stochasticIndex activeConstraints notes limitedBy samples`),
          ...worstFirst(scenarios).map((one) => [
            one.name,
            ...indexCells(one),
            one.stochasticIndex,
            own(one.activeConstraints.join(", ")),
            one.notes.join(" "),
            telling(limitsOf(one)).map(nameWithSide).join("; "),
            one.samples,
          ]),
        ];
      },
    },
    constraints: {
      title: "Constraints of each",
      cells: ({ scenarios }) => {
        const limitsOf = limitsAmong(scenarios);
        return [
          header(`scenario ${INDEX} ${LABEL} sensitivity`),
          ...worstFirst(scenarios).flatMap((one) => limitRows([one.name, ...indexCells(one)], limitsOf(one))),
        ];
      },
    },
    points: {
      title: "Critical points",
      cells: ({ scenarios }) =>
        wide(
          "scenario status",
          worstFirst(scenarios).map(({ name, status, criticalPoint }) => [
            [name, own(status)],
            criticalPoint,
          ]),
        ),
    },
  },
};

/** The tables of a call that is known only when the program runs. */
export const tablesOf = (name: CallName): Record<string, Table> => TABLES[name] as Record<string, Table>;
