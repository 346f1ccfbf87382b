import { defineConfig, type UserConfig } from "vite";

// Dependencies are bundled: the installed package has none, and starts without resolving any.
const cli: UserConfig = {
  ssr: { noExternal: true },
  build: {
    ssr: "cli/main.ts",
    outDir: "dist/cli",
    target: "node20",
    license: { fileName: "THIRD-PARTY-LICENSES.md" },
    // CommonJS loads about twice as fast as ES modules, which shows on every small profile.
    rolldownOptions: { output: { format: "cjs", entryFileNames: "massif-view.cjs", chunkFileNames: "[name].cjs" } },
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
