// A wrong or failing example must stop the build.
import { expect, test } from "vitest";
import { EXAMPLES } from "../../site/examples/examples.ts";
import { Between, mismatches } from "../../site/examples/expect.ts";
import { exampleOf, runExample } from "../../site/examples/results.ts";
import { runFences } from "../../site/plugins/run-fences.ts";

test("an example with another answer, a bad model or an unknown name is refused", async () => {
  const { plane } = EXAMPLES;
  await expect(runExample({ ...plane, expect: { index: 3.5715 } }, "plane")).rejects.toThrow(
    /"plane" is wrong.\nresult.index is 3.5714\d+, not 3.5715/,
  );
  await expect(
    runExample({ ...plane, model: { ...plane.model, constraints: ["z <= 1"] } }, "plane"),
  ).rejects.toThrow("`z`");
  expect(() => exampleOf("constructor")).toThrow("no example");
});

test.for([
  [{ list: [3, 6, 7] }, { list: [3, 6] }],
  [{ list: [{ index: 1 }] }, { list: [{ index: 1 }, { index: 2 }] }],
  [{ index: null }, { index: 0 }],
  [{ index: 0 }, { index: null }],
  [{ index: Number.NaN }, { index: 1 }],
  [{ value: 0.9 }, { value: new Between(0.95, 0.98) }],
])("%j is not the expected %j", ([actual, expected]) => {
  expect(mismatches(actual, expected)).toHaveLength(1);
});

function page(...fences) {
  return {
    type: "root",
    children: fences.map(([meta, value]) => ({ type: "code", lang: "ts", meta, value })),
  };
}

test("a page's fences run as one program, and each is followed by its own output", async () => {
  const tree = page(
    ["run", "const third: number = 1 / 3;"],
    [null, "not run"],
    ['run prints="0.333333 <b>"', 'console.log(third, "<b>");'],
  );
  await runFences()(tree);
  expect(tree.children.map(({ type }) => type)).toEqual(["code", "code", "code", "paragraph"]);
  expect(tree.children[3].data.hChildren[0].children).toEqual([
    { type: "text", value: "0.3333333333333333 <b>" },
  ]);
});

test.for([
  ['run prints="3.6"', "console.log(3.61);", 'should print "3.6"'],
  ['run prints="5"', "console.log(-5, 0.5, 5.5, 55);", 'should print "5"'],
  ["run", "console.log(1);", "needs prints"],
  ["run", 'throw new Error("broken" + " example");', "broken example"],
])("the fence `%s` with `%s` is refused", async ([meta, code, message]) => {
  await expect(runFences()(page([meta, code]))).rejects.toThrow(message);
});
