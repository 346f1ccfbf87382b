import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { defineConfig, type Plugin } from "vite";
import { viteSingleFile } from "vite-plugin-singlefile";

const SAMPLES = {
  "cpp-leak": "fixtures/cpp-shop.massif",
  "arm-empty": "fixtures/arm/sensord-no-scan.massif",
  "arm-scan": "fixtures/arm/app1-scan.massif",
};

/** Only `?profile=URL` may reach the network. Browser automation needs `eval`. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; img-src data: blob:; connect-src *";

/** Each sample is an element of its own, so that a report can leave them out. */
const samples: Plugin = {
  name: "samples",
  transformIndexHtml: () =>
    Object.entries(SAMPLES).map(([name, path]) => ({
      tag: "script",
      attrs: { type: "text/plain", "data-sample": name },
      children: gzipSync(readFileSync(new URL(path, import.meta.url)), { level: 9 }).toString("base64"),
      injectTo: "body",
    })),
};

const finishPage: Plugin = {
  name: "finish-page",
  apply: "build",
  enforce: "post",
  transformIndexHtml: (html) =>
    html.replace("<title>", `<meta http-equiv="Content-Security-Policy" content="${POLICY}" />\n    <title>`),
  generateBundle(_, bundle) {
    const page = bundle["index.html"];
    if (page.type !== "asset") return;
    delete bundle["index.html"];
    this.emitFile({ type: "asset", fileName: "viewer.html", source: page.source });
  },
};

export default defineConfig({
  root: "web",
  plugins: [samples, viteSingleFile(), finishPage],
  worker: { rolldownOptions: { output: { codeSplitting: false } } },
  build: { outDir: "../dist", emptyOutDir: false, modulePreload: false, license: { fileName: "viewer-licenses.md" } },
});
