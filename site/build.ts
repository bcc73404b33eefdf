// Builds the widget and then the site into site/dist. With --if-stale, only if a source is newer than the build.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";

const ROOT = dirname(import.meta.dirname);
const SOURCES = ["site", "shared", "functions", "test/cases", "package.json", "package-lock.json"];
const OUTPUTS = new Set(["dist", "node_modules", ".astro", ".wrangler"]);
/** Written last, so that a build that failed or was interrupted counts as stale. */
const STAMP = join(ROOT, "site/.astro/built");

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
    execFileSync(process.execPath, [join(ROOT, script), ...args], { cwd: ROOT, stdio: "inherit" });
  } catch {
    console.error(`The build stopped in ${script}.`);
    process.exit(1);
  }
}

/** Each command and each page of code in the manual runs in a new process, which loads these much faster than the sources. */
function bundleForProcesses(): void {
  const outdir = join(ROOT, "site/.astro/bundles");
  const entryPoints = [
    "shared/index.ts",
    "shared/api/client/client-entry.ts",
    "shared/cli/main.ts",
    "functions/app.ts",
  ];
  rmSync(outdir, { recursive: true, force: true });
  buildSync({
    absWorkingDir: ROOT,
    entryPoints,
    outdir,
    bundle: true,
    splitting: true,
    format: "esm",
    packages: "external",
    platform: "node",
  });
}

if (!process.argv.includes("--if-stale") || isStale()) {
  process.loadEnvFile(join(ROOT, "offline.env"));
  process.env.NODE_COMPILE_CACHE ??= join(ROOT, "node_modules/.cache/node");
  rmSync(STAMP, { force: true });
  run("site/widget/build-widget.ts");
  bundleForProcesses();
  run("node_modules/astro/bin/astro.mjs", "build", "--root", "site");
  mkdirSync(dirname(STAMP), { recursive: true });
  writeFileSync(STAMP, "");
}
