import { spawn } from "node:child_process";
import { on, once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { CALLS } from "../../shared/analyses/table.ts";
import { solve } from "../../shared/api/functions.ts";
import { pathOf, RING_LARGEST_LOAD, sample } from "../import/support.ts";
import { hardModel } from "../support/hard.ts";
import { LATE_OPTIMISING } from "../support/v8-flags.ts";

const PLANE = "../models/plane.json";

// The folder is under node_modules so that the bundle finds its packages. A bundle starts much faster than
// sources whose types are stripped in each process.
const root = fileURLToPath(new URL("../..", import.meta.url));
const folder = mkdtempSync(join(root, "node_modules", ".flexindex-cli-"));
const MAIN = join(folder, "main.mjs");
beforeAll(() =>
  build({
    entryPoints: [join(root, "shared/cli/main.ts")],
    outfile: MAIN,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
  }),
);
afterAll(() => rmSync(folder, { recursive: true }));

function start(command, { input = "", node = [] } = {}) {
  const args = Array.isArray(command) ? command : command.split(" ");
  const child = spawn(process.execPath, [...LATE_OPTIMISING, ...node, MAIN, ...args], {
    cwd: pathOf(""),
    env: { ...process.env, TERM: "xterm" },
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  // A command that is refused does not read its input.
  child.stdin.on("error", () => {}).end(input);
  return { child, ended: once(child, "close").then(([code]) => ({ code, ...output })) };
}

const run = (command, options) => start(command, options).ended;

async function json(command, options) {
  const { code, stdout, stderr } = await run(`${command} --json`, options);
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

describe("answers", () => {
  test("--json prints the library's result, and the import's notes go to standard error", async () => {
    const expected = await solve(sample("plant.json"));
    expect(await json("solve plant.json")).toEqual({ ...expected, solutionTime: expect.any(Number) });
    const { stdout, stderr } = await run("solve plant.lp --random random.csv --json");
    expect(JSON.parse(stdout)).toMatchObject({ index: expect.closeTo(6.25, 6), notes: [] });
    expect(stderr).toMatch(/^Note: The objective is ignored/);
  });

  test("reads any format from standard input", async () => {
    const input = Buffer.from(`\uFEFF${sample("plant.mps")}`, "utf16le");
    expect((await json("solve --random random.csv --set hyperbox", { input })).index).toBeCloseTo(2, 6);
  });

  test("takes a budget set from --gamma, and says what a lone --set budget lacks", async () => {
    const [box, some] = await Promise.all(
      ["--deviation 1", "--deviation 1 --gamma 0.5"].map((flags) =>
        json(`solve ring.m --spread 10% ${flags}`),
      ),
    );
    expect(some.index).toBeGreaterThanOrEqual(2 * box.index * (1 - 1e-6));
    expect((await run(["solve", "ring.m", "--spread", "10%", "--set", "budget"])).stderr).toContain(
      "--set budget and --gamma go together",
    );
  });

  test("solves a grid", async () => {
    const { index } = await json("solve ring.m --spread 10% --set hyperbox");
    expect(index).toBeCloseTo((RING_LARGEST_LOAD - 100) / 10, 6);
  });

  test("flags reach the options of each call", async () => {
    const [ranked, sampled, checked, centered, tested, sliced] = await Promise.all([
      json(`rank ${PLANE} --max-ranks 1 --inactive capacity,2 --set 2-norm`),
      json(`stochastic ${PLANE} --samples 1e3 --seed 7 --only-positive --use-flexibility-index`),
      json(`feasibility ${PLANE} --point x=10 --point y=−1`),
      json(`center ${PLANE} --center analytic`),
      json(`flexibility-test ${PLANE} --deviation 1 --scale 3`),
      json(`slice ${PLANE} --variables y,x --window -1,9,-2,8`),
    ]);
    expect(ranked.ranks).toMatchObject([{ index: expect.closeTo(4, 6), activeConstraints: [3] }]);
    expect(sampled).toMatchObject({ samples: 1000, seed: 7 });
    expect(sampled.insideSet).toBeGreaterThan(0);
    expect(checked).toMatchObject({ feasible: false, point: { x: 10, y: -1 } });
    expect(centered.status).toBe("optimal");
    expect(tested).toMatchObject({ passed: false, chi: expect.closeTo(1, 6) });
    expect(sliced).toMatchObject({ variables: ["y", "x"], window: { x: [-1, 9], y: [-2, 8] } });
  });

  test("convert writes a file that gives the same answer, in either form", async () => {
    const path = join(folder, "plant.txt");
    await run(["convert", "plant.lp", "--random", "random.csv", "--set", "hyperbox", "-o", path]);
    expect(readFileSync(path, "utf8")).toContain("pump upper bound: pump <= 12\n");
    const model = JSON.parse((await run(["convert", path])).stdout);
    expect(model.version).toBe(1);
    expect((await solve(model)).index).toBeCloseTo(2, 6);
  });

  test("--help lists each route, with examples and exit codes", async () => {
    const { code, stdout } = await run("--help");
    expect(code).toBe(0);
    for (const { route } of Object.values(CALLS)) expect(stdout).toContain(`  ${route} `);
    expect(stdout).toMatch(/Examples:\n {2}flexindex solve model.json[\s\S]*Exit codes:\n {2}0 /);
  });
});

test.each([
  ["feasibility plant.txt --point 16", 0, /^Feasible: no/],
  ["feasibility plant.txt --point 16 --check", 4, /^Feasible: no/],
  ["solve ../models/ieee14-network.json --budget 0", 3, /Raise --budget/],
])("%s exits with %d", async (command, code, stdout) => {
  expect(await run(command)).toEqual({ code, stdout: expect.stringMatching(stdout), stderr: "" });
});

test.each([
  ["solve absent.json", "", 1, /^error: Cannot read absent.json: there is no such file/],
  ["solve", "random d mean 1 stdDev 1\n\nd + Qx <= 1", 1, /^error: Line 3: Constraint 1 uses `Qx`/],
  ["solve plant.lp", "", 1, /--random/],
  ["solve plant.txt --gap 0,1", "", 2, /decimal point/],
  ["rank plant.txt --max-ranks 0", "", 2, /^error: --max-ranks is 0/],
  ["solve - --data -", "", 2, /Only one file/],
  ["slove plant.txt", "", 2, /Did you mean solve/],
])("%s is refused", async (command, input, code, stderr) => {
  expect(await run(command, { input })).toEqual({ code, stdout: "", stderr: expect.stringMatching(stderr) });
});

test("no control character of a model reaches the terminal", async () => {
  const name = "a\u001b[2J\u009b\u202e\r\nb";
  const constraints = [{ name, terms: { [name]: 1 }, sense: "<=", rhs: 1, comment: name }];
  const input = JSON.stringify({ random: [{ name, mean: 0, stdDev: 1 }], constraints });
  const runs = await Promise.all(
    ["solve", "solve --json", "convert --to text"].map((command) => run(command, { input })),
  );
  for (const { stdout, stderr } of runs) {
    expect(stdout).toContain("\\u001b");
    expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
  }
  expect(Object.keys(JSON.parse(runs[1].stdout).criticalPoint)).toEqual([name]);
});

describe("scenarios", () => {
  test("the result does not depend on the number of cores", async () => {
    // The budget is enough work for the threads to take over.
    const scenarios = [1, 2, 3, 4].map((number) => ({ name: `without ${number}`, remove: [number] }));
    const input = JSON.stringify({ ...hardModel(), scenarios });
    const [one, two] = await Promise.all(
      [1, 2].map((cores) => run(`scenarios --budget 6e5 --json --cores ${cores}`, { input })),
    );
    const untimed = ({ stdout }) => ({ ...JSON.parse(stdout), solutionTime: null });
    expect(untimed(one).scenarios).toHaveLength(4);
    expect(untimed(two)).toEqual(untimed(one));
  });

  test("--csv has the worst first, and names that a spreadsheet keeps as text", async () => {
    const names = ["=1+1", "1-2", "Mar 3", 'a,"b";@c', "débit\n"];
    const scenarios = names.map((name, at) => ({ name, mean: { d: -at } })).reverse();
    const input = JSON.stringify({
      random: [{ name: "d", mean: 0, stdDev: 1 }],
      constraints: ["d <= 1"],
      scenarios,
    });
    const { stdout } = await run("scenarios --csv -", { input });
    expect(stdout).toContain(
      "scenario,status,index,lower,upper,confidenceLevel,stochasticIndex,activeConstraints,notes,",
    );
    expect(stdout).toMatch(/\r\n"'=1\+1",optimal,1,[\d.]+,1,[\d.]+,,"1","","d <= 1",\r\n/);
    expect(parse(stdout, { bom: true, columns: true })).toMatchObject(
      ["'=1+1", "'1-2", "'Mar 3", `a,"b";'@c`, "débit\\u000a"].map((scenario, at) => ({
        scenario,
        index: `${(at + 1) ** 2}`,
      })),
    );
  });
});

describe("files of a result", () => {
  test("--csv and --svg write beside the report", async () => {
    const [csv, svg] = ["point.csv", "plant.svg"].map((name) => join(folder, name));
    const flags = ["--csv", csv, "--table", "point", "--svg", svg, "--axes", "y,x"];
    const { code, stdout } = await run(["solve", PLANE, ...flags]);
    expect([code, stdout]).toEqual([0, expect.stringMatching(/^Flexibility index: 3.57143/)]);
    const { criticalPoint } = await solve(sample(PLANE));
    expect(parse(readFileSync(csv), { columns: true, cast: true })).toEqual([
      { status: "optimal", variable: "x", value: criticalPoint.x, mean: 4 },
      { status: "optimal", variable: "y", value: criticalPoint.y, mean: 5 },
    ]);
    expect(readFileSync(svg, "utf8")).toMatch(/Mean: y = 5, x = 4.*Critical point<.*>capacity</);
  });

  test("a table that takes the report's place still says that it is unfinished", async () => {
    const { code, stdout, stderr } = await run(`rank ${PLANE} --budget 0 --csv -`);
    expect([code, stderr]).toEqual([3, expect.stringMatching(/unfinished.*\n.*budget ran out/)]);
    expect(stdout).toMatch(/^rank,status,.*\r\n1,limit,/);
  });

  test.each([
    [`solve ${PLANE} --table point`, 2, /Add --csv/],
    [`solve ${PLANE} --csv - --svg -`, 2, /same place/],
    [`solve ${PLANE} --svg - --axes x,z`, 2, /`z`, which is not a random variable/],
    [`rank ${PLANE} --inactive 1,2,3,4 --svg -`, 1, /nothing to draw/],
  ])("%s is refused", async (command, code, message) => {
    expect(await run(command)).toEqual({ code, stdout: "", stderr: expect.stringMatching(message) });
  });
});

test("ends quietly when its reader has gone", async () => {
  const { child, ended } = start("convert plant.txt");
  child.stdout.destroy();
  expect(await ended).toMatchObject({ code: 0, stderr: "" });
});

test.skipIf(process.platform === "win32")(
  "shows progress on a terminal, and Ctrl-C gives the last bounds",
  async () => {
    const asTerminal = ["--import", "data:text/javascript,process.stderr.isTTY=true"];
    const { child, ended } = start("solve", { input: JSON.stringify(hardModel()), node: asTerminal });
    onTestFinished(() => void child.kill("SIGKILL"));
    for await (const [text] of on(child.stderr, "data", { close: ["end"] }))
      if (text.includes("between")) break;
    child.kill("SIGINT");
    const { code, stdout, stderr } = await ended;
    expect({ code, stdout }).toEqual({ code: 130, stdout: "" });
    expect(stderr).toMatch(
      /\d s {2}index between [\s\S]*Cancelled. So far: index between [\d.]+ and [\d.]+\n$/,
    );
  },
);
