import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sharedOrigin } from "../support/shared.ts";
import { ROOT } from "../support/worker.ts";

test("the README's curl call gives the answer that the README states", async () => {
  const readme = readFileSync(join(ROOT, "README.md"), "utf8");
  const [, path, type, body] =
    /curl -s http:\/\/127\.0\.0\.1:8787(\S+) -H 'Content-Type: (.+?)' -d '(.+?)'/s.exec(readme);
  const response = await fetch((await sharedOrigin()) + path, {
    method: "POST",
    headers: { "Content-Type": type },
    body,
  });
  const { status, index, activeConstraints } = await response.json();
  expect(readme).toContain(
    `the status \`${status}\`, the index ${index.toFixed(5)}, and the active constraints ${activeConstraints.join(" and ")}.`,
  );
});
