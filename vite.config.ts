import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { defineConfig, type HtmlTagDescriptor, type Plugin } from "vite";
import { viteSingleFile } from "vite-plugin-singlefile";

const SAMPLES = {
  bookshop: "fixtures/demo/bookshop.massif",
  // No longer offered, but links name it.
  "cpp-leak": "fixtures/cpp-shop.massif",
  "arm-empty": "fixtures/arm/sensord-no-scan.massif",
  "arm-scan": "fixtures/arm/app1-scan.massif",
};

const DEMO_FOLDER = new URL("fixtures/demo/", import.meta.url);

const LICENCES = "licences.md";
/** Vite lists the licences of the main bundle only. By the package's folder. */
const workerPackages = new Set<string>();

const noteWorkerPackages: Plugin = {
  name: "note-worker-packages",
  moduleParsed({ id }) {
    const folder = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(id)?.[0];
    if (folder && !id.startsWith("\0")) workerPackages.add(folder);
  },
};

function licenceOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `## ${name} - ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
}

/** Only `?profile=URL` may reach the network. The xz decoder is WebAssembly. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; img-src data: blob:; connect-src *";

function dataElement(attrs: Record<string, string>, data: Buffer): HtmlTagDescriptor {
  return {
    tag: "script",
    attrs: { type: "text/plain", ...attrs },
    children: data.toString("base64"),
    injectTo: "body",
  };
}

/** Each sample is an element of its own, so that a report can leave them out. */
const samples: Plugin = {
  name: "samples",
  transformIndexHtml: () => [
    ...Object.entries(SAMPLES).map(([name, path]) =>
      dataElement({ "data-sample": name }, gzipSync(readFileSync(new URL(path, import.meta.url)), { level: 9 })),
    ),
    ...readdirSync(DEMO_FOLDER)
      .filter((name) => name.endsWith(".cpp"))
      .map((name) =>
        dataElement({ "data-sample": "bookshop", "data-source": name }, readFileSync(new URL(name, DEMO_FOLDER))),
      ),
  ],
};

const finishPage: Plugin = {
  name: "finish-page",
  apply: "build",
  enforce: "post",
  transformIndexHtml: (html) =>
    html.replace("<title>", `<meta http-equiv="Content-Security-Policy" content="${POLICY}" />\n    <title>`),
  // A report is passed on as one file, so the licences of what is bundled travel inside it.
  writeBundle({ dir = "" }) {
    const [page, licences] = ["index.html", LICENCES].map((name) => {
      const text = readFileSync(join(dir, name), "utf8");
      rmSync(join(dir, name));
      return text;
    });
    const ofWorker = [...workerPackages].sort().map(licenceOf);
    writeFileSync(
      join(dir, "viewer.html"),
      `${page}<!--\n${[licences, ...ofWorker].join("\n").replace(/-{2,}/g, "-")}-->\n`,
    );
  },
};

export default defineConfig({
  root: "web",
  plugins: [samples, viteSingleFile(), finishPage],
  worker: { plugins: () => [noteWorkerPackages], rolldownOptions: { output: { codeSplitting: false } } },
  build: { outDir: "../dist", emptyOutDir: false, modulePreload: false, license: { fileName: LICENCES } },
});
