import { defineConfig } from "vitest/config";

// A .check.ts file is a long sweep, or needs Debian's packages: `npm run checks` runs those, and `npm test` the rest.
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === "checks" ? "test/**/*.check.ts" : "test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    globalSetup: ["test/support/find-browser.ts"],
    testTimeout: mode === "checks" ? 900_000 : 90_000,
    hookTimeout: 90_000,
    expect: { poll: { timeout: 20_000 } },
    maxWorkers: 2,
  },
}));
