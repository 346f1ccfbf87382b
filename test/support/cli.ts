import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { REPOSITORY } from "./profiles.ts";

export const BIN = join(REPOSITORY, "dist/cli/massif-view.cjs");

/** Runs the built command. */
export function massifView(words, options = {}) {
  const env = { PATH: process.env.PATH, ...options.env };
  return spawnSync(process.execPath, [BIN, ...words], { encoding: "utf8", maxBuffer: 2 ** 30, ...options, env });
}

export const reportOf = (words, options = {}) => JSON.parse(massifView([...words, "--json"], options).stdout);

/** A folder that lasts as long as the test file. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "massif-view-test-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  const write = (name, content) => {
    writeFileSync(path(name), content);
    return path(name);
  };
  return { folder, path, write };
}
