// npm start: runs `wrangler dev` with the given arguments, such as --port, for as long as npm runs.
import { spawn } from "node:child_process";
import { dirname, join } from "node:path";

const ROOT = dirname(import.meta.dirname);
process.loadEnvFile(join(ROOT, "offline.env"));

// A free port for the inspector lets several servers run side by side.
const flags = ["--show-interactive-dev-session=false", "--inspector-port=0"];
// Here and not in wrangler.toml, so that no deployment takes jobs without a token.
flags.push("--var=JOBS_OPEN:true", ...process.argv.slice(2));
const wrangler = spawn(process.execPath, ["node_modules/wrangler/bin/wrangler.js", "dev", ...flags], {
  cwd: ROOT,
  stdio: "inherit",
});
wrangler.on("exit", (code) => process.exit(code ?? 0));

for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => wrangler.kill());

// A signal to npm ends only the shell between us, and would leave the port taken.
const parent = process.ppid;
setInterval(() => process.ppid !== parent && wrangler.kill(), 250);
