import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";
import { LATE_OPTIMISING } from "./test/support/v8-flags.ts";

process.loadEnvFile(new URL("offline.env", import.meta.url));
process.env.NODE_COMPILE_CACHE ??= `${import.meta.dirname}/node_modules/.cache/node`;

/**
 * The longest file goes first, and starts the site's build. The long ones that need no site run meanwhile, and the short
 * ones last, so that no core idles. Vitest's own order needs an earlier run for that.
 */
const ORDER = [/site\/pages/, /engine|degenerate|design/, /package|fuzz|cli/, /widget|site|worker/, /./];

class LongFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => {
      const path = moduleId.slice(moduleId.lastIndexOf("/test/") + "/test/".length);
      return ORDER.findIndex((kind) => path.search(kind) === 0);
    };
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/desk.ts",
    setupFiles: "test/support/needs-site.ts",
    sequence: { sequencer: LongFirst },
    // No test is timed: these only end a hang, and leave room for a slow machine to start workerd or Chromium.
    testTimeout: 120_000,
    hookTimeout: 180_000,
    // Files share a process, which then compiles the engine and HiGHS and starts Chromium only once.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    execArgv: LATE_OPTIMISING,
    maxWorkers: 2,
  },
});
