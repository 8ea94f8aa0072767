import { availableParallelism } from "node:os";
import { join, relative } from "node:path";
import { defineConfig } from "vitest/config";
import { sortSuites } from "./test/support/suites.ts";

const root = import.meta.dirname;
const projects = Object.entries(sortSuites(join(root, "test"))).filter(([, files]) => files.length > 0);
// A suite with servers spends about half of its time waiting for them, so two of those fit on a core.
const workersPerCore = process.argv.includes("--project=unit") ? 1 : 2;

export default defineConfig({
  test: {
    // The projects do not extend this, since their own number of workers would override --maxWorkers.
    maxWorkers: Math.min(workersPerCore * availableParallelism(), 8),
    projects: projects.map(([name, files]) => ({
      test: {
        name,
        include: files.map((file) => relative(root, file)),
        // Many suites start Apache, sshd or Chromium; the limit only ends a hang.
        testTimeout: 240_000,
        hookTimeout: 240_000,
        // Loading the source anew for each file would take longer than most suites do.
        isolate: name.endsWith("-isolated"),
        experimental: { fsModuleCache: true },
        unstubEnvs: true,
        setupFiles: ["test/support/setup.ts"],
        provide: { isUnitSuite: name.startsWith("unit") },
      },
    })),
  },
});
