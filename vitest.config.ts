import { availableParallelism } from "node:os";
import { join, relative } from "node:path";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";
import { compiledSource } from "./test/support/compiled-source.ts";
import { sortSuites } from "./test/support/suites.ts";

const root = import.meta.dirname;
const projects = Object.entries(sortSuites(join(root, "test"))).filter(([, files]) => files.length > 0);
// A suite with servers spends about half of its time waiting for them, so two of those fit on a core.
const workersPerCore = process.argv.includes("--project=unit") ? 1 : 2;
// `npm test` names a folder that it will remove. Vitest by itself, which may watch the source, runs that as it is.
const compiled = process.env.PURL_SCRATCH ? [await compiledSource(process.env.PURL_SCRATCH)] : [];

// V8 counts on idle cores for optimising code and collecting garbage. Here there are none, and that work took a third of a worker's time.
const V8_FLAGS = [
  "--no-turbo-inlining",
  "--single-threaded-gc",
  "--min-semi-space-size=16",
  ...(process.versions.node.startsWith("20.") ? ["--interrupt-budget=400000"] : []),
];

/** On a first run, vitest takes a small file for a quick one. These are not, and one that began late would end the run alone. */
const LONG_SUITES = /\/(?:scenarios|faults|under-load|review-to-deploy|pages)\.test\.ts$/;

class LongSuitesFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (LONG_SUITES.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    // The projects do not extend this, since their own number of workers would override --maxWorkers.
    maxWorkers: Math.min(workersPerCore * availableParallelism(), 8),
    sequence: { sequencer: LongSuitesFirst },
    projects: projects.map(([name, files]) => ({
      // Vitest can mock only the modules that it loads itself.
      plugins: name.endsWith("-isolated") ? [] : compiled,
      test: {
        name,
        include: files.map((file) => relative(root, file)),
        // Many suites start Apache, sshd or Chromium; the limit only ends a hang.
        testTimeout: 240_000,
        hookTimeout: 240_000,
        // Loading the source anew for each file would take longer than most suites do.
        isolate: name.endsWith("-isolated"),
        experimental: { fsModuleCache: true },
        execArgv: V8_FLAGS,
        unstubEnvs: true,
        setupFiles: ["test/support/setup.ts"],
        provide: { isUnitSuite: name.startsWith("unit") },
      },
    })),
  },
});
