import { defineConfig, type UserConfig } from "vite";
import { EXTERNALS } from "./scripts/externals.js";

const dashboard: UserConfig = {
  root: "web",
  build: { outDir: "../dist/web", emptyOutDir: true, license: { fileName: "LICENSES.md" }, assetsInlineLimit: 0 },
};

/** Each takes in what it imports. As a few files, a command loads in half the time that its eighty parts would take. */
const SHARED_FILES: [string, RegExp][] = [
  ["base", /cli[\\/](flags|print|output-file|condition-flags)\.ts$|runs[\\/]runs\.ts$/],
  ["tables", /import[\\/]read-table\.ts$/],
  ["cuts", /cli[\\/]trace\.ts$/],
  ["fits", /cli[\\/]fit\.ts$/],
];

/** The library is built apart from the commands, whose shared files need Node. */
const forNode = (input: Record<string, string>, isLibrary: boolean): UserConfig => ({
  resolve: {
    alias: [
      // pdfkit would load every font format and script. pdf-fonts.ts registers those that our font has.
      { find: /^fontkit$/, replacement: "fontkit/core" },
      // The other variant reads a file that lies beside its own source.
      { find: "#binary-trie", replacement: "./binaryTrie.browser.js" },
    ],
  },
  json: { namedExports: false },
  ssr: { noExternal: true, external: EXTERNALS },
  build: {
    ssr: true,
    outDir: isLibrary ? "dist/library" : "dist/node",
    target: "node20",
    license: !isLibrary && { fileName: "LICENSES.md" },
    rolldownOptions: {
      input,
      output: {
        // Unlike a module's, a script's bytecode can be kept: see scripts/launcher.cjs.
        format: isLibrary ? "es" : "cjs",
        strict: true,
        entryFileNames: "[name].js",
        chunkFileNames: "[name]-[hash].js",
        // The libraries' comments would be most of what a command has to read; their licences are in LICENSES.md.
        comments: false,
        // A top-level const, unlike a var, is a constant to the engine, which speeds up the loops over samples.
        topLevelVar: false,
        codeSplitting: {
          groups: SHARED_FILES.map(([name, test], at) => ({ name, test, priority: SHARED_FILES.length - at })),
        },
      },
    },
  },
});

const MODES: Record<string, UserConfig> = {
  node: forNode({ main: "server/cli/main.ts", worker: "server/app/worker.ts" }, false),
  library: forNode({ index: "analysis/index.ts" }, true),
};

export default defineConfig(({ mode }) => ({ logLevel: "warn", ...(MODES[mode] ?? dashboard) }));
