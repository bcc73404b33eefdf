// Builds the widget and then the site into site/dist. With --if-stale, only if a source is newer than the build.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const ROOT = dirname(import.meta.dirname);
const SOURCES = ["site", "shared", "functions", "test/cases", "package.json", "package-lock.json"];
const OUTPUTS = new Set(["dist", "node_modules", ".astro", ".wrangler"]);
/** Written last, so that a build that failed or was interrupted counts as stale. */
const STAMP = join(ROOT, "site/.astro/built");

/** Most code of a build runs too briefly to repay V8's slowest compiler. */
const LATE = "--invocation-count-for-turbofan=50000";

function changedSince(path: string, time: number): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return false;
  if (stats.mtimeMs > time) return true;
  const names = stats.isDirectory() ? readdirSync(path) : [];
  return names.some((name) => !OUTPUTS.has(name) && changedSince(join(path, name), time));
}

function isStale(): boolean {
  const stamp = statSync(STAMP, { throwIfNoEntry: false });
  if (!stamp || !existsSync(join(ROOT, "site/dist/index.html"))) return true;
  return SOURCES.some((source) => changedSince(join(ROOT, source), stamp.mtimeMs));
}

function run(script: string, ...args: string[]): void {
  try {
    execFileSync(process.execPath, [LATE, join(ROOT, script), ...args], { cwd: ROOT, stdio: "inherit" });
  } catch {
    console.error(`The build stopped in ${script}.`);
    process.exit(1);
  }
}

if (!process.argv.includes("--if-stale") || isStale()) {
  process.loadEnvFile(join(ROOT, "offline.env"));
  process.env.NODE_COMPILE_CACHE ??= join(ROOT, "node_modules/.cache/node");
  // Under any other value, such as that of the tests, Astro would build the site without its search.
  process.env.NODE_ENV = "production";
  rmSync(STAMP, { force: true });
  run("site/widget/build-widget.ts");
  // The manual's commands and pages of code run on this, each in a process of its own.
  run("shared/build-package.ts", "site/.astro/package");
  run("node_modules/astro/bin/astro.mjs", "build", "--root", "site");
  mkdirSync(dirname(STAMP), { recursive: true });
  writeFileSync(STAMP, "");
}
