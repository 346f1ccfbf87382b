import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build, defineConfig, type HtmlTagDescriptor, type LibraryOptions, type Plugin, type Rolldown } from "vite";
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
/** The folders of the packages in the worker, whose licences Vite does not list. */
let workerPackages: readonly string[] = [];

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

/** The worker is half of the page's code, and half as large when packed. */
const packedWorker: Plugin = {
  name: "packed-worker",
  async transformIndexHtml() {
    const entry = fileURLToPath(new URL("web/worker/worker.ts", import.meta.url));
    const lib: LibraryOptions = { entry, name: "worker", formats: ["iife"] };
    const built = await build({ configFile: false, logLevel: "warn", build: { write: false, lib } });
    const [{ code, moduleIds }] = (built as Rolldown.RolldownOutput[])[0].output;
    workerPackages = [
      ...new Set(moduleIds.flatMap((id) => /^[^\0].*node_modules\/(@[^/]+\/)?[^/]+/.exec(id)?.[0] ?? [])),
    ];
    return [dataElement({ id: "worker" }, gzipSync(code, { level: 9 }))];
  },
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
    const ofWorker = workerPackages.toSorted().map(licenceOf);
    writeFileSync(
      join(dir, "viewer.html"),
      `${page}<!--\n${[licences, ...ofWorker].join("\n").replace(/-{2,}/g, "-")}-->\n`,
    );
  },
};

export default defineConfig({
  root: "web",
  plugins: [samples, packedWorker, viteSingleFile(), finishPage],
  build: {
    outDir: "../dist",
    emptyOutDir: false,
    modulePreload: false,
    license: { fileName: LICENCES },
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
});
