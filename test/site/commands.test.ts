// What the manual tells a reader to run can be run: by that name, on that Node, with files that the page gives.
import { execFileSync } from "node:child_process";
import { globSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { sharedOrigin } from "../support/shared.ts";
import { ROOT } from "../support/worker.ts";
import { attributes, PAGES } from "./built.ts";

/** The code of each block of a page that has a button to copy it. */
const blocksOf = (html) =>
  attributes(html, "data-code").map((code) => code.replaceAll("\x7f", "\n").replaceAll("&#x22;", '"'));

test("every command starts with npx, since the package is not installed globally", () => {
  const bare = [...PAGES].flatMap(([path, html]) => {
    const inline = html.match(/(?<=<code\b[^>]*>)flexindex [^<]*/g) ?? [];
    const lines = blocksOf(html).flatMap((code) => code.match(/(?<=^|[|&;] )flexindex .*/gm) ?? []);
    return [...inline, ...lines].map((command) => `${path}: ${command}`);
  });
  expect(bare).toEqual([]);
});

test("every file that a command or a program reads is linked on its page", () => {
  const READ = /(?<=npx flexindex .*(?<!--csv|--svg|--out|>) |readFile\("|\$\(cat )[\w-]+\.[a-z]+\b/g;
  // The examples of the library's doc comments are fragments, about the reader's own files.
  const pages = [...PAGES].filter(([path]) => !path.startsWith("/reference/library/"));
  const reads = pages.flatMap(([path, html]) =>
    blocksOf(html).flatMap((code) => (code.match(READ) ?? []).map((file) => ({ path, html, file }))),
  );
  const unlinked = reads.filter(({ html, file }) => !html.includes(`s/${file}"`));

  expect(reads.length).toBeGreaterThan(20);
  expect(unlinked.map(({ path, file }) => `${path}: ${file}`)).toEqual([]);
});

test("the sample files are served as they are, as text", async () => {
  const folder = join(ROOT, "site/examples/files");
  const origin = await sharedOrigin();
  for (const name of globSync("*", { cwd: folder })) {
    const response = await fetch(`${origin}/files/${name}`);
    expect(response.headers.get("Content-Type"), name).toBe("text/plain; charset=utf-8");
    expect(await response.text(), name).toBe(readFileSync(join(folder, name), "utf8"));
  }
});

test("the first program runs as the page says, on the machine's own Node", () => {
  const html = PAGES.get("/guide/install/");
  const [, file] = /<code[^>]*>node (\S+)<\/code>/.exec(html);
  const program = blocksOf(html).find((code) => code.startsWith("import "));
  const folder = mkdtempSync(join(tmpdir(), "flexindex-first-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const library = pathToFileURL(join(ROOT, "site/.astro/package/index.js"));
  writeFileSync(join(folder, file), program.replace('"flexindex"', `"${library}"`));

  // A newer Node would also run TypeScript, which Node 20 does not.
  expect(file).toMatch(/\.mjs$/);
  const node = process.env.npm_node_execpath ?? process.execPath;
  const env = { ...process.env, FORCE_COLOR: "0" };
  expect(execFileSync(node, [file], { cwd: folder, env, encoding: "utf8" })).toBe("optimal 4 [ 1, 2 ]\n");
});
