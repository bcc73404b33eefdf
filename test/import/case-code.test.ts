import { expect, test } from "vitest";
import { readMatpower } from "../../shared/formats/import/grid/matpower.ts";
import { caseFile, refusal } from "./support.ts";

// Bus 2 has a load of 100, and each branch a reactance of 0.1. The code starts on line 17.
const grid = caseFile("grid.m");

test("converts ohms, kilowatts and a power factor, as distribution cases do", () => {
  const { buses, branches } = readMatpower(`${grid}
[PQ, PV, REF, NONE, BUS_I, BUS_TYPE, PD, QD, GS, BS, BUS_AREA, VM, ...
    VA, BASE_KV] = idx_bus;
[F_BUS, T_BUS, BR_R, BR_X] = idx_brch;
volts = mpc.bus(1, BASE_KV) * 1e3;  %% in V
watts = mpc.baseMVA * 1e6;
mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / (volts^2 / watts);
mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;
pf = 0.8;
mpc.bus(:, QD) = mpc.bus(:, PD) * sin(acos(pf));
mpc.bus(:, PD) = mpc.bus(:, PD) * pf;
mpc.bus(:, GS) = mpc.bus(:, QD);`);
  expect(buses[1]).toMatchObject({ Pd: 0.08, Gs: 0.06 });
  expect(branches[1].x).toBeCloseTo(0.1 / 529, 15);
});

test.each([
  ["-2^2 + 9", 5],
  ["2^3^2", 64],
  ["2^-1", 0.5],
  ["12/2*3 - 4 - 1", 13],
  ["2.*3./4", 1.5],
  ["sqrt(16) * 1d1", 40],
  ["ANGMIN + MU_PMAX + APF + PF", 12 + 22 + 21 + 14],
])("%s is %d", (text, value) => {
  expect(readMatpower(`${grid}mpc.baseMVA = ${text};`).baseMVA).toBe(value);
});

test.each([
  ["a range of columns", `${grid}mpc.bus(:, 3:4) = 2 .* mpc.bus(:, PD:QD);`],
  [
    "names given by position",
    `${grid}[~, ~, ~, ~, ~, ~, LOAD] = idx_bus; mpc.bus(:, LOAD) = mpc.bus(:, 3) * 2;`,
  ],
  ["a variable's value at the time", `k = 2;\n${grid.replace(" 1 100 0 ", " 1 100*k 0 ")}k = 3;`],
  ["unknown code that is not used", `${grid}k = rand(3); mpc.bus(:, PD) = mpc.bus(:, PD) * 2;`],
  [
    "version 1",
    `${grid.replace("mpc = ", "[baseMVA, bus, gen, branch] = ").replaceAll("mpc.", "")}bus(:, PD) = bus(:, PD) * 2;`,
  ],
])("follows %s", (_, text) => {
  expect(readMatpower(text).buses[1].Pd).toBe(200);
});

test.each([
  "mpc.bus(:, PD) = 5;",
  "mpc.bus(1:2, PD) = mpc.bus(1:2, PD) * 2;",
  "mpc.bus(:, PD) = mpc.bus(:, PD) + 1;",
  "mpc.bus(:, PD) = mpc.bus(:, PD) .* mpc.bus(:, QD);",
  "mpc.bus(:, PD) = 1 / mpc.bus(:, PD);",
  "mpc.bus(:, [PD QD]) = mpc.bus(:, PD) * 2;",
  "mpc.bus(:, PD) = mpc.gen(:, PG);",
  "mpc.bus(:, [PD -1]) = mpc.bus(:, [PD -1]) * 2;",
  "mpc.bus(:, 1:1e9) = mpc.bus(:, 1:1e9);",
  "mpc.bus(:, PD) = mpc.bus(:, PD) * sqrt(-1);",
  "mpc.bus(:, PD) = mpc.bus(:, PD) * constructor(1);",
  "mpc.bus(:, PD) = mpc.bus(:, PD)' * 2;",
  "mpc.bus(:, PD) *= 2;",
  "k = 2; k = rand(); mpc.bus(:, PD) = mpc.bus(:, PD) * k;",
  "k = 2; k(1) = 3; mpc.baseMVA = k;",
  "pi = load('x'); mpc.baseMVA = pi;",
  "[mpc, x] = idx_bus;",
  "mpc.baseMVA = 1 / (0 / 0);",
  `mpc.baseMVA = ${"(".repeat(5000)}1${")".repeat(5000)};`,
])("refuses %.60s", (code) => {
  expect(refusal(() => readMatpower(grid + code)).message).toMatch(/^Line 17: .*MATLAB code/);
});
