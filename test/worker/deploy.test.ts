import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { unstable_readConfig } from "wrangler";
import { JOB_CALL_LIMITS } from "../../functions/limits.ts";
import { ROOT } from "../support/worker.ts";

function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "flexindex-worker-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

test("a dry run of the deployment bundles the Worker with HiGHS", () => {
  const folder = temporaryFolder();
  const wrangler = ["node_modules/wrangler/bin/wrangler.js", "deploy", "--dry-run", "--outdir", folder];
  expect(execFileSync(process.execPath, wrangler, { cwd: ROOT, encoding: "utf8" })).toMatch(
    /JOB_STORE.*JOBS.*RATE_LIMITER/s,
  );
  expect(readdirSync(folder)).toEqual(
    expect.arrayContaining(["worker.js", expect.stringMatching(/highs\.wasm$/)]),
  );
});

test("the configuration has nothing that the free plan refuses, keeps logs, and does not open jobs", () => {
  const { limits, migrations, observability, vars } = unstable_readConfig({
    config: join(ROOT, "wrangler.toml"),
  });
  expect({ limits, migrations, observability, vars }).toEqual({
    limits: undefined,
    // The free plan has Durable Objects only on SQLite.
    migrations: [{ tag: "v1", new_sqlite_classes: ["JobStore"] }],
    observability: { enabled: true },
    vars: {},
  });
});

test("its two lines for the paid plan give a step over twice the time of its budget", () => {
  const config = join(temporaryFolder(), "wrangler.toml");
  writeFileSync(
    config,
    readFileSync(join(ROOT, "wrangler.toml"), "utf8").replace(/^# (?=\[limits]|cpu_ms)/gm, ""),
  );
  // A thousand units take about a millisecond.
  expect(unstable_readConfig({ config }).limits?.cpu_ms).toBeGreaterThan((2 * JOB_CALL_LIMITS.budget) / 1000);
});
