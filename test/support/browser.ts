// Launches Chromium: the one that CHROMIUM_PATH names, else the user's, else (on Linux) the one from npm.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { brotliDecompressSync } from "node:zlib";
import { type Browser, chromium, type LaunchOptions } from "playwright-core";

const MODULES = join(import.meta.dirname, "../../node_modules");
const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"];
const APPLICATIONS = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
  "C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe",
];

/** A test's page lives for a second or two: too short for optimised code, or V8's threads, to pay. */
const SHORT_LIVED =
  "--js-flags=--no-turbofan --no-maglev --single-threaded --min-semi-space-size=16 --no-flush-bytecode";
const FLAGS = ["--disable-gpu", "--disable-quic", "--enable-features=NetworkServiceInProcess2", SHORT_LIVED];

let shared: Promise<Browser> | undefined;

/** One browser for all the test files of a process, with which it ends. */
export function sharedBrowser(): Promise<Browser> {
  shared ??= launchBrowser();
  return shared;
}

async function launchBrowser(): Promise<Browser> {
  const launch = (options: LaunchOptions) => chromium.launch({ args: FLAGS, ...options });
  if (process.env.CHROMIUM_PATH) return launch({ executablePath: process.env.CHROMIUM_PATH });

  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = [...COMMANDS.flatMap((name) => folders.map((dir) => join(dir, name))), ...APPLICATIONS];
  const installed = candidates.find((path) => existsSync(path));
  if (process.platform !== "linux") {
    if (!installed)
      throw new Error("No Chromium was found. Install Chrome, or set CHROMIUM_PATH to a browser.");
    return launch({ executablePath: installed });
  }
  // Ubuntu's `chromium-browser` may be only a script that tells you to install it.
  return installed ? launch({ executablePath: installed }).catch(() => launch(bundled())) : launch(bundled());
}

/** @sparticuz/chromium, with the shared libraries and the fonts that a bare machine lacks. */
function bundled(): LaunchOptions {
  const source = join(MODULES, "@sparticuz/chromium");
  const { version } = JSON.parse(readFileSync(join(source, "package.json"), "utf8"));
  const home = join(MODULES, ".cache", `chromium-${version}`);
  if (!existsSync(home)) unpack(join(source, "bin"), home);
  const env = {
    ...process.env,
    LD_LIBRARY_PATH: join(home, "lib"),
    FONTCONFIG_FILE: join(home, "fonts.conf"),
  };
  return { executablePath: join(home, "chromium"), env };
}

/** The package's own unpacking shows half-written files to a parallel test, so unpack aside and then rename. */
function unpack(archives: string, home: string): void {
  mkdirSync(join(home, ".."), { recursive: true });
  const draft = mkdtempSync(`${home}-`);
  const read = (name: string) => brotliDecompressSync(readFileSync(join(archives, `${name}.br`)));
  writeFileSync(join(draft, "chromium"), read("chromium"), { mode: 0o755 });
  for (const name of ["al2023.tar", "fonts.tar", "swiftshader.tar"]) {
    execFileSync("tar", ["-xf", "-"], { cwd: draft, input: read(name) });
  }
  writeFileSync(
    join(draft, "fonts.conf"),
    `<fontconfig>
      <include ignore_missing="yes">/etc/fonts/fonts.conf</include>
      <dir>${home}/fonts</dir>
      <cachedir>${home}/font-cache</cachedir>
    </fontconfig>`,
  );
  try {
    renameSync(draft, home);
  } catch (error) {
    rmSync(draft, { recursive: true });
    if (!existsSync(home)) throw error;
  }
}
