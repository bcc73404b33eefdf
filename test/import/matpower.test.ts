import { expect, test } from "vitest";
import { importModel } from "../../shared/formats/import/import-model.ts";
import { linesOf, refusal, sample } from "./support.ts";

const ring = sample("ring.m");
const read = (text) => importModel(text, { format: "matpower", spread: 0.1 });
const addRow = (text, matrix, row) => text.replace(new RegExp(`(mpc\\.${matrix} = [^\\]]*)`), `$1${row};\n`);
const bus = (number, type, load) => `${number} ${type} ${load} 0 0 0 1 1 0 230 1 1.1 0.9`;

test("writes the DC power flow of what is in service", () => {
  const { model, notes } = importModel(ring, { spread: 0.1 });
  expect(model.random).toEqual([{ name: "d[35]", mean: 100, stdDev: 10 }]);
  expect(model.recourse).toEqual(["g[2]"]);
  expect(linesOf(model)).toEqual([
    "generator 2 (bus 10) min: g[2] >= 10",
    "generator 2 (bus 10) max: g[2] <= 300",
    "branch 2 (20-35) reverse limit: f[2] >= -200",
    "branch 2 (20-35) forward limit: f[2] <= 200",
    "branch 3 (10-35) reverse limit: f[3] >= -80",
    "branch 3 (10-35) forward limit: f[3] <= 80",
    "branch 1 (10-20) flow: 0.1 f[1] == angle[10] - angle[20]",
    "branch 2 (20-35) flow: 0.125 f[2] == angle[20] - angle[35]",
    expect.stringMatching(
      /^branch 3 \(10-35\) flow: 0\.2 f\[3\] == angle\[10\] - angle\[35\] \+ 5\.23598775598/,
    ),
    "bus 10 balance: g[2] - f[1] - f[3] == 0",
    "bus 20 balance: f[1] - f[2] == -20",
    "bus 35 balance: f[2] + f[3] == d[35] + 5",
    "bus 10 reference: angle[10] == 0",
  ]);
  expect(notes).toEqual([
    "Out of service, and left out: 1 isolated bus, 1 generator, 2 branches.",
    "Flow is unlimited on 1 branch with no rateA.",
  ]);
});

test.each([
  ["commas", ring.replace(/(?<=\d)\t(?=[-\d])/g, ", ")],
  ["rows without semicolons", ring.replace(/(?<=\d);(?=\s)/g, "")],
  ["rows on one line", ring.replace("0.9;\n\t20", "0.9; 20")],
  ["a continued row", ring.replace("\t100\t30", " ... the load\n 100 30")],
  ["another name for the struct", ring.replaceAll("mpc", "grid")],
  ["version 1", ring.replace("mpc = ", "[baseMVA, bus, gen, branch] = ").replaceAll("mpc.", "")],
  ["no function line", ring.replace("function mpc = ring", "")],
  ["a block comment", `${ring}%{\nmpc.baseMVA = 1;\n%}\n`],
  ["code that leaves the case alone", `${ring}define_constants;\nscale = 2;\nmpc.gencost(:, 5) = 0;\nend\n`],
  ["arithmetic in a column that is not used", ring.replace("230", "400/sqrt(3)")],
])("reads a case with %s", (_, text) => {
  expect(text).not.toBe(ring);
  expect(read(text)).toEqual(read(ring));
});

test("gives each island its own reference", () => {
  const withBuses = addRow(addRow(ring, "bus", bus(50, 2, 7)), "bus", bus(60, 1, 0));
  const { model, notes } = read(addRow(withBuses, "gen", "50 0 0 0 0 1 100 1 Inf 0"));
  expect(linesOf(model).slice(-4)).toEqual([
    "bus 50 balance: g[3] == d[50]",
    "bus 10 reference: angle[10] == 0",
    "bus 50 reference: angle[50] == 0",
    "bus 60 reference: angle[60] == 0",
  ]);
  expect(notes).toContainEqual(expect.stringMatching(/3 islands/));
});

test("a table chooses the random loads, and the others stay fixed", () => {
  const { model } = importModel(ring, { random: "name,mean,stdDev\nd[20],-25,4" });
  expect(model.random).toEqual([{ name: "d[20]", mean: -25, stdDev: 4 }]);
  expect(linesOf(model)).toContain("bus 20 balance: f[1] - f[2] == d[20]");
  expect(linesOf(model)).toContain("bus 35 balance: f[2] + f[3] == 105");
});

test("says what it leaves out", () => {
  const { notes } = read(`${ring}mpc.dcline = [10 35 1];`);
  expect(notes.join()).toMatch(/`mpc.dcline` are not part/);
});

test.each([
  ["-18 9", [/angle min: angle\[10\] - angle\[20\] >= -31\.4159/, /angle max: .* <= 15\.7079/]],
  ["0 9", [/angle min: .* >= 0$/, /angle max/]],
  ["-Inf 9", [/angle max/]],
  ["0 0", []],
])("angle limits of %s follow all other constraints", (limits, added) => {
  expect(linesOf(read(ring.replace(/-360\s+360/, limits)).model)).toEqual([
    ...linesOf(read(ring).model),
    ...added.map((line) => expect.stringMatching(line)),
  ]);
});

test("holds every reference bus at its angle, measured from the first", () => {
  const text = ring
    .replace(/\t10\t3\t.*/, "10 3 0 0 0 0 1 1 4 230 1 1.1 0.9;")
    .replace(/\t20\t1\t.*/, "20 3 -20 0 0 0 1 1 -5 230 1 1.1 0.9;");
  const { model, notes } = read(text);
  expect(linesOf(model).slice(-2)).toEqual([
    "bus 10 reference: angle[10] == 0",
    expect.stringMatching(/^bus 20 reference: angle\[20\] == -15\.7079/),
  ]);
  expect(notes.join()).toMatch(/several reference buses/);
});

test.each([
  ["a change of one load", `${ring}mpc.bus(3, PD) = 50;`, /Line 35: .*MATLAB code.*savecase/],
  ["a call that returns the case", `${ring}mpc = scale_load(2, mpc);`, /Line 35: .*MATLAB code/],
  ["a script", `${ring}adjust_case;`, /Line 35: .*MATLAB code/],
  ["a condition", `${ring}if x == 1\nmpc.baseMVA = 10;\nend`, /Line 35: .*MATLAB code/],
  ["a matrix times a number", ring.replace("];", "] * 2;"), /Line 7: .*MATLAB code/],
  ["a transposed matrix", ring.replace("];", "]';"), /Line 7: .*MATLAB code/],
  ["an unknown name in a load", ring.replace("\t100\t30", " 50*k 30"), /Line 10: `50\*k` in column 3 \(Pd\)/],
  ["a decimal comma", ring.replace("1.25", "1,25"), /Line 23: .*ambiguous/],
  ["a short row", ring.replace("\t100\t30", " 100"), /Line 10: This row has 12 numbers/],
  [
    "too few columns",
    ring.replace("\t500\t0;", ";").replace("\t300\t10;", ";"),
    /ends before column 9 \(Pmax\)/,
  ],
  ["a file cut short", ring.slice(0, ring.indexOf("1.25")), /Line 21: .*never closed/],
  ["no generators", ring.replace("mpc.gen", "mpc.other"), /no `mpc.gen`/],
  ["a repeated bus", addRow(ring, "bus", bus(20, 1, 0)), /Line 12: Bus 20 is listed twice/],
  ["an unknown bus", ring.replace("\t20\t35", "\t21\t35"), /Line 23: Bus 21 is not in/],
  ["a load cut off from supply", addRow(ring, "bus", bus(50, 1, 7)), /Bus 50 has a load, but no branch/],
  ["crossed limits", ring.replace("300\t10", "5\t10"), /Line 17: .*Pmin and its Pmax/],
  ["no positive load", ring.replace("\t100\t30", " 0 30"), /no positive load/],
])("refuses %s", (_, text, message) => {
  expect(refusal(() => read(text)).message).toMatch(message);
});

test("a spread is needed for a grid, and refused for anything else", () => {
  expect(refusal(() => importModel(ring)).message).toMatch(/--spread 0.1/);
  expect(refusal(() => importModel(ring, { spread: -1 })).message).toMatch(/above 0/);
  expect(refusal(() => importModel(sample("plant.lp"), { spread: 0.1 })).message).toMatch(/MATPOWER/);
});

test.each([
  ["matrices", "[baseMVA, bus, gen, branch]", "", "", 4, false],
  ["a struct of version 1", "mpc", "mpc.", "mpc.version = '1';", 6, false],
  ["a struct without a version", "mpc", "mpc.", "% mpc.version = '2';", 6, false],
  ["a struct of version 2", "mpc", "mpc.", "mpc.version = '2';", 6, true],
  ["a struct whose branches have 13 columns", "mpc", "mpc.", "", 2, true],
])("tells results from angle limits in %s", (_, output, prefix, version, extra, limited) => {
  const { model, notes } = read(`function ${output} = pair
    ${version}
    ${prefix}baseMVA = 100;
    ${prefix}bus = [${bus(1, 3, 0)}; ${bus(2, 1, 10)}];
    ${prefix}gen = [1 10 5 100 -100 1 100 1 50 0];
    ${prefix}branch = [2 1 0 .1 0 30 0 0 0 0 1 ${[-10, -5, 10, 5.1, 0, 0].slice(0, extra).join(" ")}];`);
  expect(linesOf(model).some((line) => line.includes("angle max"))).toBe(limited);
  expect(notes.some((note) => note.includes("version 1"))).toBe(!limited);
});

test("says what a spread of 10 means", () => {
  expect(importModel(ring, { spread: 10 }).notes).toContain(
    "The spread 10 is 1000% of each load. For 10%, give 0.1.",
  );
});
