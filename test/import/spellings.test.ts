import { describe, expect, test } from "vitest";
import { decodeText } from "../../shared/formats/import/decode.ts";
import { importModel } from "../../shared/formats/import/import-model.ts";
import { compileModel } from "../../shared/model/system.ts";
import { refusal, sample } from "./support.ts";

const utf16 = (text) => Buffer.from(text, "utf16le");
const SPELLINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "a byte-order mark": (text) => Buffer.from(`\uFEFF${text}`),
  "a byte-order mark in a string": (text) => `\uFEFF${text}`,
  "UTF-16LE": (text) => utf16(`\uFEFF${text}`),
  "UTF-16BE": (text) => utf16(`\uFEFF${text}`).swap16(),
  "UTF-16LE with no mark": utf16,
  "UTF-16BE with no mark": (text) => utf16(text).swap16(),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "empty rows": (text) => `\n${text.replaceAll("\n", "\n \n")}`,
  "no last line end": (text) => text.trimEnd(),
  "the Unicode minus": (text) => text.replaceAll("-", "\u2212"),
  "an en dash for the minus": (text) => text.replaceAll("-", "\u2013"),
  "no-break spaces": (text) => text.replace(/(?<!pump) |\t/g, "\u00a0").replaceAll("\n", "\u00a0\n"),
};

const table = "name,mean,stdDev\ninflow,10,2\ndébit,-1.5,0.5\n";
const FORMATS = {
  JSON: (spell) => importModel(spell(sample("plant.json"))),
  text: (spell) => importModel(spell(sample("plant.txt"))),
  LP: (spell) => importModel(spell(sample("plant.lp")), { random: table }),
  MPS: (spell) => importModel(spell(sample("plant.mps")), { random: table }),
  MATPOWER: (spell) => importModel(spell(sample("ring.m")), { spread: 0.1 }),
  "random table": (spell) => importModel(sample("plant.lp"), { random: spell(table) }),
  data: (spell) => importModel(sample("plant.lp"), { data: spell(sample("history.csv")) }),
};

function numbersOf({ model }) {
  const { names, mean, rows, covariance } = compileModel(model);
  return { names, mean, rows, covariance };
}

describe.each(Object.entries(FORMATS))("%s", (_, read) => {
  test.each(Object.entries(SPELLINGS))("with %s gives the same system", (_, spell) => {
    expect(numbersOf(read(spell))).toEqual(numbersOf(read((text) => text)));
  });
});

describe("decoding", () => {
  test("an encoding named for one file does not garble another that is UTF-8", () => {
    const random = Buffer.from(table, "latin1");
    const { model } = importModel(Buffer.from(sample("plant.lp")), { random, encoding: "windows-1250" });
    expect(model.random[1].name).toBe("débit");
  });

  test("assumes Windows-1252 with a note that shows the word", () => {
    const notes = [];
    const text = decodeText(Buffer.from("a\nd\xe9bit \x96 \x80", "latin1"), {
      onNote: (note) => notes.push(note),
    });
    expect(text).toBe("a\ndébit – €");
    expect(notes).toEqual([expect.stringMatching(/Windows-1252: line 2 has `débit`/)]);
  });

  test.each([
    ["windows-1250", [0xf8], "ř"],
    ["cp1251", [0xc6], "Ж"],
    ["shift_jis", [0x97, 0xac], "流"],
    ["windows-1250", [0xef, 0xbb, 0xbf, 0xc3, 0xa9], "é"],
  ])("follows a declared %s, unless a mark overrides it", (encoding, bytes, text) => {
    expect(decodeText(Uint8Array.from(bytes), { encoding })).toBe(text);
  });

  test.each([
    ["PK\x03\x04", undefined, /Excel workbook/],
    ["\x1f\x8b\x08", undefined, /gzip/],
    ["\xff\xfe\0\0a\0\0\0", undefined, /`utf-32` is not supported/],
    ["a long line of plain text\n\0", undefined, /Line 2: .*zero byte/],
    ["a\n\xe9", "utf-8", /Line 2: .*not valid `utf-8`/],
    ["d\xc3\xa9bit\n\xe9", undefined, /Line 2: .*not valid `utf-8`/],
    ["a", "klingon", /`klingon` is not supported/],
  ])("refuses %j", (bytes, encoding, message) => {
    expect(refusal(() => decodeText(Buffer.from(bytes, "latin1"), { encoding })).message).toMatch(message);
  });
});

test("reads the model of a request body, and places its faults", () => {
  const body = (expr) =>
    `{ "options": {}, "model": { "random": [{ "name": "d", "mean": 1 }],\n"constraints": ["${expr}"] } }`;
  expect(importModel(body("d <= 2")).notes).toEqual(["Only the file's `model` is read, and not `options`."]);
  expect(refusal(() => importModel(body("e <= 2"))).issues).toMatchObject([{ line: 2, column: 18 }]);
});
