// npm run smoke -- URL: a minute's check of a copy that is deployed at URL. FLEXINDEX_TOKEN holds its token for jobs.
import assert from "node:assert/strict";
import { EXAMPLE_MODEL } from "../../functions/example-requests.ts";
import { ApiError, type Client, createClient } from "../../shared/api/client/client-entry.ts";

const [address, ...others] = process.argv.slice(2);
let client: Client;
try {
  if (!address || others.length > 0) throw new Error("Give the address of one deployment.");
  client = createClient(address, { token: process.env.FLEXINDEX_TOKEN });
} catch (error) {
  console.error(`${error.message}\nUsage: npm run smoke -- https://flexindex.example.workers.dev`);
  process.exit(2);
}

/** The checks run side by side, and each has this long. */
const signal = AbortSignal.timeout(55_000);

/** Demands of 40 ± 4 and 30 ± 3 add up to 70 ± 5, so a pump of this size has the index ((size − 70) / 5)². */
const indexFor = (size: number) => ((size - 70) / 5) ** 2;
const assertIndex = (index, size: number) =>
  assert.ok(Math.abs(index - indexFor(size)) < 1e-6, `The index is ${index}, and not ${indexFor(size)}.`);

async function fetchFile(url: URL, type: RegExp) {
  const response = await fetch(url, { signal });
  const given = response.headers.get("Content-Type") ?? "";
  assert.ok(
    response.ok && type.test(given),
    `${url} answered with status ${response.status} and type ${given}.`,
  );
  return response;
}

class Skipped extends Error {}

/** Each gives what it found. */
const CHECKS: Record<string, () => Promise<string>> = {
  async health() {
    const { versions } = await client.health({ signal });
    return `FlexIndex ${versions.flexindex}, HiGHS ${versions.highs}`;
  },

  async solve() {
    const { status, index } = await client.solve(EXAMPLE_MODEL, { signal });
    assert.ok(status === "optimal", `The status is ${status}.`);
    assertIndex(index, 80);
    return "the right index";
  },

  async refusal() {
    const wrong = { ...EXAMPLE_MODEL, constraints: ["east <= 1"] };
    const error = await client.solve(wrong, { signal }).then(
      () => new Error("A model with an undeclared name was solved."),
      (thrown) => thrown,
    );
    if (!(error instanceof ApiError && error.status === 422 && error.message.includes("`east`"))) throw error;
    return "422, which names the undeclared variable";
  },

  // It has more parts than lanes, so instances start both their children and their successors.
  async job() {
    const sizes = [79, 78, 77, 76, 75, 74, 73, 72, 71];
    const scenarios = sizes.map((size) => ({ name: `pump of ${size}`, add: [`pump <= ${size}`] }));
    const job = await client
      .startJob("scenarios", { ...EXAMPLE_MODEL, scenarios }, { signal })
      .catch((error) => {
        if (process.env.FLEXINDEX_TOKEN || !(error instanceof ApiError)) throw error;
        if (error.status === 403 && error.message.includes("JOBS_TOKEN"))
          throw new Skipped("it takes no jobs");
        throw error.status === 401
          ? new Error("It takes jobs. Set FLEXINDEX_TOKEN to its JOBS_TOKEN.")
          : error;
      });
    try {
      const result = await client.followJob(job, { signal });
      for (const [at, size] of sizes.entries()) assertIndex(result.scenarios[at]?.index, size);
    } finally {
      await client.cancelJob(job, { signal: AbortSignal.timeout(5000) });
    }
    return `${sizes.length} scenarios with the right indices`;
  },

  async site() {
    const page = await (await fetchFile(new URL("/playground/", address), /html/)).text();
    assert.ok(page.includes("FlexIndex"), "The playground's page does not mention FlexIndex.");
    return "the playground's page";
  },

  async widget() {
    const files = [new URL("/widget.js", address).href];
    for (const file of files) {
      const response = await fetchFile(new URL(file), /javascript/);
      assert.ok(
        response.headers.get("Access-Control-Allow-Origin") === "*",
        `Other sites may not load ${file}.`,
      );
      for (const [path] of (await response.text()).matchAll(/\/widget\/[\w-]+\.js/g)) {
        const { href } = new URL(path, address);
        if (!files.includes(href)) files.push(href);
      }
    }
    assert.ok(files.length > 1, "widget.js names none of the files that it loads.");
    return `${files.length} files, which any site may load`;
  },
};

const lines = Object.entries(CHECKS).map(([name, check]) =>
  check().then(
    (found) => `ok       ${name}: ${found}`,
    (error) => {
      if (error instanceof Skipped) return `skipped  ${name}: ${error.message}`;
      process.exitCode = 1;
      return `FAILED   ${name}: ${error.name === "TimeoutError" ? "It did not end within a minute." : error.message}`;
    },
  ),
);
for (const line of lines) console.log(await line);
