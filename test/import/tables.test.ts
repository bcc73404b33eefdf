import { describe, expect, test } from "vitest";
import { importModel } from "../../shared/formats/import/import-model.ts";
import { refusal, sample } from "./support.ts";

const lp = "Subject To\n inflow + débit + y[1,2] + __proto__ + Ab + aB <= 5000\nEnd";

describe("the random table", () => {
  const read = (random, options) => importModel(lp, { random, ...options });
  const expected = [
    { name: "inflow", mean: 1234.5, stdDev: 2 },
    { name: "y[1,2]", mean: -3, stdDev: 0.25 },
  ];

  test.each([
    ["quotes", '"name","mean","stdDev"\n"inflow","1234.5","2"\n"y[1,2]" , "-3",0.25'],
    ["a comma in brackets, unquoted", "name,mean,stdDev\ninflow,1234.5,2\ny[1,2],-3,0.25"],
    ["semicolons with decimal commas", "name;mean;stdDev\ninflow;1234,5;2\ny[1,2];-3;0,25"],
    ["semicolons with decimal points", "name;mean;stdDev\ninflow;1234.5;2\ny[1,2];-3;.25"],
    ["quoted decimal commas", 'name,mean,stdDev\ninflow,"1234,5",2\n"y[1,2]",-3,"0,25"'],
    ["tabs and an empty cell", "name\tunit\tmean\tstdDev\ninflow\t\t1234.5\t2\ny[1,2]\tK\t-3\t0.25"],
    ["aligned columns", "name    mean    stdDev\ninflow  1234.5  2\ny[1,2]  -3      0.25"],
    ["thousands with commas", 'name,mean,stdDev\ninflow,"1,234.5",2\n"y[1,2]",-3,0.25'],
    ["thousands with points", "name;mean;stdDev\ninflow;1.234,5;2\ny[1,2];-3;2,5E-1"],
    ["thousands with no-break spaces", "name;mean;stdDev\ninflow;1\u202f234,5;2\ny[1,2];\u22123;0,25"],
    ["a title", 'Mean, and "spread\n2024;;\nsep=;\n\nname;mean;stdDev\ninflow;1234,5;2\ny[1,2];-3;0,25'],
    [
      "empty rows and columns",
      ",,,,\n,name,mean,stdDev,\n,,,,\n,inflow,1234.5,2,\n\n,y[1,2],-3,0.25,\n# end",
    ],
    ["other headings", " Std Dev , NAME ,Mean (MW)\n2,inflow,1234.5\n0.25,y[1,2],-3"],
    [
      "columns left empty",
      "name,mean,stdDev,negative,positive\ninflow,1234.5,2,,\n'y[1,2]',-3,0.25,,".replaceAll("'", '"'),
    ],
    ["a row of units", "name,mean,stdDev\n,t/h,t/h\ninflow,1234.5,2\ny[1,2],-3,0.25"],
    ["names in another case", "name,mean,stdDev\nINFLOW,1234.5,2\nY_1_2,-3,0.25"],
  ])("reads %s", (_, table) => {
    expect(read(table).model.random).toEqual(expected);
  });

  test("matches accents however they are composed, and takes __proto__", () => {
    const { random } = read("name,mean\nde\u0301bit,1\n__proto__,2").model;
    expect(random.map(({ name }) => name)).toEqual(["débit", "__proto__"]);
  });

  test("settles 1.234 by another cell, by the separator or by the option, and otherwise asks", () => {
    const mean = (table, options) => read(table, options).model.random[0].mean;
    expect(mean("name,mean\ninflow,1.234")).toBe(1.234);
    expect(mean("name;mean\ninflow;1,234")).toBe(1.234);
    expect(mean("name;mean\ninflow;1.234\ndébit;0.5")).toBe(1.234);
    expect(mean("name;mean\ninflow;1.234\ndébit;0,5")).toBe(1234);
    expect(read("name;mean\ninflow;1.234\ndébit;0,5").notes[0]).toMatch(/`1.234` on line 2 is read as 1234/);
    expect(mean("name;mean\ninflow;1.234", { decimal: "comma" })).toBe(1234);
    expect(mean("name;mean\ninflow;1.234", { decimal: "point" })).toBe(1.234);
    for (const table of [
      "name;mean\ninflow;1.234",
      'name,mean\ninflow,"1,234"',
      "name\tmean\ninflow\t1,234",
    ]) {
      expect(refusal(() => read(table)).message).toMatch(/line 2: `1.234` is ambiguous.*--decimal/);
    }
  });

  test("gives deviations, which are the set where there is no standard deviation", () => {
    const both = read("name,mean,stdDev,negative,positive\ninflow,1,2,3,4");
    expect(both.deviations).toEqual({ negative: [3], positive: [4] });
    expect(both.model.uncertainty).toBeUndefined();
    const { uncertainty } = read("name,mean,negative,positive\ninflow,1,3,4").model;
    expect(uncertainty).toEqual({ type: "hyperbox", negative: [3], positive: [4] });
  });

  test("replaces the figures of a model", () => {
    const { model } = importModel(sample("plant.txt"), { random: "name,mean\ninflow,11" });
    expect(model.random).toEqual([{ name: "inflow", mean: 11, stdDev: 2 }]);
  });

  test.each([
    ["inflow,1,2", /No line is a header/],
    ["name,stdDev\ninflow,1", /line 1: The header has no `mean`/],
    ["name,mean,negative\ninflow,1,1", /no `positive`/],
    ["name,mean,average\ninflow,1,1", /Two columns give `mean`/],
    ["name,mean\n\n", /No row follows/],
    ["name,mean\ninflw,1", /line 2: `inflw` is not a column or a row of the LP file. Did you mean `inflow`/],
    ["name,mean\nAB,1", /`AB` is ambiguous: it fits `Ab` and `aB`/],
    ["name,mean\ninflow,1\n\ninflow,2", /line 4: `inflow` is listed twice/],
    ["name,mean\n,1", /line 2: This row has no name/],
    ["name,mean\ninflow,", /line 2: The empty cell under `mean`/],
    ["name,mean,stdDev\ninflow,10,5%", /`5%` under `stdDev` is not a number/],
    ["name,mean,stdDev\ninflow,10,5,2,5", /line 2: .*more cells than the header/],
    ["name,mean,stdDev\ninflow,1,1\ndébit,1,", /line 3: The `stdDev` is empty/],
    ["name,mean,negative,positive\ninflow,1,-2,2", /distance from the mean/],
    ["name;mean\ninflow;1,5\ndébit;2.5", /line 3: .*decimal point, but `1,5` on line 2/],
    ['name,mean,note\ninflow,1,"a\nb"\n"débit,1', /line 4: A quoted cell/],
  ])("refuses %j", (table, message) => {
    const error = refusal(() => read(table));
    expect(error.message).toMatch(/^In the random table/);
    expect(error.message).toMatch(message);
  });
});

describe("observed data", () => {
  const own = "random inflow mean 0 stdDev 1\nrandom débit mean 0 stdDev 1\ninflow + débit <= 50";
  const history = sample("history.csv");
  const close = (rows) => rows.map((row) => row.map((value) => expect.closeTo(value, 12)));

  test.each([
    ["a clean file", history],
    ["semicolons with decimal commas", history.replaceAll(",", ";").replaceAll(".", ",")],
    ["a title that names a variable", `inflow, hourly\nThe inflow and the débit\n\n${history}`],
    ["empty rows", history.replaceAll("\n", "\n,,\n\n")],
    ["header case and units", history.replace("inflow,débit", "Inflow (m3/h),DÉBIT")],
    ["another order, and an unnamed index", history.replace(/^(?:time|(\d+):00),(.*),(.*)$/gm, "$1,$3,$2")],
    ["a row of units", history.replace("\n", "\n-,1/h,[°C]\n")],
    ["marks for no value", `${history}10:00,?,4\n11:00,7,#DIV/0!\n12:00,#WERT!,1\n`],
    ["rows with gaps", `${history}10:00,,4\n11:00,7,#N/A\n`],
  ])("gives the mean and the sample covariance from %s", (_, data) => {
    for (const file of [own, lp]) {
      const { model } = importModel(file, { data });
      expect(model.random).toEqual([
        { name: "inflow", mean: expect.closeTo(10, 12) },
        { name: "débit", mean: expect.closeTo(0.5, 12) },
      ]);
      expect(model.covariance).toEqual(
        close([
          [9.5 / 3, 9.625 / 3],
          [9.625 / 3, 9.875 / 3],
        ]),
      );
    }
  });

  test("says what it used and what it left", () => {
    expect(importModel(own, { data: `${history}10:00,,4\n` }).notes).toEqual([
      "The mean and the covariance of `inflow` and `débit` come from 4 observations.",
      "Columns of the data that are not used: `time`.",
      "Left out for a missing value: 1 row, from line 6.",
    ]);
  });

  test("keeps its digits under a large offset, over many rows", () => {
    const rows = Array.from({ length: 20_000 }, (_, i) => 1e9 + (i % 2)).join("\n");
    const { model } = importModel(lp, { data: `inflow\n${rows}` });
    expect(model.covariance[0][0]).toBeCloseTo((0.25 * 20_000) / 19_999, 7);
  });

  test("reads decimal commas in a single column", () => {
    expect(importModel(lp, { data: "inflow\n1,5\n2,5" }).model.random[0].mean).toBe(2);
  });

  test("a random table beside it chooses the columns and gives the deviations", () => {
    const { model } = importModel(lp, { data: history, random: "name,negative,positive\ndébit,1,2" });
    expect(model.random.map(({ name }) => name)).toEqual(["débit"]);
  });

  test.each([
    [own, "inflow\n1\n2", /no column for `débit`/],
    [own, "1,2\n3,4", /No line is a header/],
    [own, "inflow,débit\n1,2", /1 complete row.*at least 2/],
    [own, "inflow,débit,INFLOW\n1,2,3", /Two columns/],
    [own, `${history}10:00,high,1`, /line 6: `high` under `inflow`/],
    [own, "inflow,débit\n1O,2O\n1,2\n3,4", /line 2: `1O` under `inflow`/],
    [own, `${history}10:00,1`, /line 6: .*fewer cells/],
    [own, `${history}Total,40,2`, /line 6: .*summary/],
    [own, history + history, /line 6: `inflow` under `inflow`/],
    [own, "inflow,débit\n1e200,1\n-1e200,2", /too large/],
    [lp, history.replace("inflow", "inflw"), /`inflw` is not a column.*Did you mean `inflow`/],
  ])("refusal %#", (file, data, message) => {
    const error = refusal(() => importModel(file, { data }));
    expect(error.message).toMatch(/^In the data/);
    expect(error.message).toMatch(message);
  });
});
