#!/usr/bin/env node
/**
 * Runs the built command line with the bytecode that the build saved, which takes a third off a small report.
 * Node's own compile cache needs version 22. Without a cache for this very Node, the code is compiled as usual.
 */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const cacheFolder = join(__dirname, `bytecode-${process.version}-${process.arch}`);
const loaded = new Map<string, { readonly exports: object; readonly script: Script }>();

function load(name: string): unknown {
  if (!name.startsWith("./")) return require(name);
  let chunk = loaded.get(name);
  if (!chunk) {
    const filename = join(__dirname, name);
    const cache = join(cacheFolder, `${name}.bin`);
    const code = `(function (exports, require, __filename, __dirname) {${readFileSync(filename, "utf8")}\n})`;
    const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
    chunk = { exports: {}, script: new Script(code, { filename, cachedData }) };
    loaded.set(name, chunk);
    chunk.script.runInThisContext()(chunk.exports, load, filename, __dirname);
  }
  return chunk.exports;
}

// Saved after a run, the cache also holds the functions that were compiled on first use.
if (process.env.MASSIF_VIEW_SAVE_BYTECODE) {
  process.on("exit", () => {
    mkdirSync(cacheFolder, { recursive: true });
    for (const [name, { script }] of loaded) writeFileSync(join(cacheFolder, `${name}.bin`), script.createCachedData());
  });
}

load("./main.cjs");
