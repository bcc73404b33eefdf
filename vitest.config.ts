import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

process.loadEnvFile(new URL("offline.env", import.meta.url));
process.env.NODE_COMPILE_CACHE ??= `${import.meta.dirname}/node_modules/.cache/node`;

/** The long files go first, so that no core idles at the end. Vitest's own order needs an earlier run for that. */
class BrowsersFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number =>
      [/test\/site\/pages/, /test\/(site|widget|package|worker)\//, /./].findIndex((kind) =>
        kind.test(moduleId),
      );
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/shared-worker.ts",
    sequence: { sequencer: BrowsersFirst },
    // No test is timed: these only end a hang, and leave room for a slow machine to start workerd or Chromium.
    testTimeout: 120_000,
    hookTimeout: 180_000,
    // Files share a process, which then compiles the engine and HiGHS and starts Chromium only once.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    // A browser's tests spend much of their time waiting.
    maxWorkers: 3,
  },
});
