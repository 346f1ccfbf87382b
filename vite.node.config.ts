import { chmodSync } from "node:fs";
import { defineConfig, type Plugin, type UserConfig } from "vite";

/** commander loads `child_process` for a feature that is not used here, and that is a tenth of the start-up. */
const lazyChildProcess: Plugin = {
  name: "lazy-child-process",
  transform: (code, id) =>
    id.endsWith("commander/lib/command.js")
      ? code.replace("require('node:child_process')", "{ get spawn() { return require('node:child_process').spawn; } }")
      : undefined,
};

const executable: Plugin = {
  name: "executable",
  writeBundle: () => chmodSync("dist/cli/massif-view.cjs", 0o755),
};

// Dependencies are bundled: the installed package has none, and starts without resolving any.
const cli: UserConfig = {
  ssr: { noExternal: true },
  plugins: [lazyChildProcess, executable],
  build: {
    ssr: true,
    outDir: "dist/cli",
    target: "node20",
    minify: true,
    license: { fileName: "THIRD-PARTY-LICENSES.md" },
    // CommonJS loads about twice as fast as ES modules, which shows on every small profile.
    rolldownOptions: {
      input: { "massif-view": "cli/launcher.ts" },
      output: { format: "cjs", entryFileNames: "[name].cjs", chunkFileNames: "[name].cjs" },
    },
  },
};

const library: UserConfig = {
  build: {
    lib: { entry: "src/index.ts", formats: ["es"], fileName: "index" },
    outDir: "dist/library",
    minify: false,
    rolldownOptions: { output: { chunkFileNames: "[name].js" } },
  },
};

export default defineConfig(({ mode }) => (mode === "cli" ? cli : library));
