import { defineConfig } from "vitest/config";

export default defineConfig({
  // Files share a process, and with it the JIT's work on the solver.
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/slow/**"],
    testTimeout: 120_000,
    isolate: false,
    maxWorkers: 2,
  },
});
