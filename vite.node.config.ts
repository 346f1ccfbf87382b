import { execFileSync } from "node:child_process";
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

const BIN = "dist/cli/massif-view.cjs";

/** One run of the main job fills the cache that cli/launcher.ts reads. */
const saveBytecode: Plugin = {
  name: "save-bytecode",
  writeBundle() {
    chmodSync(BIN, 0o755);
    execFileSync(process.execPath, [BIN, "fixtures/cpp-shop.massif"], {
      env: { ...process.env, MASSIF_VIEW_SAVE_BYTECODE: "1" },
    });
  },
};

// Dependencies are bundled: the installed package has none, and starts without resolving any.
const cli: UserConfig = {
  ssr: { noExternal: true },
  plugins: [lazyChildProcess, saveBytecode],
  build: {
    ssr: true,
    outDir: "dist/cli",
    target: "node20",
    minify: true,
    license: { fileName: "THIRD-PARTY-LICENSES.md" },
    // CommonJS loads about twice as fast as ES modules, which shows on every small profile.
    rolldownOptions: {
      input: { "massif-view": "cli/launcher.ts", main: "cli/main.ts" },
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
