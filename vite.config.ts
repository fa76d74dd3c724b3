import { defineConfig, type UserConfig } from "vite";
import manifest from "./package.json" with { type: "json" };

const dashboard: UserConfig = {
  root: "web",
  build: { outDir: "../dist/web", emptyOutDir: true, license: { fileName: "LICENSES.md" }, assetsInlineLimit: 0 },
};

const node: UserConfig = {
  // The other libraries are bundled: each is many small files, whose loading would be most of a command's time.
  ssr: {
    noExternal: true,
    external: Object.keys(manifest.dependencies).filter((name) => !["zod", "simple-statistics"].includes(name)),
  },
  build: {
    ssr: true,
    outDir: "dist/node",
    target: "node20",
    license: { fileName: "LICENSES.md" },
    rolldownOptions: {
      input: { dietorque: "server/cli/main.ts", worker: "server/app/worker.ts", index: "analysis/index.ts" },
      // The libraries' comments would be most of what a command has to read; their licences are in LICENSES.md.
      // A top-level const, unlike a var, is a constant to the engine, which speeds up the loops over samples.
      output: { chunkFileNames: "[name]-[hash].js", comments: false, topLevelVar: false },
    },
  },
};

export default defineConfig(({ mode }) => ({ logLevel: "warn", ...(mode === "node" ? node : dashboard) }));
