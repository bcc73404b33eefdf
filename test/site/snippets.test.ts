// The code that the manual offers for copying really runs, and gives the result that the page shows.

import { execFile, spawnSync } from "node:child_process";
import { globSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import ts from "typescript";
import { afterAll, expect, test } from "vitest";
import { EXAMPLES } from "../../site/examples/examples.ts";
import { mismatches } from "../../site/examples/expect.ts";
import { LOCAL_ORIGIN } from "../../site/examples/origin.ts";
import { curlSnippet, pythonSnippet, typescriptSnippet } from "../../site/examples/snippets.ts";
import { runModule } from "../../site/plugins/run-module.ts";
import { sharedOrigin } from "../support/shared.ts";
import { ROOT } from "../support/worker.ts";

const examples = Object.entries(EXAMPLES);
const folder = mkdtempSync(join(tmpdir(), "flexindex-snippets-"));
const origin = await sharedOrigin();

afterAll(() => rmSync(folder, { recursive: true }));

function save(name, source) {
  const file = join(folder, `${name.replace(/\W/g, "-")}.mts`);
  writeFileSync(file, source);
  return file;
}

const programs = examples.map(([id, example]) => save(id, typescriptSnippet(example)));

/** The output is each example's JSON, with commas between. */
function expectResults(output) {
  const results = JSON.parse(`[${output}]`);
  expect(examples.flatMap(([id, example], at) => mismatches(results[at], example.expect, id))).toEqual([]);
}

async function runAll(interpreter, snippetOf, comma) {
  const script = examples.map(([, example]) => snippetOf(example).replace(LOCAL_ORIGIN, origin));
  const running = promisify(execFile)(interpreter, { env: { ...process.env, no_proxy: "127.0.0.1" } });
  running.child.stdin.end(script.join(`\n${comma}\n`));
  return (await running).stdout;
}

// The project needs only Node, so a machine may lack these two.
const lacks = (command) => spawnSync(command, ["--version"]).status !== 0;

test.skipIf(lacks("curl"))("each curl snippet gets its result from the Worker", async () =>
  expectResults(await runAll("sh", curlSnippet, "echo ,")),
);

test.skipIf(lacks("python3"))("each Python snippet gets its result from the Worker", async () =>
  expectResults(await runAll("python3", pythonSnippet, 'print(",")')),
);

test("each TypeScript snippet gets its result from the library", async () => {
  const imports = programs.map((file) => `await import("${pathToFileURL(file)}");`);
  expectResults(await runModule(imports.join('console.log(",");')));
});

test("the snippets and the code of the guide pass the strict type check", () => {
  const docs = join(ROOT, "site/src/content/docs");
  const guides = globSync("**/*.mdx", { cwd: docs }).flatMap((page) => {
    const fences = [...readFileSync(join(docs, page), "utf8").matchAll(/^```ts run.*\n([\s\S]*?)^```/gm)];
    return fences.length > 0 ? save(page, fences.map(([, code]) => code).join("\n")) : [];
  });
  const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const declarations = fileNames.filter((name) => name.endsWith(".d.ts"));
  const program = ts.createProgram([...programs, ...guides, ...declarations], {
    ...options,
    paths: {
      flexindex: [join(ROOT, "shared/index.ts")],
      "flexindex/client": [join(ROOT, "shared/api/client/client-entry.ts")],
    },
    typeRoots: [join(ROOT, "node_modules/@types")],
  });
  const faults = [...programs, ...guides].flatMap((file) =>
    program
      .getSemanticDiagnostics(program.getSourceFile(file))
      .map(({ messageText }) => `${file}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`),
  );

  expect(guides.length).toBeGreaterThan(8);
  expect(faults).toEqual([]);
});
