import { describe, expect, test } from "vitest";
import { formatModelText } from "../../shared/formats/text/format.ts";
import { HEAT_EXCHANGER, problemOf, resultOf, useSharedWorker } from "./support.ts";

const api = useSharedWorker();

const named = (name: string) => ({
  model: { random: [{ name, mean: -1, stdDev: 1 }], constraints: [`\`${name}\` <= 2`] },
});
const json = JSON.stringify(named("débit"));
const utf16 = (text: string) => Buffer.from(text, "utf16le");

describe("a body in an ordinary spelling gives the same answer", () => {
  test.each<[string, BodyInit, string?]>([
    ["UTF-8", json],
    ["UTF-8 with a mark", `\uFEFF${json}`],
    ["UTF-16LE with a mark", utf16(`\uFEFF${json}`)],
    ["UTF-16BE with a mark", utf16(`\uFEFF${json}`).swap16()],
    ["UTF-16 without a mark", utf16(json)],
    ["declared UTF-16", utf16(json), "application/json; charset=UTF-16"],
    ["declared Latin-1", Buffer.from(json, "latin1"), 'application/json;charset="ISO-8859-1"'],
    ["CRLF", JSON.stringify(named("débit"), null, 2).replaceAll("\n", "\r\n")],
    ["the Unicode minus and no-break spaces", json.replace(":-1", ":\u00a0\u22121")],
    ["a media type in capitals", json, "Application/JSON"],
    ["JSON that `fetch` labels as text", json, "text/plain;charset=UTF-8"],
    ["no media type", Buffer.from(json), ""],
    ["null options", JSON.stringify({ ...named("débit"), options: null })],
  ])("%s", async (_, body, type = "application/json") => {
    const result = await resultOf(api.postRaw(body, { "Content-Type": type }));
    expect(result.index).toBeCloseTo(9, 9);
    expect(Object.keys(result.criticalPoint)).toEqual(["débit"]);
  });

  test("a declared code page", async () => {
    const body = Buffer.from(JSON.stringify(named("\xe4\xe0")), "latin1");
    const result = await resultOf(
      api.postRaw(body, { "Content-Type": "application/json; charset=windows-1251" }),
    );
    expect(Object.keys(result.criticalPoint)).toEqual(["да"]);
  });

  test("an undeclared code page, with a note", async () => {
    const result = await resultOf(api.postRaw(Buffer.from(json, "latin1")));
    expect(Object.keys(result.criticalPoint)).toEqual(["débit"]);
    expect(result.notes.join()).toContain("Windows-1252");
  });

  test("a body that comes in pieces, with no length", async () => {
    const bytes = Buffer.from(json);
    const middle = bytes.indexOf("é") + 1;
    const body = ReadableStream.from([bytes.subarray(0, middle), bytes.subarray(middle)]);
    expect(Object.keys((await resultOf(api.postRaw(body))).criticalPoint)).toEqual(["débit"]);
  });

  test("a variable named __proto__, in terms and in options", async () => {
    const model =
      '{"random":[{"name":"__proto__","mean":0,"stdDev":1}],"constraints":[{"terms":{"__proto__":1},"sense":"<=","rhs":2}]}';
    const { criticalPoint } = await resultOf(api.postRaw(`{"model":${model}}`));
    expect(Object.entries(criticalPoint)).toEqual([["__proto__", expect.closeTo(2, 9)]]);
    const outside = `{"model":${model},"options":{"point":{"__proto__":3}}}`;
    expect((await resultOf(api.postRaw(outside, {}, "feasibility"))).feasible).toBe(false);
  });
});

describe("the text form", () => {
  const text = formatModelText(HEAT_EXCHANGER);

  test.each([
    ["as the model of a request", JSON.stringify({ model: text }), "application/json"],
    ["as a plain body", text, "text/plain"],
    ["or a model file as a plain body", JSON.stringify(HEAT_EXCHANGER), "text/plain"],
  ])("%s", async (_, body, type) => {
    const result = await resultOf(api.postRaw(body, { "Content-Type": type }));
    expect(result).toMatchObject({ index: expect.closeTo(3.60036, 5), activeConstraints: [3, 6] });
  });

  test("has its errors placed by line", async () => {
    const body = "random a mean 0 stdDev 1\na <= 1\nb <= 2";
    const { issues } = await problemOf(api.postRaw(body, { "Content-Type": "text/plain" }), 422);
    expect(issues).toMatchObject([{ line: 3, message: expect.stringContaining("`b`") }]);
  });
});
